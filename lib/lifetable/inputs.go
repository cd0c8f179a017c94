package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// FromRates builds a table from the death rates of groups that start at the given ages, the last
// being open. The sex, which may be empty, matters only in childhood.
func FromRates(sex surface.Sex, ages []int, mx []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Mx = mx
	return New(s, opts)
}

// FromCounts is [FromRates] for deaths and person-years of exposure.
func FromCounts(sex surface.Sex, ages []int, deaths, exposure []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Deaths, s.Exposure = deaths, exposure
	return New(s, opts)
}

// FromProbabilities is [FromRates] for probabilities of dying. A probability of 1 says nothing of the
// rate, so the closing supplies it; a last probability below 1 is that of a closed group.
func FromProbabilities(sex surface.Sex, ages []int, qx []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Mx = qx
	if n := len(ages); n > 1 && n == len(qx) && qx[n-1] < 1 {
		s.LastWidth = float64(ages[n-1] - ages[n-2])
	}
	return fromProbabilities(s, opts)
}

// FromSurvivors is [FromRates] for the survivors lx to each age, on any radix. They say nothing of
// mortality after the last age, which the closing supplies. Ages that nobody reaches are left out.
func FromSurvivors(sex surface.Sex, ages []int, lx []float64, opts *Options) (*Table, error) {
	if len(lx) != len(ages) {
		return nil, fmt.Errorf("lifetable: %d values of lx were given for %d ages", len(lx), len(ages))
	}
	s := openSchedule(sex, ages)
	s.Mx = lx
	return fromSurvivors(s, opts)
}

// fromSurvivors builds the table of a schedule that holds lx in place of mx.
func fromSurvivors(s surface.Schedule, opts *Options) (*Table, error) {
	lx := s.Mx
	for len(lx) > 0 && math.IsNaN(lx[len(lx)-1]) { // one year's table may end before another's
		lx = lx[:len(lx)-1]
	}
	var qx []float64
	for i, l := range lx {
		if !(l >= 0) || math.IsInf(l, 1) {
			return nil, fmt.Errorf("lifetable: %v has lx = %v at age %d; give the number of survivors at every age", s, l, s.Age[i])
		}
		if i > 0 && l > lx[i-1] {
			return nil, fmt.Errorf("lifetable: %v has lx rising from %v to %v at age %d; survivors can only fall, "+
				"so check that the column is lx and not Lx or dx", s, lx[i-1], l, s.Age[i])
		}
		if i > 0 && lx[i-1] > 0 {
			qx = append(qx, 1-l/lx[i-1])
		}
	}
	n := len(qx)
	if n == 0 {
		return nil, fmt.Errorf("lifetable: %v needs lx at two ages or more, the first above 0", s)
	}
	if s.LastWidth = float64(s.Age[n] - s.Age[n-1]); lx[n] == 0 {
		s.LastWidth = math.Inf(1)
	}
	s.Age, s.Mx, s.Notes = s.Age[:n], qx, s.Notes.State("qx from the survivors lx")
	return fromProbabilities(s, opts)
}

func openSchedule(sex surface.Sex, ages []int) surface.Schedule {
	return surface.Schedule{Identity: surface.Identity{Sex: sex}, Age: ages, LastWidth: math.Inf(1)}
}

// fromProbabilities builds the table of a schedule that holds qx in place of mx. It inverts the
// formula of [New], whose ax depends on the rates, by iteration.
func fromProbabilities(s surface.Schedule, opts *Options) (*Table, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	qx, ages := s.Mx, s.Age
	if i := slices.IndexFunc(qx, func(q float64) bool { return q > 1 }); i >= 0 {
		return nil, fmt.Errorf("lifetable: qx is %v at age %d; it must be a probability, not a number per 1,000", qx[i], ages[i])
	}
	if !s.Open() {
		ages = append(slices.Clone(ages), ages[len(ages)-1]+int(s.Width(len(ages)-1)))
	}
	mx := make([]float64, len(ages))
	for range 50 {
		for i, q := range qx {
			n := s.Width(i)
			ax := yearsLived(s.Sex, ages, mx, i)
			if mx[i] = q / (n - (n-ax)*q); q == 1 || math.IsInf(n, 1) {
				mx[i] = math.NaN()
			}
		}
	}
	s.Mx = mx[:len(qx)]
	return New(s, opts)
}

// FromFrame reads one population's tables from a long table with the columns year (or cohort) and
// age. If it has all of a life table's columns, as a published one does, they are kept as they are.
// Otherwise tables are built from deaths and exposure, from mx, from qx, or from lx.
func FromFrame(t frame.Table, opts *Options) (Series, error) {
	f := frame.From(t)
	if f.Err == nil && !f.Has(surface.AxisOf(f).String()) {
		f = f.Tag("year", 0)
	}
	rates := f.Has("mx") || f.Has("deaths") && f.Has("exposure")
	switch {
	case !slices.ContainsFunc(columnNames[:], func(name string) bool { return !f.Has(name) }):
		return published(f)
	case f.Has("qx") && !rates:
		return build(f.Rename("mx", "qx"), func(s surface.Schedule) (*Table, error) { return fromProbabilities(s, opts) })
	case f.Has("lx") && !rates:
		return build(f.Rename("mx", "lx"), func(s surface.Schedule) (*Table, error) { return fromSurvivors(s, opts) })
	}
	return build(f, func(s surface.Schedule) (*Table, error) { return New(s, opts) })
}

func build(f frame.Frame, table func(surface.Schedule) (*Table, error)) (Series, error) {
	s, err := surface.FromFrame(f)
	if err != nil {
		return nil, err
	}
	schedule := s.Period
	if s.Grid().Axis == surface.Cohort {
		schedule = s.Cohort
	}
	years, _ := f.Ints(s.Grid().Axis.String()) // read without error by surface.FromFrame
	slices.Sort(years)
	return each(slices.Compact(years), func(year int) (*Table, error) { return table(schedule(year)) })
}

// published lays each column out as a surface, which checks the ages and years.
func published(f frame.Frame) (Series, error) {
	keys := slices.DeleteFunc([]string{"country", "sex", "year", "cohort", "age", "age_width"}, func(k string) bool { return !f.Has(k) })
	var columns [len(columnNames)]*surface.Surface
	for j, name := range columnNames {
		var err error
		if columns[j], err = surface.FromFrame(f.Select(append(slices.Clip(keys), name)...).Rename("mx", name)); err != nil {
			return nil, fmt.Errorf("lifetable: column %s: %w", name, err)
		}
	}
	return build(f.Select(append(keys, "mx")...), func(s surface.Schedule) (*Table, error) {
		t := blank(s, s.Age)
		for j, column := range t.columns() {
			for i, age := range t.Age {
				(*column)[i] = columns[j].Rate(age, s.Year)
			}
		}
		if math.IsNaN(t.Lx[0]) {
			return nil, fmt.Errorf("lifetable: %v is missing from the table", s)
		}
		return t, nil
	})
}
