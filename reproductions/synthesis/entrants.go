package synthesis

import (
	"math"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
)

// paths is the number of paths of every entrant.
const paths = 200

// Entrants are the forecasters of centenarians that we backtest:
//
//   - lexis: package centenarian;
//   - matsukura: the paper's method, as [matsukura.Forecast] reads it;
//   - lee-carter: a Poisson fit to ages 75-99 of the last 40 years, with drift uncertainty, closed with Kannisto's law;
//   - cohort-gompertz: McCarthy and Wang's model, with its age effects and residual noise;
//   - naive: a random walk with uncertain drift in the log count of the last 20 years.
func Entrants() []backtest.Forecaster {
	return []backtest.Forecaster{
		{Name: "lexis", Forecast: ours}, {Name: "matsukura", Forecast: frailty}, {Name: "lee-carter", Forecast: leeCarter},
		{Name: "cohort-gompertz", Forecast: cohortGompertz}, {Name: "naive", Forecast: naive},
	}
}

func ours(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	return centenarian.Forecast(past.Population, lastYear, &centenarian.Options{Paths: paths, Seed: seed})
}

func frailty(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	outlook, err := matsukura.Forecast(past.Mortality, past.Population, lastYear,
		&matsukura.Options{Paths: paths, Seed: seed, FirstAge: youngest(past, lastYear)})
	if err != nil {
		return nil, err
	}
	return outlook.AtLeast(100)
}

// youngest is an age, at most 80, below which nobody can be 100 by lastYear.
func youngest(past backtest.Data, lastYear int) int {
	return min(80, 100-(lastYear-past.Mortality.LastYear()))
}

func leeCarter(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	model, err := leecarter.Fit(past.Mortality.Since(past.Mortality.LastYear()-39).Ages(75, 99), nil)
	if err != nil {
		return nil, err
	}
	rates, err := model.Forecast(lastYear, &leecarter.ForecastOptions{DriftUncertainty: true, Paths: paths, Seed: seed})
	if err != nil {
		return nil, err
	}
	return centenarians(past.Population, rates, lifetable.Kannisto)
}

// cohortGompertz fits from 50, as the paper does. A series too short to follow enough cohorts from 50 to 90
// is fitted from 65.
func cohortGompertz(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	model, err := cohort.Fit(past.Mortality, &cohort.Options{Seed: seed})
	if err != nil {
		if model, err = cohort.Fit(past.Mortality, &cohort.Options{FirstAge: 65, Seed: seed}); err != nil {
			return nil, err
		}
	}
	rates, err := model.Rates(past.Mortality.LastYear()+1, lastYear, &cohort.RatesOptions{Noise: true, Paths: paths})
	if err != nil {
		return nil, err
	}
	return centenarians(past.Population, rates, nil)
}

func centenarians(start *surface.Population, rates surface.Ensemble, closing lifetable.Closing) (*infer.Paths, error) {
	projected, err := projection.New(start, rates, &projection.Options{Closing: closing})
	if err != nil {
		return nil, err
	}
	return projected.AtLeast(100)
}

func naive(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	target, now := backtest.Count(100), past.Population.Grid().LastYear
	var logs []float64
	for year := now - 20; year <= now; year++ {
		logs = append(logs, target.Scale(target.Observe(past, year)))
	}
	walk, err := randomwalk.Fit(logs, nil)
	if err != nil {
		return nil, err
	}
	counts := infer.NewPaths("People aged 100 and over", surface.Span(now+1, lastYear), paths)
	for i := range paths {
		for j, v := range walk.Simulate(infer.Rand(seed, i), lastYear-now, true) {
			counts.Values[j][i] = math.Exp(v)
		}
	}
	return counts, nil
}
