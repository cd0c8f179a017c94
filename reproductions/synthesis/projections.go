package synthesis

import (
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/zuo"
)

// An outlook is what a projection is wanted for: the people of an age or older, up to a year.
type outlook struct {
	lastYear, age, paths int
	seed                 uint64
}

// A projector carries a population forward by one model, from the end of its data.
type projector func(past backtest.Data, o outlook) (*projection.Projection, error)

// extreme reports whether the ages within the open group, 110+, matter.
func (o outlook) extreme() bool { return o.age >= 110 }

// youngest is an age, at most 80, below which nobody can be old enough in time.
func (o outlook) youngest(past backtest.Data) int {
	return max(min(80, o.age-1-(o.lastYear-past.Mortality.LastYear())), 0)
}

func frailtyProjection(past backtest.Data, o outlook) (*projection.Projection, error) {
	forecast, err := matsukura.Forecast(past.Mortality, past.Population, o.lastYear,
		&matsukura.Options{Paths: o.paths, Seed: o.seed, FirstAge: o.youngest(past), SpreadOpenAge: o.extreme()})
	if err != nil {
		return nil, err
	}
	return forecast.Projection, nil
}

func leeCarterProjection(past backtest.Data, o outlook) (*projection.Projection, error) {
	model, err := leecarter.Fit(past.Mortality.Since(past.Mortality.LastYear()-39).Ages(min(75, o.youngest(past)), 99), nil)
	if err != nil {
		return nil, err
	}
	rates, err := model.Forecast(o.lastYear, &leecarter.ForecastOptions{DriftUncertainty: true, Paths: o.paths, Seed: o.seed})
	if err != nil {
		return nil, err
	}
	if o.extreme() { // over 35 years a small country's stray paths cannot be closed
		return projection.New(past.Population, rates.Central(), &projection.Options{Closing: lifetable.Kannisto, SpreadOpenAge: true})
	}
	return projection.New(past.Population, rates, &projection.Options{Closing: lifetable.Kannisto})
}

// cohortProjection fits from 50, as the paper does. A series too short to follow enough cohorts from 50 to 90
// is fitted from 65. For the record it takes the bare Gompertz lines up to their plateau, as the paper does too.
func cohortProjection(past backtest.Data, o outlook) (*projection.Projection, error) {
	model, err := cohort.Fit(past.Mortality, &cohort.Options{Draws: o.paths, Seed: o.seed})
	if err != nil {
		if model, err = cohort.Fit(past.Mortality, &cohort.Options{FirstAge: 65, Draws: o.paths, Seed: o.seed}); err != nil {
			return nil, err
		}
	}
	opts := &cohort.RatesOptions{Noise: true}
	if o.extreme() {
		opts = &cohort.RatesOptions{Bare: true, OpenAge: 125}
	}
	rates, err := model.Rates(min(past.Mortality.LastYear()+1, past.Population.Grid().LastYear), o.lastYear, opts)
	if err != nil {
		return nil, err
	}
	return projection.New(past.Population, rates, &projection.Options{SpreadOpenAge: o.extreme()})
}

// frontProjection is our own extrapolation, for Zuo et al. make no forecast: the rates of the last five years
// before the pandemic move to older ages at the speed of A90.
func frontProjection(past backtest.Data, o outlook) (*projection.Projection, error) {
	last := min(past.Mortality.LastYear(), 2019)
	tables, err := lifetable.Period(past.Mortality.Years(zuo.FirstYear, last).Ages(zuo.BaseAge, 110), nil)
	if err != nil {
		return nil, err
	}
	f, err := front.New(tables, zuo.BaseAge, nil)
	if err != nil {
		return nil, err
	}
	recent, err := lifetable.Kannisto(past.Mortality.Years(last-4, last).Pooled())
	if err != nil {
		return nil, err
	}
	rates, err := projection.Shifting(recent, last-2, f.Age(90).Speed().Value, past.Population.Grid().LastYear, o.lastYear)
	if err != nil {
		return nil, err
	}
	return projection.New(past.Population, rates, &projection.Options{SpreadOpenAge: true})
}
