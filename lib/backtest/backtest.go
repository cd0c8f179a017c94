// Package backtest scores forecasters against what happened next.
//
// At each origin a forecaster gets a copy of the data that ends there, and its paths are compared
// with the later data. The past is the past as it is known today: the HMD revises old-age populations
// and exposures with later deaths, so every forecaster starts from better counts than it would have had.
package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Data are what is known of one population.
type Data struct {
	Mortality  *surface.Surface
	Population *surface.Population // nil if neither the target nor a forecaster needs it
}

// until copies the rates up to the end of a year, and the population up to the next 1 January.
func (d Data) until(origin int) (past Data, err error) {
	past.Mortality = d.Mortality.Until(origin)
	if d.Population != nil {
		past.Population, err = d.Population.Until(origin + 1)
	}
	return past, cmp.Or(past.Mortality.Check(), err)
}

// A Forecaster is a method with a name.
type Forecaster struct {
	Name string
	// Forecast gives paths of the target up to lastYear, from the past alone. It may be called from
	// several goroutines. All forecasters get the same seed for one population and origin.
	Forecast func(past Data, lastYear int, seed uint64) (*infer.Paths, error)
}

// Options change [Run].
type Options struct {
	Origins []int // the last calendar years of data; nil means every fifth of the last 30, going back
	Horizon int   // the most years ahead; 0 means 15
	Seed    uint64
}

// Run scores every forecaster on every population at every origin. Horizon 1 is the first year in which
// the past does not show the target. Where one forecaster fails, that population and origin are left out
// for all, with a warning, so that all are scored on the same cases.
func Run(populations []Data, target Target, forecasters []Forecaster, opts *Options) (*Result, error) {
	o := *cmp.Or(opts, &Options{})
	o.Horizon = cmp.Or(o.Horizon, 15)
	if len(populations) == 0 || len(forecasters) == 0 || target.Observe == nil || o.Horizon < 1 ||
		slices.ContainsFunc(forecasters, func(f Forecaster) bool { return f.Forecast == nil }) {
		return nil, errors.New("backtest: give populations, a target with Observe, forecasters with Forecast, and a positive horizon")
	}
	result := &Result{Notes: meta.Notes{}.State("scores are on the scale of %s", target.Label)}
	var trials []*trial
	for _, d := range populations {
		if err := d.Mortality.Check(surface.Periods); err != nil {
			return nil, fmt.Errorf("backtest: %w", err)
		}
		if result.Notes = result.Notes.With(d.Mortality.Notes); d.Population != nil {
			result.Notes = result.Notes.With(d.Population.Notes)
		}
		for _, origin := range o.origins(d.Mortality.LastYear()) {
			trials = append(trials, &trial{Data: d, origin: origin})
		}
	}
	// A trial keeps its own error.
	_ = parallel.For("Backtest", len(trials), func(i int) error {
		trials[i].err = trials[i].run(target, forecasters, o)
		return nil
	})
	var failure error
	for _, t := range trials {
		if t.err != nil {
			err := fmt.Errorf("%v at origin %d: %w", t.Mortality.Identity, t.origin, t.err)
			failure, result.Notes = cmp.Or(failure, err), result.Notes.Warn("left out %v", err)
			continue
		}
		result.scores = append(result.scores, t.scores...)
	}
	if len(result.scores) == 0 {
		return nil, fmt.Errorf("backtest: %w", cmp.Or(failure, errors.New("nothing was observed after the origins; choose earlier ones")))
	}
	return result, nil
}

func (o Options) origins(lastYear int) []int {
	if o.Origins != nil {
		return o.Origins
	}
	var origins []int
	for origin := lastYear - 30; origin < lastYear; origin += 5 {
		origins = append(origins, origin)
	}
	return origins
}

// A trial is one population at one origin.
type trial struct {
	Data
	origin int
	scores []score
	err    error
}

func (t *trial) run(target Target, forecasters []Forecaster, o Options) error {
	past, err := t.until(t.origin)
	if err != nil {
		return err
	}
	known := t.origin
	if !math.IsNaN(target.Observe(past, known+1)) {
		known++
	}
	observed := make([]float64, o.Horizon)
	for h := range observed {
		observed[h] = target.Observe(t.Data, known+h+1)
	}
	for len(observed) > 0 && math.IsNaN(observed[len(observed)-1]) {
		observed = observed[:len(observed)-1]
	}
	if len(observed) == 0 {
		return nil
	}
	for _, f := range forecasters {
		paths, err := f.Forecast(past, known+len(observed), t.seed(o.Seed))
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		for h, y := range observed {
			if math.IsNaN(y) {
				continue
			}
			s := score{method: f.Name, Identity: t.Mortality.Identity, origin: t.origin, year: known + h + 1, horizon: h + 1}
			if paths == nil || !s.judge(paths.At(s.year), y, target) {
				return fmt.Errorf("%s: the forecast for %d is missing or not finite", f.Name, s.year)
			}
			t.scores = append(t.scores, s)
		}
	}
	return nil
}

// seed depends on the population and origin, not on which others are in the run.
func (t *trial) seed(base uint64) uint64 {
	for _, letter := range t.Mortality.Identity.String() {
		base = base*31 + uint64(letter)
	}
	return infer.Rand(base, t.origin).Uint64()
}
