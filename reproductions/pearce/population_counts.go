package pearce

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
)

// A Population is the projected supercentenarians of some countries, by sex, year and path.
// The i-th paths of all countries, sexes and years belong together.
type Population struct {
	Notes     meta.Notes
	Countries []string
	Years     []int // of the counts: 2020, 2025, …

	countries   many.Set[country]
	projections many.Set[*fiveyear.Projection]
}

// Aged110 is the number of people aged 110–114 in each of Years, summed over the countries named, or
// over all if none is. The sex may be surface.Total. The count in year t, times 5λ/(1 − exp(−5λ)),
// is the paper's number who reached 110 from t − 5 to t (equation 5).
func (p *Population) Aged110(sex surface.Sex, countries ...string) (*infer.Paths, error) {
	return p.sum(countries, func(c *fiveyear.Projection) (*infer.Paths, error) { return c.Count(sex, 110, 114) })
}

// Reaching110 is the number who reach 110 in the five years up to 2025, 2030, …, by the projection's
// own life tables. It needs no λ, and so is a check on equation 5. The arguments are those of
// [Population.Aged110].
func (p *Population) Reaching110(sex surface.Sex, countries ...string) (*infer.Paths, error) {
	return p.sum(countries, func(c *fiveyear.Projection) (*infer.Paths, error) { return c.Reaching(sex, 110) })
}

// Totals is the paper's P in each path: the people aged 110–114, summed over sexes, countries and the
// years after 2020. Those of 2020 reached 110 before the forecast starts.
func (p *Population) Totals() []float64 {
	all, err := p.Aged110(surface.Total)
	if err != nil {
		return nil
	}
	return sinceBaseYear(all)
}

// sinceBaseYear adds up each path over the years after 2020.
func sinceBaseYear(paths *infer.Paths) []float64 {
	return paths.Totals(datasets.WPPBaseYear+1, math.MaxInt)
}

func (p *Population) sum(countries []string, count func(*fiveyear.Projection) (*infer.Paths, error)) (*infer.Paths, error) {
	if p == nil || len(p.projections.Values()) == 0 {
		return nil, errors.New("pearce: the population is empty; make one with ProjectPopulation")
	}
	if len(countries) == 0 {
		countries = p.Countries
	}
	var parts []*infer.Paths
	for _, country := range countries {
		i := slices.Index(p.Countries, country)
		if i < 0 {
			return nil, fmt.Errorf("pearce: %q was not projected; choose from %s", country, strings.Join(p.Countries, ", "))
		}
		paths, err := count(p.projections.Values()[i])
		if err != nil {
			return nil, err
		}
		parts = append(parts, paths)
	}
	total, err := infer.SumPaths(parts...)
	if err == nil && len(parts) > 1 {
		total.Notes = p.Notes
	}
	return total, err
}

// Frame is the people aged 110–114, in the columns country, sex, year, mean, median, lower95, lower80,
// upper80 and upper95.
func (p *Population) Frame() frame.Frame {
	return many.Frame(p.projections, func(c *fiveyear.Projection) frame.Frame {
		return frame.Bind(pathsFrame(c.Count(surface.Female, 110, 114)), pathsFrame(c.Count(surface.Male, 110, 114)))
	})
}

func pathsFrame(paths *infer.Paths, err error) frame.Frame {
	if err != nil {
		return frame.Failed(err)
	}
	return paths.Frame()
}
