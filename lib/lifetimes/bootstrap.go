package lifetimes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
)

// mostDraws keeps a slip of the finger from exhausting memory.
const mostDraws = 10_000_000

// Bootstrap refits the model to new ages at death, drawn from the fitted law within each person's own
// windows. If any record is censored it resamples people instead, because a list does not say when
// those who died would have been censored.
func (m *Model) Bootstrap(opts *infer.BootstrapOptions) (*infer.Sample, error) {
	return memo.Do("lifetimes.Model.Bootstrap", func() (*infer.Sample, error) { return m.bootstrap(opts) }, m, opts)
}

func (m *Model) bootstrap(opts *infer.BootstrapOptions) (*infer.Sample, error) {
	if opts != nil && opts.Replicates > mostDraws {
		return nil, fmt.Errorf("lifetimes: Replicates is %d; choose at most %d", opts.Replicates, mostDraws)
	}
	replicate, how := m.redraw, "parametric bootstrap, with every person's windows held fixed"
	if m.sample.censored() > 0 {
		how = "bootstrap by resampling people, since some are censored"
		replicate = func(rng *rand.Rand) ([]float64, error) { return m.refit(infer.Resample(rng, m.sample.people)) }
	} else if p, ok := m.plateau(); ok {
		replicate = p.replicate
	}
	s, err := infer.Bootstrap(m.Names, replicate, opts)
	if err != nil {
		return nil, err
	}
	s.Notes = m.Notes.State("%s", how).With(s.Notes)
	return s, nil
}

func (m *Model) redraw(rng *rand.Rand) ([]float64, error) {
	people, t := slices.Clone(m.sample.people), newTail(m.Law, m.Threshold)
	for i, e := range people {
		people[i].age = t.unrank(rng.Float64(), e.windows)
	}
	return m.refit(people)
}

func (m *Model) refit(people []excess) ([]float64, error) {
	again, err := m.sample.with(people).fit(m.Family, m.level, m.Values)
	if err != nil {
		return nil, err
	}
	return again.Values, nil
}

// plateau is the shortcut for a model whose one parameter is a constant hazard.
func (m *Model) plateau() (*plateau, bool) {
	if len(m.Values) != 1 || m.Free != 1 {
		return nil, false
	}
	for _, rate := range []float64{m.Values[0], m.Values[0] / math.E} {
		if e, ok := m.Family.Law(m.Threshold, []float64{rate}).(law.Exponential); !ok || e.Rate != rate {
			return nil, false
		}
	}
	lower, upper := m.Problem().Parameters[0].Bounds()
	if lower != 0 || !math.IsInf(upper, 1) {
		return nil, false
	}
	return newPlateau(m)
}
