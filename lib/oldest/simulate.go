package oldest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
)

// Simulate draws the titleholders between two times, exactly: the first from [Process.At], each lifespan
// from the holder's law, and each successor from [Process.After]. If nobody is left alive, the title is
// vacant until somebody reaches the entry age.
func (p Process) Simulate(from, to float64, rng *rand.Rand) (Succession, error) {
	if err := p.check(); err != nil {
		return Succession{err: err}, err
	}
	if !(from < to && to-from <= 1e6) || rng == nil {
		err := fmt.Errorf("oldest: cannot simulate from %g to %g; give rising times at most a million years apart, "+
			"and random numbers from infer.Rand", from, to)
		return Succession{err: err}, err
	}
	s := Succession{Notes: meta.From(meta.Source{Name: "titleholders", Simulated: true})}
	s.Reigns, s.err = p.reigns(from, p.At(from).Rand(rng), to, rng)
	return s, s.err
}

// reigns runs the process on from a titleholder of an age at time t.
func (p Process) reigns(t, age, to float64, rng *rand.Rand) ([]Reign, error) {
	var reigns []Reign
	for {
		if age <= p.EntryAge {
			if t = p.nextEntry(t, to, rng); t >= to {
				return reigns, nil
			}
		}
		r := Reign{Start: t, StartAge: age, EndAge: law.From(p.cohort(t, age), age).Rand(rng)}
		if r.End = t + (r.EndAge - age); math.IsNaN(r.End) || len(reigns) > 1e7 {
			return nil, fmt.Errorf("oldest: the process gives no lifespan at age %g in %g; check its births and law",
				age, t)
		}
		if r.End >= to {
			r.End, r.EndAge, r.Living = to, age+to-t, true
			return append(reigns, r), nil
		}
		reigns = append(reigns, r)
		t, age = r.End, p.After(r.End, r.EndAge).Rand(rng)
	}
}

// nextEntry draws the first time after t at which somebody reaches the entry age, or to if that is sooner.
func (p Process) nextEntry(t, to float64, rng *rand.Rand) float64 {
	n := rng.ExpFloat64()
	excess := func(end float64) float64 { return numeric.Integrate(p.Births, t, end) - n }
	for width := 1.0; ; width *= 2 {
		end := min(t+width, to)
		if above := excess(end); !(above < 0) {
			return numeric.Root(excess, t, end, -n, above, 1e-9)
		}
		if end == to {
			return to
		}
	}
}
