package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// RealTime scores forecasts of the people of an age or older without hindsight. Each population's counts must
// be of an older release than its deaths and exposures, which then show what followed.
//
// A forecaster starts from the last year of the counts, and gets [Data.AsCounted]. The mean of its paths on one
// 1 January and the next is scored, in logarithms, against that year's exposure. The two are not quite the same
// thing, so each path is scaled by their ratio in the years 15 to 6 before the start, with that ratio's scatter.
// Horizon 1 is the year that begins with the last count. The Origins of opts are not used.
func RealTime(populations []Data, age int, forecasters []Forecaster, opts *Options) (*Result, error) {
	o := *cmp.Or(opts, &Options{})
	if err := check(populations, forecasters); err != nil {
		return nil, err
	}
	target := Target{Label: fmt.Sprintf("ln(years lived at ages %d+)", age), Scale: LogCount, Observe: func(d Data, year int) float64 {
		lived := d.Mortality.Exposure(age, year)
		for _, older := range d.Mortality.Grid().Ages {
			if older > age {
				lived += d.Mortality.Exposure(older, year)
			}
		}
		return lived
	}}
	var trials []*trial
	for _, d := range populations {
		if d.Population == nil || !d.Mortality.HasCounts() {
			return nil, fmt.Errorf("backtest: a real-time test of %v needs its population, deaths and exposures", d.Mortality.Identity)
		}
		trials = append(trials, &trial{Data: d, origin: d.Population.Grid().LastYear - 1})
	}
	result, err := runTrials(trials, target, func(t *trial) error {
		start := t.origin + 1
		if !t.observe(target, start, cmp.Or(o.Horizon, 15)) {
			return nil
		}
		var ratios []float64
		for year := start - 15; year <= start-6; year++ {
			mean := (t.Population.AtLeast(age, year) + t.Population.AtLeast(age, year+1)) / 2
			ratios = append(ratios, LogCount(target.Observe(t.Data, year))-LogCount(mean))
		}
		ratio, scatter := stat.MeanStdDev(ratios, nil)
		past, err := t.AsCounted()
		if err != nil {
			return err
		}
		return t.forecast(past, forecasters, t.last()+1, o.Seed, func(method string, paths *infer.Paths) error {
			return t.judge(method, target, func(year int) []float64 {
				rng, from, lived := infer.Rand(^t.seed(o.Seed), year), paths.At(year), []float64{}
				for i, to := range paths.At(year + 1) {
					n := t.Population.AtLeast(age, year) // for paths that begin a year after the count
					if from != nil {
						n = from[i]
					}
					lived = append(lived, (n+to)/2*math.Exp(ratio+scatter*rng.NormFloat64()))
				}
				return lived
			})
		})
	})
	if errors.Is(err, errNothingObserved) {
		return nil, ErrNoLaterRelease
	}
	return result, err
}

// ErrNoLaterRelease is the error of [RealTime] when the exposures go no further than the counts.
var ErrNoLaterRelease = errors.New("backtest: no exposures follow the last counts; give population files of an older release")

// AsCounted ends the rates where the counts end, and makes each exposure the mean of the counts on two
// successive 1 Januaries. The rates then know nothing of a later release but its deaths, which are seldom revised.
func (d Data) AsCounted() (Data, error) {
	if d.Population == nil {
		return d, errors.New("backtest: give a population to take the exposures from")
	}
	counted := d.Population.Grid()
	rates := d.Mortality.Years(counted.FirstYear, counted.LastYear-1)
	if err := rates.Check(surface.Counts, surface.SingleAges); err != nil {
		return d, fmt.Errorf("backtest: %w", err)
	}
	g := rates.Grid()
	deaths, exposure := make([]float64, 0, g.Size()), make([]float64, 0, g.Size())
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			died, lived := rates.Deaths(age, year), (d.Population.Count(age, year)+d.Population.Count(age, year+1))/2
			if lived == 0 {
				died = 0
			}
			deaths, exposure = append(deaths, died), append(exposure, lived)
		}
	}
	recounted, err := surface.New(rates.Identity, g, deaths, exposure)
	if err != nil {
		return d, err
	}
	recounted.Notes = rates.Notes
	return Data{recounted, d.Population}, nil
}
