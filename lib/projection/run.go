package projection

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/surface"
)

// A run is the population on one path, on 1 January of one year. It holds each cohort's first size
// and the hazard it has met since, so that only the ages asked for cost an exponential.
type run struct {
	*Projection
	path         *surface.Surface
	firstRated   int // the first age of path
	year         int
	size, hazard [OldestAge + 1]float64
	rate         [OldestAge + 1]float64 // this year's, by age
}

func (p *Projection) run(i int) (*run, error) {
	r := &run{Projection: p, path: p.rates.Path(i), year: p.opts.FirstYear}
	if err := r.path.Check(); err != nil {
		return nil, fmt.Errorf("projection: path %d: %w", i, err)
	}
	g := r.path.Grid()
	if r.firstRated = g.Ages[0]; r.firstRated > p.youngest || g.Index(r.firstRated, r.year) < 0 {
		return nil, fmt.Errorf("projection: path %d (%v) lacks ages or years that the first has", i, r.path)
	}
	copy(r.size[:], p.start)
	if err := r.readRates(); err != nil {
		return nil, err
	}
	for age := p.openAge; age < OldestAge; age++ {
		older := r.size[age] * math.Exp(-r.rate[age])
		r.size[age], r.size[age+1] = r.size[age]-older, older
	}
	return r, nil
}

func (r *run) count(age int) float64 {
	if r.size[age] == 0 {
		return 0
	}
	return r.size[age] * math.Exp(-r.hazard[age])
}

func (r *run) atLeast(age int) (total float64) {
	for older := OldestAge; older >= age; older-- {
		total += r.count(older)
	}
	return total
}

// first is the youngest age that holds people of the starting population.
func (r *run) first() int { return min(r.youngest+r.year-r.opts.FirstYear, OldestAge) }

// advance moves to the next 1 January.
func (r *run) advance() error {
	staying := r.count(OldestAge) * math.Exp(-r.rate[OldestAge])
	for age, first := OldestAge, r.first(); age > first; age-- {
		r.size[age], r.hazard[age] = r.size[age-1], r.hazard[age-1]+(r.rate[age-1]+r.rate[age])/2
	}
	r.size[r.first()] = 0
	r.size[OldestAge], r.hazard[OldestAge] = r.count(OldestAge)+staying, 0
	if r.year++; r.year > min(r.opts.LastYear, r.path.LastYear()) {
		return nil
	}
	return r.readRates()
}

func (r *run) readRates() error {
	var known int // the age after the last rate read
	if r.opts.Closing == nil {
		known = r.firstRated + r.path.CopyRates(r.rate[r.firstRated:], r.year)
	} else {
		closed, err := r.closed()
		if err != nil {
			return fmt.Errorf("projection: closing the rates of %d: %w", r.year, err)
		}
		known = closed.Age[0] + copy(r.rate[closed.Age[0]:], closed.Rates())
	}
	for age := r.first(); age < len(r.rate); age++ {
		if age >= known {
			r.rate[age] = r.rate[known-1]
		}
		if math.IsNaN(r.rate[age]) {
			return fmt.Errorf("projection: %v has no death rate at age %d in %d; set a Closing, such as lifetable.Kannisto, "+
				"or pool the oldest ages with OpenAt", r.path.Identity, age, r.year)
		}
	}
	return nil
}

// closed is this year's rates after the closing.
func (r *run) closed() (surface.Schedule, error) {
	closed, err := r.opts.Closing(r.path.Period(r.year))
	if err == nil {
		err = closed.Check(surface.SingleAges)
	}
	if err == nil && closed.Age[0] > r.first() {
		err = fmt.Errorf("the closed rates start at age %d, and the population at %d", closed.Age[0], r.first())
	}
	return closed, err
}
