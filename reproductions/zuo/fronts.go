package zuo

import (
	"cmp"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/internal/keyed"
)

// Fronts are the fronts of several populations: each country's women, then its men.
// This package's figures and tables take them, and the Values of a [many.Set] of fronts will do.
type Fronts []*front.Front

// Published follows the front in the HMD's published life tables, as the paper does.
func Published(base, first, last int, countries ...string) (Fronts, error) {
	if len(countries) == 0 {
		return nil, nil
	}
	tables, _ := datasets.HMDEach(datasets.HMDLifeTables, countries...) // the set holds any error
	return follow(many.Each(tables, func(all lifetable.Series) lifetable.Series { return all.Years(first, last) }), base)
}

// Raw follows the front in tables of observed rates, not smoothed, as the paper does above A90.
func Raw(base, first, last int, countries ...string) (Fronts, error) {
	return fromCounts(load(countries), base, rawTables(first, last))
}

// Latest follows the front from a year to the last one with data, in tables that we build from
// deaths and exposures.
func Latest(base, first int, countries ...string) (Fronts, error) {
	return fromCounts(load(countries), base, latestTables(first))
}

// Cohorts follows the front through the cohorts that reached the base age in the year first or later
// and have been observed to 99.
func Cohorts(base, first int, countries ...string) (Fronts, error) {
	return fromCounts(load(countries), base, cohortTables(first))
}

// load reads deaths and exposures. The set holds any error, and is nil without countries.
func load(countries []string) *many.Set[*surface.Surface] {
	if len(countries) == 0 {
		return nil
	}
	all, _ := datasets.HMDAll(countries...)
	return &all
}

// A tabulation makes life tables from deaths and exposures.
type tabulation func(*surface.Surface) (lifetable.Series, error)

func rawTables(first, last int) tabulation {
	return func(s *surface.Surface) (lifetable.Series, error) {
		return lifetable.Period(s.Years(first, last), &lifetable.Options{Closing: lifetable.Observed})
	}
}

func latestTables(first int) tabulation {
	return func(s *surface.Surface) (lifetable.Series, error) { return lifetable.Period(s.Since(first), nil) }
}

func cohortTables(first int) tabulation {
	return func(s *surface.Surface) (lifetable.Series, error) { return lifetable.Cohort(s.Since(first), nil) }
}

func fromCounts(counts *many.Set[*surface.Surface], base int, build tabulation) (Fronts, error) {
	if counts == nil {
		return nil, nil
	}
	tables, _ := many.Map(*counts, func(s *surface.Surface) (lifetable.Series, error) { return build(s.Ages(base, 110)) })
	return follow(tables, base)
}

// follow returns any error that the set of tables holds.
func follow(tables many.Set[lifetable.Series], base int) (Fronts, error) {
	fronts, err := many.Map(tables, func(s lifetable.Series) (*front.Front, error) { return front.New(s, base, nil) })
	return fronts.Values(), err
}

func (fs Fronts) set() many.Set[*front.Front] {
	return keyed.Of(fs, func(f *front.Front) surface.Identity { return f.Identity })
}

// In keeps the fronts of some countries, in the order given.
//
// Deprecated: use [many.Set.Where].
func (fs Fronts) In(countries ...string) Fronts {
	var kept Fronts
	for _, country := range countries {
		kept = append(kept, fs.set().Where("country", country).Values()...)
	}
	return kept
}

// Of keeps the fronts of one sex.
//
// Deprecated: use [many.Set.Where].
func (fs Fronts) Of(sex surface.Sex) Fronts { return fs.set().Where("sex", sex).Values() }

// Frame has the columns country, sex, year (or cohort), percentile and age.
func (fs Fronts) Frame() frame.Frame { return fs.set().Frame() }

// tracks stacks some tracks of each front.
func (fs Fronts) tracks(choose func(*front.Front) []front.Track) frame.Frame {
	return many.Frame(fs.set(), func(f *front.Front) frame.Frame {
		var frames []frame.Frame
		for _, t := range choose(f) {
			frames = append(frames, t.Frame())
		}
		return frame.Bind(frames...)
	})
}

func (fs Fronts) axis() string {
	if len(fs) == 0 {
		return surface.Period.String()
	}
	return fs[0].Tables[0].Axis.String()
}

// name is the country of the first front, for a title.
func (fs Fronts) name() string {
	if len(fs) == 0 {
		return ""
	}
	return cmp.Or(hmd.CountryName(fs[0].Country), fs[0].Country)
}

// measure takes one number from every front.
func measure(fs Fronts, number func(*front.Front) float64) []float64 {
	return many.Each(fs.set(), number).Values()
}

// failing keeps the fronts that do not pass a test.
func failing(fs Fronts, test func(*front.Front) bool) Fronts {
	return slices.DeleteFunc(slices.Clone(fs), test)
}

// count is the number of fronts that pass a test.
func count(fs Fronts, test func(*front.Front) bool) int { return len(fs) - len(failing(fs, test)) }
