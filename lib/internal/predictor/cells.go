package predictor

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Cells are a surface as plain slices, year by year. A cell without data has a NaN rate, and zero
// deaths and exposure, so that it adds nothing to a likelihood.
type Cells struct {
	surface.Identity
	surface.Grid
	Rates            []float64
	Deaths, Exposure []float64 // nil if only rates are known
}

// Read copies a surface by calendar year that meets the needs and has at least 3 years of data.
func Read(s *surface.Surface, needs ...surface.Need) (*Cells, error) {
	if err := s.Check(append(needs, surface.Periods, surface.Plausible)...); err != nil {
		return nil, err
	}
	c := &Cells{Identity: s.Identity, Grid: s.Grid()}
	c.Rates = make([]float64, c.Size())
	if s.HasCounts() {
		c.Deaths, c.Exposure = make([]float64, c.Size()), make([]float64, c.Size())
	}
	for j := range c.Years() {
		s.CopyRates(c.Year(c.Rates, j), c.FirstYear+j)
		if s.HasCounts() {
			s.CopyCounts(c.Year(c.Deaths, j), c.Year(c.Exposure, j), c.FirstYear+j)
		}
	}
	for cell, m := range c.Rates {
		if math.IsNaN(m) {
			c.Omit(cell)
		}
	}
	if n := len(c.Observed()); n < 3 {
		return nil, fmt.Errorf("%v has data for %d of the years %d-%d; give at least 3 years", s.Identity, n, c.FirstYear, c.LastYear)
	}
	return c, nil
}

// Clone returns a copy whose cells may be changed.
func (c *Cells) Clone() *Cells {
	return &Cells{c.Identity, c.Grid, slices.Clone(c.Rates), slices.Clone(c.Deaths), slices.Clone(c.Exposure)}
}

// Omit empties a cell.
func (c *Cells) Omit(cell int) {
	if c.Rates[cell] = math.NaN(); c.Deaths != nil {
		c.Deaths[cell], c.Exposure[cell] = 0, 0
	}
}

// Years is the number of years, with data or without.
func (c *Cells) Years() int { return c.LastYear - c.FirstYear + 1 }

// Place is the age and year of a cell.
func (c *Cells) Place(cell int) (age, year int) {
	return c.Ages[cell%len(c.Ages)], c.FirstYear + cell/len(c.Ages)
}

// Year is the j-th year's part of values.
func (c *Cells) Year(values []float64, j int) []float64 {
	return values[j*len(c.Ages) : (j+1)*len(c.Ages)]
}

// Known reports whether v is a number.
func Known(v float64) bool { return !math.IsNaN(v) }

// Observed lists the indices of the years that have any data.
func (c *Cells) Observed() (years []int) {
	for j := range c.Years() {
		if slices.ContainsFunc(c.Year(c.Rates, j), Known) {
			years = append(years, j)
		}
	}
	return years
}

// Step is 5 for data of 1950, 1955, …, and 1 unless all years of data are equally far apart.
func (c *Cells) Step() int {
	years := c.Observed()
	if len(years) < 2 {
		return 1
	}
	step := years[1] - years[0]
	for i, j := range years[1:] {
		if j-years[i] != step {
			return 1
		}
	}
	return step
}

// Where names the cells of some years, by index, whose rate passes a test.
func (c *Cells) Where(years []int, test func(rate float64) bool) (names []string) {
	for _, j := range years {
		for i, m := range c.Year(c.Rates, j) {
			if test(m) {
				names = append(names, fmt.Sprintf("age %d in %d", c.Ages[i], c.FirstYear+j))
			}
		}
	}
	return names
}

// Gaps warns of the cells without data. The years between regular steps are only stated.
func (c *Cells) Gaps() (notes meta.Notes) {
	years := surface.Span(0, c.Years()-1)
	if step := c.Step(); step > 1 {
		years, notes = c.Observed(), notes.State("data in steps of %d years, from which the yearly trend and variance are taken", step)
	}
	if !floats.HasNaN(c.Rates) {
		return notes
	}
	if missing := c.Where(years, math.IsNaN); missing != nil {
		notes = notes.Warn("%v: %d cells without exposure or data are left out: %s", c.Identity, len(missing), List(missing))
	}
	return notes
}

// List joins the first few items and counts the rest.
func List[T int | string](items []T) string {
	const shown = 6
	var names []string
	for _, item := range items[:min(shown, len(items))] {
		names = append(names, fmt.Sprint(item))
	}
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(items)-shown)
	}
	return strings.Join(names, ", ")
}
