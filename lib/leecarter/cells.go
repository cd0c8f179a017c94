package leecarter

import (
	"fmt"
	"math"
	"strings"

	"github.com/lexis/lexis/lib/surface"
)

// cells are a surface as plain slices, year by year. A cell without data has a NaN rate, and zero
// deaths and exposure, so that it adds nothing to a likelihood.
type cells struct {
	surface.Identity
	surface.Grid
	rates            []float64
	deaths, exposure []float64 // nil if only rates are known
}

func readCells(s *surface.Surface, method Method) (*cells, error) {
	if err := s.Check(surface.Periods); err != nil {
		return nil, fmt.Errorf("leecarter: %w", err)
	}
	if !s.HasCounts() && (method == Poisson || method == SVDDeaths) {
		return nil, fmt.Errorf("leecarter: %v has only rates, and a fit by %v needs deaths and exposures; "+
			"use Options{Method: SVD}", s.Identity, method)
	}
	c := &cells{Identity: s.Identity, Grid: s.Grid()}
	if c.years() < 3 {
		return nil, fmt.Errorf("leecarter: %v covers %d-%d; give at least 3 years", s.Identity, c.FirstYear, c.LastYear)
	}
	c.rates = make([]float64, c.Size())
	if s.HasCounts() {
		c.deaths, c.exposure = make([]float64, c.Size()), make([]float64, c.Size())
	}
	for cell := range c.rates {
		age, year := c.place(cell)
		if c.rates[cell] = s.Rate(age, year); s.HasCounts() && !math.IsNaN(c.rates[cell]) {
			c.deaths[cell], c.exposure[cell] = s.Deaths(age, year), s.Exposure(age, year)
		}
	}
	return c, nil
}

func (c *cells) years() int { return c.LastYear - c.FirstYear + 1 }

func (c *cells) place(cell int) (age, year int) {
	return c.Ages[cell%len(c.Ages)], c.FirstYear + cell/len(c.Ages)
}

// year is the j-th year's part of values.
func (c *cells) year(values []float64, j int) []float64 {
	return values[j*len(c.Ages) : (j+1)*len(c.Ages)]
}

// where names the cells whose rate passes a test.
func (c *cells) where(test func(rate float64) bool) []string {
	var names []string
	for cell, m := range c.rates {
		if test(m) {
			age, year := c.place(cell)
			names = append(names, fmt.Sprintf("age %d in %d", age, year))
		}
	}
	return names
}

// list joins the first few items and counts the rest.
func list[T int | string](items []T) string {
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
