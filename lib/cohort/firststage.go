package cohort

import (
	"fmt"
	"math"
)

// minPriorCohorts is the fewest nearly extinct cohorts that a fit accepts. They leave the
// autoregression five degrees of freedom.
const minPriorCohorts = 10

// firstStage is what the nearly extinct cohorts say by themselves.
type firstStage struct {
	born      []int
	cells     [][]cell
	lines     []line
	effects   []float64 // g, by years past the first age
	tau2      float64
	converged bool
}

// fitFirstStage alternates between the cohorts' lines, the age effects and τ² until none moves.
func fitFirstStage(d *data, o Options) (*firstStage, error) {
	f := &firstStage{effects: make([]float64, d.lastAge-d.firstAge+1), tau2: 0.01}
	for j, cells := range d.cells {
		if born := d.first + j; born >= o.PriorFrom && d.reached(born) >= o.PriorAge && len(cells) > minSpan {
			f.born, f.cells = append(f.born, born), append(f.cells, cells)
		}
	}
	if len(f.born) < minPriorCohorts {
		from := max(d.first, o.PriorFrom)
		return nil, fmt.Errorf("cohort: %v is too short a series for a prior: %d cohorts born from %d on are observed from "+
			"age %d to %d, and it takes %d, so complete data for %d-%d; use more years, raise FirstAge or lower PriorAge",
			d.Identity, len(f.born), from, o.FirstAge, o.PriorAge, minPriorCohorts,
			from+o.FirstAge, from+o.PriorAge+minPriorCohorts-1)
	}
	f.lines = make([]line, len(f.born))
	for round := 0; round < 200 && !f.converged; round++ {
		for j, cells := range f.cells {
			f.lines[j] = f.weigh(cells).line()
		}
		change, parameters := 0.0, 2*len(f.lines)
		if !o.NoAgeEffects {
			var free int
			change, free = f.updateEffects()
			parameters += free
		}
		before := f.tau2
		f.updateVariance(parameters)
		f.converged = max(change, math.Abs(f.tau2-before)) < 1e-10
	}
	return f, nil
}

// weight is a cell's credibility: the inverse of its variance (Fay and Herriot 1979).
func (f *firstStage) weight(c cell) float64 { return 1 / (f.tau2 + c.sampling) }

// weigh sums up a cohort's log rates, net of the age effects.
func (f *firstStage) weigh(cells []cell) moments {
	var m moments
	for _, c := range cells {
		m.add(c.t, c.y-f.effects[c.t], f.weight(c))
	}
	return m
}

// updateEffects sets g to the mean residual by age and moves its linear part into the lines, which
// identifies it. It returns the largest change and the number of free effects.
func (f *firstStage) updateEffects() (change float64, free int) {
	sums, weights := make([]float64, len(f.effects)), make([]float64, len(f.effects))
	for j, cells := range f.cells {
		for _, c := range cells {
			w := f.weight(c)
			sums[c.t] += w * (c.y - f.lines[j].at(float64(c.t)))
			weights[c.t] += w
		}
	}
	var m moments
	for t, w := range weights {
		if w > 0 {
			m.add(t, sums[t]/w, w)
			free++
		}
	}
	trend := m.line()
	for t, w := range weights {
		effect := f.effects[max(t-1, 0)] // for an age that is never observed
		if w > 0 {
			effect = sums[t]/w - trend.at(float64(t))
		}
		change = max(change, math.Abs(effect-f.effects[t]))
		f.effects[t] = effect
	}
	for j := range f.lines {
		f.lines[j].level += trend.level
		f.lines[j].slope += trend.slope
	}
	return change, free - 2
}

// updateVariance takes a Newton step towards the τ² at which the weighted sum of squares equals its
// degrees of freedom. The reciprocal of that sum is concave and nearly linear in τ², so the steps
// settle quickly; without a root they settle at zero.
func (f *firstStage) updateVariance(parameters int) {
	var sum, fall float64
	freedom := -parameters
	for j, cells := range f.cells {
		freedom += len(cells)
		for _, c := range cells {
			r, w := c.y-f.effects[c.t]-f.lines[j].at(float64(c.t)), f.weight(c)
			sum += w * r * r
			fall += w * w * r * r
		}
	}
	if freedom <= 0 || fall == 0 {
		f.tau2 = 0
		return
	}
	f.tau2 = max(0, f.tau2+(sum/float64(freedom)-1)*sum/fall)
}
