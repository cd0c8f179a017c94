// Package projection carries a population forward by single years of age, under simulated death
// rates and with no births or migration:
//
//	N(x+1, t+1) = N(x,t)·exp(−(m(x,t) + m(x+1,t))/2),
//
// where N is the count on 1 January. That is enough for the number of very old people in this
// century, all of whom are already born. Counts are the expected ones on each path of the rates; for
// the highest age, which rests on a few people, [Projection.HighestAge] and [Projection.Outlived]
// add the chance of individual survival, as [Projection.WithLuck] does for counts.
package projection

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// OldestAge is the last age of a projection. It is open: those who pass it are still counted there.
const OldestAge = 144

// Options change a projection.
type Options struct {
	FirstYear int // the year whose population is the start; by default the first year of the rates
	LastYear  int // by default the last year of the rates, and at most the one after

	// Closing completes each year's rates at the oldest ages, as lifetable.Kannisto does. With or
	// without it, the last rate holds at all higher ages.
	Closing lifetable.Closing

	// SpreadOpenAge shares the starting population's open group, such as 110+, among the higher ages
	// as in a stationary population with the first year's rates. By default all are of its first age.
	SpreadOpenAge bool
}

// A Projection is a population on every path of an ensemble of rates. It stores none of them: each
// method runs the paths anew and keeps only what it returns.
type Projection struct {
	surface.Identity
	Notes meta.Notes

	rates     surface.Ensemble
	opts      Options
	lastRated int       // the last year of the rates
	youngest  int       // the first age that both the population and the rates have
	start     []float64 // by age, from 0
	openAge   int       // the first age of the start's open group, or OldestAge
}

// New projects the population of 1 January of the first year.
func New(start *surface.Population, rates surface.Ensemble, opts *Options) (*Projection, error) {
	if start == nil || len(start.Grid().Ages) == 0 || rates == nil || rates.Len() < 1 {
		return nil, errors.New("projection: give a population and at least one path of rates")
	}
	first := rates.Path(0)
	if err := first.Check(surface.SingleAges, surface.Periods); err != nil {
		return nil, fmt.Errorf("projection: %w", err)
	}
	if start.Sex != "" && first.Sex != "" && start.Sex != first.Sex {
		return nil, fmt.Errorf("projection: the population is %v and the rates are %v; give both for one sex",
			start.Identity, first.Identity)
	}
	g := first.Grid()
	p := &Projection{Identity: start.Identity, rates: rates, lastRated: g.LastYear, opts: *cmp.Or(opts, &Options{})}
	o := &p.opts
	o.FirstYear, o.LastYear = cmp.Or(o.FirstYear, g.FirstYear), cmp.Or(o.LastYear, g.LastYear)
	if o.FirstYear < g.FirstYear || o.FirstYear > min(o.LastYear, g.LastYear) || o.LastYear > g.LastYear+1 {
		return nil, fmt.Errorf("projection: cannot project over %d-%d with the rates of %d-%d; choose years among these",
			o.FirstYear, o.LastYear, g.FirstYear, g.LastYear)
	}
	p.Notes = start.Notes.With(first.Notes).State("projected from 1 January %d, without births or migration", o.FirstYear)
	if err := p.readStart(start, g.Ages[0]); err != nil {
		return nil, err
	}
	if o.Closing != nil {
		closed, err := o.Closing(first.Period(o.FirstYear))
		if err != nil {
			return nil, fmt.Errorf("projection: %w", err)
		}
		p.Notes = p.Notes.With(closed.Notes)
	} else if last := g.Ages[len(g.Ages)-1]; last < 110 {
		p.Notes = p.Notes.Warn("the death rate at %d is held at all higher ages, which overstates the oldest; set a Closing", last)
	}
	if _, err := p.run(0); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Projection) readStart(start *surface.Population, firstRate int) error {
	g, year := start.Grid(), p.opts.FirstYear
	last := g.Ages[len(g.Ages)-1]
	if year < g.FirstYear || year > g.LastYear {
		return fmt.Errorf("projection: the population of %v covers %d-%d, not %d; let the rates start in one of its years",
			start.Identity, g.FirstYear, g.LastYear, year)
	}
	if last-g.Ages[0] != len(g.Ages)-1 || g.LastWidth > 1 && !g.Open() {
		return fmt.Errorf("projection: the population of %v is in age groups; give single years of age", start.Identity)
	}
	p.youngest, p.openAge, p.start = max(g.Ages[0], firstRate), OldestAge, make([]float64, OldestAge+1)
	for p.youngest < last && math.IsNaN(start.Count(p.youngest, year)) { // as in a projected population
		p.youngest++
	}
	if p.youngest > min(last, OldestAge) {
		return fmt.Errorf("projection: the population and the rates have no age up to %d in common", OldestAge)
	}
	for age := p.youngest; age <= last; age++ {
		if math.IsNaN(start.Count(age, year)) {
			return fmt.Errorf("projection: the population of %v is missing at age %d in %d; fill it in, or start in another year",
				start.Identity, age, year)
		}
		p.start[min(age, OldestAge)] += start.Count(age, year)
	}
	switch {
	case g.Open() && p.opts.SpreadOpenAge:
		p.openAge, p.Notes = min(last, OldestAge), p.Notes.State("those aged %d+ at the start are spread over higher ages", last)
	case g.Open():
		p.Notes = p.Notes.State("those aged %d+ at the start are taken as %[1]d", last)
	}
	return nil
}

// Len is the number of paths.
func (p *Projection) Len() int { return p.rates.Len() }

// Path is the population by age and year on the i-th path, from 0. Ages that no one in the starting
// population can have reached are missing.
func (p *Projection) Path(i int) (*surface.Population, error) {
	if i < 0 || i >= p.Len() {
		return nil, fmt.Errorf("projection: there is no path %d; choose from 0-%d", i, p.Len()-1)
	}
	r, err := p.run(i)
	if err != nil {
		return nil, err
	}
	g := surface.Grid{FirstYear: p.opts.FirstYear, LastYear: p.opts.LastYear,
		Ages: surface.Span(p.youngest, OldestAge), LastWidth: math.Inf(1)}
	counts := make([]float64, 0, g.Size())
	for j := 0; err == nil && r.year <= g.LastYear; j++ {
		for _, age := range g.Ages {
			if age < p.youngest+j {
				counts = append(counts, math.NaN())
			} else {
				counts = append(counts, r.count(age))
			}
		}
		err = r.advance()
	}
	if err != nil {
		return nil, err
	}
	population, err := surface.NewPopulation(p.Identity, g, counts)
	if err == nil {
		population.Notes = p.Notes
	}
	return population, err
}

// measure takes one number a year from every path.
func (p *Projection) measure(label string, age, lastYear int, value func(*run) float64) (*infer.Paths, error) {
	paths, err := p.paths(label, age, lastYear)
	if err != nil {
		return nil, err
	}
	err = p.each(func(i int, r *run) (err error) {
		for j := 0; err == nil && j < len(paths.Years); j++ {
			paths.Values[j][i] = value(r)
			err = r.advance()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return paths, nil
}

// paths makes room for a measure of the ages from age up. It ends when these begin to hold people whom
// the starting population lacks.
func (p *Projection) paths(label string, age, lastYear int) (*infer.Paths, error) {
	known, err := p.knownUntil(age)
	if err != nil {
		return nil, err
	}
	paths := infer.NewPaths(label, surface.Span(p.opts.FirstYear, min(known, lastYear)), p.Len())
	paths.Identity, paths.Notes = p.Identity, p.Notes
	if known < lastYear {
		paths.Notes = paths.Notes.Warn("ages from %d end in %d: after that they hold people not in the starting population",
			age, known)
	}
	return paths, nil
}

// each starts every path, and hands it to follow.
func (p *Projection) each(follow func(i int, r *run) error) error {
	return parallel.For("Projecting "+p.String(), p.Len(), func(i int) error {
		r, err := p.run(i)
		if err != nil {
			return err
		}
		return follow(i, r)
	})
}

// knownUntil is the last year in which everyone of an age or older was in the starting population.
func (p *Projection) knownUntil(age int) (int, error) {
	if age < p.youngest || age > OldestAge {
		return 0, fmt.Errorf("projection: age %d is not projected; choose from %d-%d", age, p.youngest, OldestAge)
	}
	return p.opts.FirstYear + age - p.youngest, nil
}
