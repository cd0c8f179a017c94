package lifetable

import (
	"errors"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// Expectancy is period life expectancy at an age, on every path of a forecast or other ensemble.
func Expectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return expectancy(rates, age, expectancyLabel(age), func(s *surface.Surface) (Series, error) { return Period(s, opts) })
}

// CohortExpectancy is cohort life expectancy at an age, on every path of an ensemble, for each year
// of birth that it follows from that age to 99.
func CohortExpectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return expectancy(rates, age, "Cohort l"+expectancyLabel(age)[1:], func(s *surface.Surface) (Series, error) {
		return Cohort(s.Ages(age, math.MaxInt), opts)
	})
}

func expectancy(rates surface.Ensemble, age int, label string, build func(*surface.Surface) (Series, error)) (*infer.Paths, error) {
	return Measure(rates, label, func(s *surface.Surface) (Series, error) {
		tables, err := build(s)
		if err != nil {
			return nil, err
		}
		return tables, checkAge(tables[0].Age, age)
	}, func(t *Table) float64 { return t.Expectancy(age) })
}

// Measure takes any number from the tables of every path of an ensemble. build makes one path's
// tables; nil means [Period] with the defaults. label names the number and its unit.
func Measure(rates surface.Ensemble, label string, build func(*surface.Surface) (Series, error),
	measure func(*Table) float64) (*infer.Paths, error) {
	if rates == nil || rates.Len() == 0 {
		return nil, errors.New("lifetable: there are no paths of rates")
	}
	if build == nil {
		build = func(s *surface.Surface) (Series, error) { return Period(s, nil) }
	}
	first, err := build(rates.Path(0))
	if err != nil {
		return nil, err
	}
	if len(first) == 0 {
		return nil, errNoTables
	}
	years := make([]int, len(first))
	for j, t := range first {
		years[j] = t.Year
	}
	paths := infer.NewPaths(label, years, rates.Len())
	paths.Identity, paths.Axis, paths.Notes = first[0].Identity, first[0].Axis, first.Notes()
	err = parallel.For("Life tables", rates.Len(), func(i int) (err error) {
		tables := first
		if i > 0 {
			tables, err = build(rates.Path(i))
		}
		for j := range years {
			paths.Values[j][i] = math.NaN()
		}
		for _, t := range tables {
			if j, found := slices.BinarySearch(years, t.Year); found {
				paths.Values[j][i] = measure(t)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for j, values := range paths.Values {
		if slices.ContainsFunc(values, math.IsNaN) {
			paths.Notes = paths.Notes.Warn("some paths give no value, first in %d, so those years have no summary", years[j])
			break
		}
	}
	return paths, nil
}
