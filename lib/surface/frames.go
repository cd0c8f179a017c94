package surface

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
)

// Frame has the columns country, sex, year (or cohort), age, age_width, deaths, exposure and mx,
// less those that s does not know.
func (s *Surface) Frame() frame.Frame {
	if err := s.Check(); err != nil {
		return frame.Failed(err)
	}
	f := s.grid.frame()
	if s.HasCounts() {
		f = f.With(frame.Column("deaths", s.deaths), frame.Column("exposure", s.exposure))
	}
	return s.Tag(f.With(frame.Column("mx", s.rates))).Noted(s.Notes)
}

// String says in one line what s holds.
func (s *Surface) String() string {
	if err := s.Check(); err != nil {
		return err.Error()
	}
	g, open := s.grid, ""
	if g.Open() {
		open = "+"
	}
	return fmt.Sprintf("%v, %vs %d-%d, ages %d-%d%s", s.Identity, g.Axis, g.FirstYear, g.LastYear,
		g.Ages[0], g.Ages[len(g.Ages)-1], open)
}

func (g Grid) frame() frame.Frame {
	n := len(g.Ages)
	years, ages, widths := make([]int, g.Size()), make([]int, g.Size()), make([]float64, g.Size())
	for i := range years {
		years[i], ages[i], widths[i] = g.FirstYear+i/n, g.Ages[i%n], width(g.Ages, g.LastWidth, i%n)
	}
	return frame.New(frame.Column(g.Axis.String(), years), frame.Column("age", ages), frame.Column("age_width", widths))
}

// FromFrame reads one population from a long table with the columns year (or cohort), age, and
// either deaths and exposure or mx. It also heeds country, sex and age_width. Without age_width, a
// group reaches to the next age, and the last is open only if written like "110+".
// Cells that the table lacks are missing. The rates must pass [Surface.Vet].
func FromFrame(t frame.Table) (*Surface, error) {
	f := frame.From(t)
	counts := f.Has("deaths") && f.Has("exposure")
	columns := []string{"deaths", "exposure"}
	if !counts {
		columns = []string{"mx"}
	}
	if f.Err == nil && !counts && !f.Has("mx") {
		return nil, fmt.Errorf("surface: the table needs the columns deaths and exposure, or mx; it has %s",
			strings.Join(f.Names(), ", "))
	}
	id, g, values, err := spread(f, columns...)
	if err != nil {
		return nil, err
	}
	var s *Surface
	if counts {
		s, err = New(id, g, values[0], values[1])
	} else {
		s, err = FromRates(id, g, values[0])
	}
	if err != nil {
		return nil, err
	}
	s.Notes = f.Notes
	return s.vetted()
}

// spread lays columns of a long table out on the grid that its rows imply.
func spread(f frame.Frame, columns ...string) (Identity, Grid, [][]float64, error) {
	id, err := Identify(f)
	if err != nil {
		return id, Grid{}, nil, err
	}
	g, cells, err := gridOf(f)
	if err != nil {
		return id, g, nil, err
	}
	values := make([][]float64, len(columns))
	for j, name := range columns {
		column, err := f.Floats(name)
		if err != nil {
			return id, g, nil, err
		}
		values[j] = g.blank()
		for row, cell := range cells {
			values[j][cell] = column[row]
		}
	}
	return id, g, values, nil
}

// gridOf returns the grid of a long table and the cell of each of its rows.
func gridOf(f frame.Frame) (Grid, []int, error) {
	g := Grid{Axis: AxisOf(f)}
	years, err := f.Ints(g.Axis.String())
	if err != nil {
		return g, nil, err
	}
	ages, err := f.Ints("age")
	if err != nil {
		return g, nil, err
	}
	if len(ages) == 0 {
		return g, nil, errors.New("surface: the table has no rows; check the values given to Where")
	}
	if spans, err := f.Floats("year_width"); err == nil && slices.Max(spans) > 1 {
		return g, nil, errors.New("surface: the table's years are grouped; a surface needs single years, " +
			"or use surface.FromGroupedYears, which puts each group at its middle year")
	}
	g.FirstYear, g.LastYear = slices.Min(years), slices.Max(years)
	g.Ages = slices.Compact(slices.Sorted(slices.Values(ages)))
	if err := g.checkExtent(); err != nil {
		return g, nil, err
	}
	if err := g.readWidths(f, ages); err != nil {
		return g, nil, err
	}
	cells, firstRow := make([]int, len(ages)), make([]int, g.Size())
	for row := range cells {
		cell := g.Index(ages[row], years[row])
		if firstRow[cell] != 0 {
			return g, nil, fmt.Errorf("surface: rows %d and %d are both for %s; keep one, or choose one population with Where",
				firstRow[cell], row+1, g.cellName(cell))
		}
		cells[row], firstRow[cell] = cell, row+1
	}
	return g, cells, nil
}

// readWidths sets the last group's width, and restores single ages that the table skips.
func (g *Grid) readWidths(f frame.Frame, ages []int) error {
	n := len(g.Ages)
	last := g.Ages[n-1]
	if !f.Has("age_width") {
		if n > 1 {
			g.LastWidth = float64(last - g.Ages[n-2])
		}
		if texts, _ := f.Strings("age"); strings.HasSuffix(texts[slices.Index(ages, last)], "+") {
			g.LastWidth = math.Inf(1)
		}
		return nil
	}
	widths, err := f.Floats("age_width")
	if err != nil {
		return err
	}
	g.LastWidth = widths[slices.Index(ages, last)]
	if !slices.ContainsFunc(widths, func(w float64) bool { return w != 1 && !math.IsInf(w, 1) }) {
		g.Ages = Span(g.Ages[0], last)
	}
	for row, age := range ages {
		i, _ := slices.BinarySearch(g.Ages, age)
		if want := width(g.Ages, g.LastWidth, i); widths[row] != want {
			return fmt.Errorf("surface: row %d: the group from age %d is %v years wide, but the other rows make it %v; "+
				"use the same groups, without gaps, in every year", row+1, age, widths[row], want)
		}
	}
	return nil
}
