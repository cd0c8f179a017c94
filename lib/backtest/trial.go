package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A trial is one population at one origin.
type trial struct {
	Data
	id       surface.Identity
	origin   int
	first    int       // the year of horizon 1
	observed []float64 // from that year on
	scores   []score
}

// runTrials runs each trial, and gathers the scores of those that did not fail.
func runTrials(trials []*trial, target Target, run func(*trial) error) (*Result, error) {
	errs := make([]error, len(trials))
	_ = parallel.For("Backtest", len(trials), func(i int) error { // each keeps its own error
		trials[i].id = trials[i].Mortality.Identity
		errs[i] = run(trials[i])
		return nil
	})
	result := &Result{Notes: meta.Notes{}.State("scores are on the scale of %s", target.Label)}
	var failure error
	for i, t := range trials {
		if result.Notes = result.Notes.With(t.Mortality.Notes); t.Population != nil {
			result.Notes = result.Notes.With(t.Population.Notes)
		}
		if errs[i] != nil {
			err := fmt.Errorf("%v at origin %d: %w", t.id, t.origin, errs[i])
			failure, result.Notes = cmp.Or(failure, err), result.Notes.Warn("left out %v", err)
			continue
		}
		result.scores = append(result.scores, t.scores...)
	}
	if len(result.scores) == 0 {
		return nil, fmt.Errorf("backtest: %w", cmp.Or(failure, errNothingObserved))
	}
	return result, nil
}

var errNothingObserved = errors.New("nothing was observed after the origins; choose earlier ones")

// observe reads the target in some years from the first, and reports whether the data show any.
func (t *trial) observe(target Target, first, years int) bool {
	t.first = first
	for h := range years {
		t.observed = append(t.observed, target.Observe(t.Data, first+h))
	}
	for len(t.observed) > 0 && math.IsNaN(t.observed[len(t.observed)-1]) {
		t.observed = t.observed[:len(t.observed)-1]
	}
	return len(t.observed) > 0
}

// last is the last year observed.
func (t *trial) last() int { return t.first + len(t.observed) - 1 }

// forecast hands each forecaster's paths to use.
func (t *trial) forecast(past Data, forecasters []Forecaster, lastYear int, seed uint64, use func(string, *infer.Paths) error) error {
	for _, f := range forecasters {
		paths, err := f.Forecast(past, lastYear, t.seed(seed))
		if err == nil {
			err = use(f.Name, cmp.Or(paths, &infer.Paths{}))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return nil
}

// judge scores a method's draws for each year observed.
func (t *trial) judge(method string, target Target, draws func(year int) []float64) error {
	for h, y := range t.observed {
		if math.IsNaN(y) {
			continue
		}
		s := score{method: method, Identity: t.id, origin: t.origin, year: t.first + h, horizon: h + 1}
		if !s.judge(draws(s.year), y, target) {
			return fmt.Errorf("the forecast for %d is missing or not finite", s.year)
		}
		t.scores = append(t.scores, s)
	}
	return nil
}

// seed depends on the population and origin, not on which others are in the run.
func (t *trial) seed(base uint64) uint64 {
	for _, letter := range t.id.String() {
		base = base*31 + uint64(letter)
	}
	return infer.Rand(base, t.origin).Uint64()
}
