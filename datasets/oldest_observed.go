package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

// listedAs gives the countries of the lists that make up an HMD population, where they differ.
var listedAs = map[string][]string{
	"GBR_NP": {"GBRTENW", "GBR_SCO", "GBR_NIR"}, "GBRCENW": {"GBRTENW"}, "FRACNP": {"FRATNP"}, "DEUTW": {"DEUTNP"},
}

// OldestObserved is the highest age on record for each year of birth, among those who died or last
// lived in a country, from the [IDL] and the [GRG] together. It is a lower bound on the cohort's true
// maximum, since both lists cover only some years and ages.
//
// The columns are country, sex, cohort, age, alive (when the list was made) and source ("IDL" or
// "GRG"). A country with no records gives no rows. Stand-ins are used only if neither list can be had.
func OldestObserved(country string, sex surface.Sex) (frame.Frame, error) {
	code := hmd.Code(country)
	if code == "" || !sex.Valid() {
		return frame.Frame{}, fmt.Errorf("datasets: cannot list the oldest of %q, sex %q; give an HMD code such as "+
			"JPN, and surface.Female, surface.Male or surface.Total", country, sex)
	}
	lists, err := observedLists()
	if err != nil {
		return frame.Frame{}, err
	}
	type holder struct {
		lifetimes.Record
		source string
	}
	countries, oldest := append([]string{code}, listedAs[code]...), map[int]holder{}
	for i, source := range []string{"IDL", "GRG"} {
		for _, p := range lists[i].People {
			if slices.Contains(countries, p.Country) && (p.Sex == sex || sex == surface.Total) && p.Age > oldest[p.Cohort].Age {
				oldest[p.Cohort] = holder{p, source}
			}
		}
	}
	cohorts := slices.Sorted(maps.Keys(oldest))
	ages, alive, sources := make([]float64, len(cohorts)), make([]bool, len(cohorts)), make([]string, len(cohorts))
	for i, cohort := range cohorts {
		ages[i], alive[i], sources[i] = oldest[cohort].Age, oldest[cohort].Alive(), oldest[cohort].source
	}
	notes := lists[0].Notes.With(lists[1].Notes)
	if code == "DEUTW" {
		notes = notes.State("the oldest observed are those of all Germany")
	}
	f := frame.New(frame.Column("cohort", cohorts), frame.Column("age", ages), frame.Column("alive", alive),
		frame.Column("source", sources))
	f = surface.Identity{Country: code, Sex: sex}.Tag(f).Noted(notes)
	return f, f.Err
}

// observedLists are the IDL's records, whatever their windows, and the GRG's. One may be empty.
func observedLists() (lists [2]lifetimes.Records, err error) {
	var errs [2]error
	if lists[0], errs[0] = ownIDL(); errors.Is(errs[0], catalogue.ErrAbsent) {
		lists[0], errs[0] = realOpenIDL(frenchFile, englandWalesFile)
	}
	lists[1], errs[1] = realGRG()
	for _, err := range errs {
		if err != nil && !errors.Is(err, catalogue.ErrAbsent) {
			return lists, err
		}
	}
	if errs[0] == nil || errs[1] == nil {
		return lists, nil
	}
	lists[0], errs[0] = openIDL()
	lists[1], errs[1] = GRG()
	return lists, cmp.Or(errs[:]...)
}
