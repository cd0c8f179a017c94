package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// FromFrame reads one population's tables from a long table with the columns year (or cohort) and
// age. If it has all of a life table's columns, as a published one does, they are kept as they are.
// Otherwise tables are built from deaths and exposure, from mx, from qx, or from lx.
//
// A table for a group of years, such as 2019-2021, is listed under the first of them, as in the frame.
// A surface, whose years are the times of a trend, puts it at the middle: see [surface.FromGroupedYears].
func FromFrame(t frame.Table, opts *Options) (Series, error) {
	f := frame.From(t)
	if f.Err == nil && !f.Has(surface.AxisOf(f).String()) {
		f = f.Tag("year", 0)
	}
	if f.Has("year") && f.Has("year_width") { // as in the tables that offices publish for three years together
		f = f.Drop("year_width")
		f.Notes = f.Notes.State("a table for a group of years is listed under the first of them")
	}
	rates := f.Has("mx") || f.Has("deaths") && f.Has("exposure")
	switch {
	case !slices.ContainsFunc(columnNames[:], func(name string) bool { return !f.Has(name) }):
		return published(f)
	case f.Has("qx") && !rates:
		return build(f, "qx", func(s surface.Schedule) (*Table, error) { return fromProbabilities(s, opts) })
	case f.Has("lx") && !rates:
		return build(f, "lx", func(s surface.Schedule) (*Table, error) { return fromSurvivors(s, opts) })
	}
	return build(f, "mx", func(s surface.Schedule) (*Table, error) { return New(s, opts) })
}

// layOut is the surface that holds a column of f in place of mx. Only true rates are vetted.
func layOut(f frame.Frame, column string) (*surface.Surface, error) {
	if column == "mx" {
		return surface.FromFrame(f)
	}
	if f.Has("population") {
		f = f.Drop("population")
	}
	p, err := surface.PopulationFromFrame(f.Rename("population", column))
	if err != nil {
		return nil, fmt.Errorf("lifetable: column %s: %w", column, err)
	}
	g := p.Grid()
	values := make([]float64, g.Size())
	for i := range values {
		values[i] = p.Count(g.Ages[i%len(g.Ages)], g.FirstYear+i/len(g.Ages))
	}
	s, err := surface.FromRates(p.Identity, g, values)
	if err == nil {
		s.Notes = p.Notes
	}
	return s, err
}

func build(f frame.Frame, column string, table func(surface.Schedule) (*Table, error)) (Series, error) {
	s, err := layOut(f, column)
	if err != nil {
		return nil, err
	}
	schedule := s.Period
	if s.Grid().Axis == surface.Cohort {
		schedule = s.Cohort
	}
	years, _ := f.Ints(s.Grid().Axis.String()) // read without error by layOut
	slices.Sort(years)
	return each(slices.Compact(years), func(year int) (*Table, error) { return table(schedule(year)) })
}

// published lays each column out as a surface, which checks the ages and years.
func published(f frame.Frame) (Series, error) {
	keys := slices.DeleteFunc([]string{"country", "sex", "year", "cohort", "age", "age_width"}, func(k string) bool { return !f.Has(k) })
	var columns [len(columnNames)]*surface.Surface
	for j, name := range columnNames {
		var err error
		if columns[j], err = layOut(f.Select(append(slices.Clip(keys), name)...), name); err != nil {
			return nil, err
		}
	}
	return build(f.Select(append(keys, "mx")...), "mx", func(s surface.Schedule) (*Table, error) {
		t := blank(s, s.Age)
		for j, column := range t.columns() {
			for i, age := range t.Age {
				(*column)[i] = columns[j].Rate(age, s.Year)
			}
		}
		if math.IsNaN(t.Lx[0]) {
			return nil, fmt.Errorf("lifetable: %v has %w", s, errNoData)
		}
		return t, nil
	})
}
