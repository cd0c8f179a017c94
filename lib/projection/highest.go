package projection

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// HighestAge is the distribution of the age last birthday of the oldest person alive on 1 January
// of a year. On a path that expects N people of an age or older, their number is taken as Poisson,
// so that there is one with probability 1 − exp(−N); the paths are then averaged.
//
// The columns are country, sex, year, age, probability (that this is the highest age) and at_least.
// Ages that are surely passed are left out.
func (p *Projection) HighestAge(year int) frame.Frame {
	ages, reached, err := p.average(year, func(r *run, age int) float64 {
		const sure = 40 // 1 − exp(−40) rounds to 1
		if r.count(age) > sure {
			return 1
		}
		return -math.Expm1(-r.atLeast(age))
	})
	if err != nil {
		return frame.Failed(err)
	}
	for len(ages) > 1 && reached[1] > 1-1e-9 {
		ages, reached = ages[1:], reached[1:]
	}
	exactly := make([]float64, len(ages))
	for i := range exactly {
		if exactly[i] = reached[i]; i+1 < len(ages) {
			exactly[i] -= reached[i+1]
		}
	}
	return p.byAge(year, ages, "probability", exactly).With(frame.Column("at_least", reached)).
		Labelled("age", "Age of the oldest person (years)").Labelled("probability", "Probability")
}

// LifeSpan is, on each path, the youngest age from 100 at which fewer than one person is expected on
// 1 January: Matsukura's measure. Unlike [Projection.HighestAge] it leaves out individual luck.
func (p *Projection) LifeSpan() (*infer.Paths, error) {
	return memo.Do("projection.Projection.LifeSpan", func() (*infer.Paths, error) { return p.simulateLifeSpan() }, p)
}

func (p *Projection) simulateLifeSpan() (*infer.Paths, error) {
	from := max(100, p.youngest)
	return p.measure("Life span (years)", from, p.opts.LastYear, func(r *run) float64 {
		age := from
		for age < OldestAge && r.count(age) >= 1 {
			age++
		}
		return float64(age)
	})
}

// Outlived is the probability that someone alive at the start has passed an exact age, such as
// 122.45, by the end of each year. There is one probability for each path of the rates, and the
// overall one is their mean: the column mean of the frame, not the median.
//
// The number who pass the age is taken as Poisson. The hazard is constant within a year of age, and
// people are spread within it as that hazard leaves them. Consider [Options.SpreadOpenAge].
func (p *Projection) Outlived(age float64) (*infer.Paths, error) {
	return memo.Do("projection.Projection.Outlived", func() (*infer.Paths, error) { return p.chanceOutlived(age) }, p, age)
}

func (p *Projection) chanceOutlived(age float64) (*infer.Paths, error) {
	if !(age >= float64(p.youngest+1) && age < OldestAge) {
		return nil, fmt.Errorf("projection: cannot follow people past age %v; choose from %d to under %d",
			age, p.youngest+1, OldestAge)
	}
	whole := int(age)
	part := age - float64(whole)
	// density is the number of people per year of age at exact age x + u.
	density := func(r *run, x int, u float64) float64 {
		return r.count(x) * math.Exp(-r.rate[x]*u) / lived(r.rate[x], 1)
	}
	label := fmt.Sprintf("Probability that someone has passed age %.5g", age)
	paths, err := p.measure(label, whole-1, min(p.opts.LastYear, p.lastRated), func(r *run) float64 {
		passing := part*density(r, whole, part) + (1-part)*density(r, whole-1, 1)*math.Exp(-r.rate[whole]*part)
		if r.year == p.opts.FirstYear { // add those already past the age
			passing += r.atLeast(whole+1) + density(r, whole, part)*lived(r.rate[whole], 1-part)
		}
		return passing
	})
	if err != nil {
		return nil, err
	}
	passed := make([]float64, p.Len())
	for _, values := range paths.Values {
		for i, passing := range values {
			passed[i] += passing
			values[i] = -math.Expm1(-passed[i])
		}
	}
	return paths, nil
}

// lived is the time that one person lives within a span of years, under a constant hazard.
func lived(hazard, years float64) float64 {
	if hazard == 0 {
		return years
	}
	return -math.Expm1(-hazard*years) / hazard
}
