package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/mix"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// EntrantOptions say what an [Entrant] is fitted to, and how it is forecast.
type EntrantOptions struct {
	FirstAge, LastAge int // LastAge is 99 by default; Kannisto's law closes the rates above it
	Years             int // the number of years up to the origin; by default all

	// Forecast has 200 Paths by default. The backtest sets its Seed and FirstYear.
	Forecast ensemble.ForecastOptions
}

// Entrant makes a forecaster of any model of death rates, given its function of fitting, such as
// leecarter.Fit or gapc.M7().Fit, which is called with nil options. The target is read off each path as
// it is off the data. If it needs a population, that of the origin is projected under the path.
func Entrant[O any, M ensemble.Model](name string, fit func(*surface.Surface, *O) (M, error), target Target, opts *EntrantOptions) Forecaster {
	o := *cmp.Or(opts, &EntrantOptions{})
	return Forecaster{Name: name, Forecast: func(past Data, lastYear int, seed uint64) (*infer.Paths, error) {
		if fit == nil || target.Observe == nil || o.Years < 0 {
			return nil, errors.New("backtest: an entrant needs a function of fitting, a target with Observe, and Years that are not negative")
		}
		data := past.Mortality.Ages(o.FirstAge, cmp.Or(o.LastAge, 99))
		if o.Years > 0 {
			data = data.Since(data.LastYear() - o.Years + 1)
		}
		model, err := fit(data, nil)
		if err != nil {
			return nil, err
		}
		forecast := o.Forecast
		forecast.Paths, forecast.Seed, forecast.FirstYear = cmp.Or(forecast.Paths, 200), seed, 0
		rates, err := model.Forecast(lastYear, &forecast)
		if err != nil {
			return nil, err
		}
		return readOff(target, rates, past, lastYear)
	}}
}

// readOff observes a target on every path of rates, in the years after the past.
func readOff(target Target, rates *ensemble.Forecast, past Data, lastYear int) (*infer.Paths, error) {
	first := past.Mortality.LastYear() + 1
	paths := infer.NewPaths(target.Label, surface.Span(first, lastYear), rates.Len())
	paths.Identity, paths.Notes = rates.Identity, rates.Notes
	var projected *projection.Projection
	var err error
	if past.Population != nil && math.IsNaN(target.Observe(Data{Mortality: rates.Path(0)}, lastYear)) {
		if projected, err = projection.New(past.Population, rates, &projection.Options{FirstYear: first, Closing: lifetable.Kannisto}); err != nil {
			return nil, err
		}
	}
	for i := range rates.Len() {
		future := Data{Mortality: rates.Path(i)}
		if projected != nil {
			if future.Population, err = projected.Path(i); err != nil {
				return nil, err
			}
		}
		for j, year := range paths.Years {
			if paths.Values[j][i] = target.Observe(future, year); math.IsNaN(paths.Values[j][i]) {
				return nil, fmt.Errorf("backtest: the rates of %v give no %s in %d; check FirstAge and LastAge", future.Mortality, target.Label, year)
			}
		}
	}
	return paths, nil
}

// Average is the forecaster whose paths come from the members in proportion to their weights, as those
// of ensemble.Average do. Nil weights are equal.
func Average(name string, weights []float64, members ...Forecaster) Forecaster {
	shares, bad := mix.Shares(weights, len(members))
	return Forecaster{Name: name, Forecast: func(past Data, lastYear int, seed uint64) (*infer.Paths, error) {
		if bad != nil {
			return nil, fmt.Errorf("backtest: %w", bad)
		}
		forecasts, n := make([]*infer.Paths, len(members)), 100*len(members)
		years := surface.Span(past.Mortality.LastYear()+1, lastYear)
		for i, member := range members {
			if shares[i] == 0 {
				continue
			}
			p, err := member.Forecast(past, lastYear, seed)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", member.Name, err)
			} else if p == nil || len(p.At(lastYear)) == 0 {
				return nil, fmt.Errorf("%s: the forecast for %d is missing", member.Name, lastYear)
			}
			years = slices.DeleteFunc(years, func(year int) bool { return len(p.At(year)) == 0 })
			forecasts[i], n = p, max(n, len(p.At(lastYear)))
		}
		owners, average := mix.Deal(shares, n), infer.NewPaths(name, years, n)
		average.Identity, average.Label = past.Mortality.Identity, forecasts[owners[0]].Label
		taken := make([]int, len(members))
		for path, owner := range owners {
			p := forecasts[owner]
			if taken[owner] == 0 {
				average.Notes = average.Notes.With(p.Notes)
			}
			for j, year := range years {
				values := p.At(year)
				average.Values[j][path] = values[taken[owner]%len(values)]
			}
			taken[owner]++
		}
		return average, nil
	}}
}
