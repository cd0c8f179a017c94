package cohort

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// minSpan is the shortest run of ages, in years, that a slope is taken from.
const minSpan = 5

// A cell is one cohort's experience at one age.
type cell struct {
	t        int     // years past the first fitted age
	y        float64 // the log death rate
	sampling float64 // its Poisson variance, 1/deaths
}

// data are the usable cells of a surface, cohort by cohort.
type data struct {
	surface.Identity
	notes             meta.Notes
	firstAge, lastAge int
	first, lastYear   int // the earliest cohort, and the latest calendar year
	cells             [][]cell
	size              []float64 // exposure at the first age, interpolated where it is missing
}

// collect keeps the cohorts from the first to the last that is seen at the first age.
func collect(s *surface.Surface, o Options) (*data, error) {
	if err := s.Check(surface.Counts, surface.SingleAges, surface.Plausible); err != nil {
		return nil, fmt.Errorf("cohort: %w", err)
	}
	g := s.Grid()
	oldest := g.Ages[len(g.Ages)-1]
	if g.Open() {
		oldest--
	}
	if g.Ages[0] > o.FirstAge || oldest < o.PriorAge {
		return nil, fmt.Errorf("cohort: %v has single ages %d-%d, and the fit needs %d-%d; change FirstAge or PriorAge",
			s.Identity, g.Ages[0], oldest, o.FirstAge, o.PriorAge)
	}
	d := &data{Identity: s.Identity, notes: s.Notes, firstAge: o.FirstAge, lastAge: min(o.LastAge, oldest)}
	if g.Ages[len(g.Ages)-1] < o.LastAge {
		d.notes = d.notes.Warn("%v has single ages only up to %d, not %d", s.Identity, oldest, o.LastAge)
	}
	slope := 0 // a cohort's cell at an age lies in the grid's year born + slope·age
	if g.Axis == surface.Period {
		slope = 1
		d.notes = d.notes.State("cohort = year − age")
	}
	entering := func(born int) float64 { return s.Exposure(o.FirstAge, born+slope*o.FirstAge) }
	first, last := g.FirstYear-slope*o.FirstAge, g.LastYear-slope*o.FirstAge
	for first <= last && !(entering(first) > 0) {
		first++
	}
	for first <= last && !(entering(last) > 0) {
		last--
	}
	if first > last {
		return nil, fmt.Errorf("cohort: %v has no exposure at age %d; choose another FirstAge", s.Identity, o.FirstAge)
	}
	d.first, d.lastYear = first, last+o.FirstAge
	for born := first; born <= last; born++ {
		cells := make([]cell, 0, d.lastAge-d.firstAge+1)
		for age := d.firstAge; age <= d.lastAge; age++ {
			deaths, exposure := s.Deaths(age, born+slope*age), s.Exposure(age, born+slope*age)
			if deaths > 0 && exposure > 0 {
				cells = append(cells, cell{age - d.firstAge, math.Log(deaths / exposure), 1 / deaths})
				d.lastYear = max(d.lastYear, born+age)
			}
		}
		d.cells, d.size = append(d.cells, cells), append(d.size, entering(born))
	}
	if gaps := interpolate(d.size); gaps > 0 {
		d.notes = d.notes.State("%v lacks age %d for %d cohorts, whose sizes are interpolated", s.Identity, o.FirstAge, gaps)
	}
	return d, nil
}

// interpolate joins the positive values, which include both ends, by straight lines, and returns the
// number that it filled in.
func interpolate(values []float64) (filled int) {
	known := 0
	for i, v := range values {
		if !(v > 0) {
			continue
		}
		for j := known + 1; j < i; j++ {
			values[j] = values[known] + (v-values[known])*float64(j-known)/float64(i-known)
			filled++
		}
		known = i
	}
	return filled
}

// ages is the number of fitted ages.
func (d *data) ages() int { return d.lastAge - d.firstAge + 1 }

// last is the latest cohort.
func (d *data) last() int { return d.first + len(d.cells) - 1 }

// reached is the age of a cohort when the data end, at most the last fitted age.
func (d *data) reached(born int) int { return min(d.lastYear-born, d.lastAge) }
