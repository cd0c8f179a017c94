package datasets

import (
	"cmp"
	"slices"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// HMDAll loads the women and the men of some countries, as [HMD] does, keyed by country and sex.
// With no country it loads all of [HMDCountries].
func HMDAll(countries ...string) (many.Set[*surface.Surface], error) {
	return HMDEach(HMD, countries...)
}

// HMDEach is [HMDAll] for another loader, such as [HMDLifeTables] or [HMDPopulation].
func HMDEach[T any](load func(country string, sex surface.Sex) (T, error), countries ...string) (many.Set[T], error) {
	return many.Map(bothSexes(countries), func(id surface.Identity) (T, error) { return load(id.Country, id.Sex) })
}

func bothSexes(countries []string) many.Set[surface.Identity] {
	if len(countries) == 0 {
		countries = HMDCountries()
	}
	var populations []surface.Identity
	keys := frame.NewBuilder("country", "sex")
	for _, country := range countries {
		for _, sex := range surface.Sexes() {
			if id := (surface.Identity{Country: cmp.Or(hmd.Code(country), country), Sex: sex}); !slices.Contains(populations, id) {
				populations = append(populations, id)
				keys.Add(id.Country, id.Sex)
			}
		}
	}
	return many.New(keys.Frame(), populations)
}
