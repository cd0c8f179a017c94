// Package backtest scores forecasters against what happened next.
//
// At each origin a forecaster gets a copy of the data that ends there, and its paths are compared
// with the later data. The past is the past as it is known today: the HMD revises old-age populations
// and exposures with later deaths, so every forecaster starts from better counts than it would have had.
// [RealTime] is free of that hindsight, and [Score] judges forecasts that were made elsewhere.
package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// Data are what is known of one population.
type Data struct {
	Mortality  *surface.Surface
	Population *surface.Population // nil if neither the target nor a forecaster needs it
}

// Until copies the rates up to the end of a year, and the population up to the next 1 January.
func (d Data) Until(origin int) (past Data, err error) {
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
	if target.Observe == nil || o.Horizon < 1 {
		return nil, errors.New("backtest: give a target with Observe, and a positive horizon")
	}
	if err := check(populations, forecasters); err != nil {
		return nil, err
	}
	var trials []*trial
	for _, d := range populations {
		for _, origin := range o.origins(d.Mortality.LastYear()) {
			trials = append(trials, &trial{Data: d, origin: origin})
		}
	}
	return runTrials(trials, target, func(t *trial) error {
		past, err := t.Until(t.origin)
		if err != nil {
			return err
		}
		first := t.origin + 1
		if !math.IsNaN(target.Observe(past, first)) {
			first++
		}
		if !t.observe(target, first, o.Horizon) {
			return nil
		}
		return t.forecast(past, forecasters, t.last(), o.Seed, func(method string, paths *infer.Paths) error {
			return t.judge(method, target, paths.At)
		})
	})
}

func check(populations []Data, forecasters []Forecaster) error {
	if len(populations) == 0 || len(forecasters) == 0 || slices.ContainsFunc(forecasters, func(f Forecaster) bool { return f.Forecast == nil }) {
		return errors.New("backtest: give populations, and forecasters with Forecast")
	}
	for _, d := range populations {
		if err := d.Mortality.Check(surface.Periods); err != nil {
			return fmt.Errorf("backtest: %w", err)
		}
	}
	return nil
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
