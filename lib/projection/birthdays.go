package projection

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/surface"
)

// Years are the first and last calendar years whose rates the projection uses.
func (p *Projection) Years() (first, last int) {
	return p.opts.FirstYear, min(p.opts.LastYear, p.lastRated)
}

// Birthdays is the expected number of people who reach each exact age from youngest to oldest, in each of
// [Projection.Years], on the i-th path: [year − first][age − youngest]. It is NaN for cohorts too young to be in
// the starting population. People are spread within a year of age as a constant hazard leaves them.
func (p *Projection) Birthdays(i, youngest, oldest int) ([][]float64, error) {
	if i < 0 || i >= p.Len() || youngest <= p.youngest || oldest < youngest || oldest > OldestAge {
		return nil, fmt.Errorf("projection: there are no birthdays %d-%d on path %d; choose ages from %d-%d and a path from 0-%d",
			youngest, oldest, i, p.youngest+1, OldestAge, p.Len()-1)
	}
	first, last := p.Years()
	ages := oldest - youngest + 1
	years, all := make([][]float64, last-first+1), make([]float64, (last-first+1)*ages)
	r, err := p.run(i)
	for j := 0; err == nil && j < len(years); j++ {
		years[j] = all[j*ages:][:ages]
		hazard, leaving := math.NaN(), 0.0 // on a plateau the second need not be worked out again
		for at := range ages {
			before := youngest + at - 1
			if r.rate[before] != hazard {
				hazard = r.rate[before]
				leaving = math.Exp(-hazard) / lived(hazard, 1)
			}
			if years[j][at] = r.count(before) * leaving; before < r.first() {
				years[j][at] = math.NaN()
			}
		}
		err = r.advance()
	}
	return years, err
}

// Shifting moves a schedule of rates by single ages, which holds in one year, to older ages at a constant speed
// in years of age a year: m(x, t) = m(x − speed·(t − year), year). Beyond the schedule's ages its first and last
// rates hold. The rates are for the years from first to last.
func Shifting(s surface.Schedule, year int, speed float64, first, last int) (*surface.Surface, error) {
	if err := s.Check(surface.SingleAges); err != nil {
		return nil, fmt.Errorf("projection: %w", err)
	}
	if first > last || last-first > 1000 || !(math.Abs(speed) < math.Inf(1)) {
		return nil, fmt.Errorf("projection: cannot shift rates at the speed %v over %d-%d; give a number, and up to 1,000 years in order",
			speed, first, last)
	}
	g, mx := surface.Grid{FirstYear: first, LastYear: last, Ages: surface.Span(s.Age[0], OldestAge)}, s.Rates()
	rates, top := make([]float64, 0, g.Size()), len(mx)-1
	for when := first; when <= last; when++ {
		for at := range g.Ages {
			whole, part := math.Modf(min(max(float64(at)-speed*float64(when-year), 0), float64(top)))
			rates = append(rates, (1-part)*mx[int(whole)]+part*mx[min(int(whole)+1, top)])
		}
	}
	shifted, err := surface.FromRates(s.Identity, g, rates)
	if err == nil {
		shifted.Notes = s.Notes
	}
	return shifted, err
}
