package lifetable

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// Expectancy is period life expectancy at an age, on every path of a forecast or other ensemble.
func Expectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return memo.Do("lifetable.Expectancy", func() (*infer.Paths, error) { return periodExpectancy(rates, age, opts) }, rates, age, opts)
}

func periodExpectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return expectancy(rates, age, expectancyLabel(age), func(m maker, s *surface.Surface) (Series, error) { return m.periods(s, opts) })
}

// CohortExpectancy is cohort life expectancy at an age, on every path of an ensemble, for each year
// of birth that it follows from that age to 99.
func CohortExpectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return memo.Do("lifetable.CohortExpectancy", func() (*infer.Paths, error) { return cohortExpectancy(rates, age, opts) }, rates, age, opts)
}

func cohortExpectancy(rates surface.Ensemble, age int, opts *Options) (*infer.Paths, error) {
	return expectancy(rates, age, "Cohort l"+expectancyLabel(age)[1:], func(m maker, s *surface.Surface) (Series, error) {
		return m.cohorts(s.Ages(age, math.MaxInt), opts)
	})
}

// A pathBuilder makes one path's tables. Only the first path's notes are kept, so only that is vetted.
type pathBuilder func(maker, *surface.Surface) (Series, error)

func expectancy(rates surface.Ensemble, age int, label string, build pathBuilder) (*infer.Paths, error) {
	return measurePaths(rates, label, func(m maker, s *surface.Surface) (Series, error) {
		tables, err := build(m, s)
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
	return measurePaths(rates, label, func(m maker, s *surface.Surface) (Series, error) {
		if build == nil {
			return m.periods(s, nil)
		}
		return build(s)
	}, measure)
}

func measurePaths(rates surface.Ensemble, label string, build pathBuilder, measure func(*Table) float64) (*infer.Paths, error) {
	const mostValues = 250_000_000 // 2 GB
	if rates == nil || rates.Len() == 0 {
		return nil, errors.New("lifetable: there are no paths of rates")
	}
	first, err := build(New, rates.Path(0))
	if err != nil {
		return nil, err
	}
	if len(first) == 0 {
		return nil, errNoTables
	}
	if rates.Len() > mostValues/len(first) {
		return nil, fmt.Errorf("lifetable: %d paths of %d years would exhaust memory; take fewer of either", rates.Len(), len(first))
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
			tables, err = build(unvetted, rates.Path(i))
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
