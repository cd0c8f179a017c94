// Package ensemble names what the forecasts of leecarter, gapc, functional and coherent have in common,
// and takes the weighted [Average] of any simulated rates.
//
// A forecast carries a model's indices forward as time series. It is a surface.Ensemble, so life
// tables, annuities, projections and backtests take it as it is, whichever model made it. The types
// are defined and described in package leecarter, whose API promises them.
package ensemble

import "github.com/lexis/lexis/lib/leecarter"

// A Model is any fit, or bootstrap of one, that can be forecast.
type Model interface {
	Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error)
}

// The forecasts and bootstraps of every model.
type (
	// A Forecast is simulated future death rates.
	Forecast = leecarter.Forecast
	// ForecastOptions choose how a model's indices go on.
	ForecastOptions = leecarter.ForecastOptions
	// A Trend is the years that count when the period indices are forecast.
	Trend = leecarter.Trend
	// A Bootstrap is a model refitted to many redrawn data sets.
	Bootstrap = leecarter.Bootstrap
	// BootstrapOptions choose how the data are redrawn.
	BootstrapOptions = leecarter.BootstrapOptions
)

// A forecast starts from the fitted rates of the last year, or from the observed ones.
const (
	FromFitted   = leecarter.FromFitted
	FromObserved = leecarter.FromObserved
)
