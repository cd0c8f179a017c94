package leecarter

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/internal/predictor"
)

// Forecasts and bootstraps are the same for every model, and are described in package ensemble.
type (
	// A Forecast is simulated future death rates.
	Forecast = ensemble.Forecast
	// ForecastOptions choose how k goes on.
	ForecastOptions = ensemble.ForecastOptions
	// A JumpOff says which rates of the last fitted year a forecast starts from.
	JumpOff = ensemble.JumpOff
	// A Bootstrap is a model refitted to many redrawn data sets.
	Bootstrap = ensemble.Bootstrap
	// BootstrapOptions choose how the data are redrawn.
	BootstrapOptions = ensemble.BootstrapOptions
)

// A forecast starts from the fitted rates (Lee and Carter) or the observed ones (Lee and Miller).
const (
	FromFitted   = ensemble.FromFitted
	FromObserved = ensemble.FromObserved
)

// Forecast simulates the rates up to lastYear, by default with k a random walk. It counts the shocks
// to k, and the error of the drift if asked; a [Bootstrap] adds the error of a, b and k.
func (m *Model) Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error) {
	return ensemble.NewForecast(m.fit(), lastYear, opts)
}

// Bootstrap refits the model, by its own method, to redrawn data.
func (m *Model) Bootstrap(opts *BootstrapOptions) (*Bootstrap, error) {
	o, fit, start := *cmp.Or(opts, &BootstrapOptions{}), m.fit(), m.parameters()
	o.Residuals = o.Residuals || m.Method != Poisson
	fitted := fit.Rates()
	return ensemble.NewBootstrap(fit, m.residuals(), func(rng *rand.Rand, residuals []float64) (predictor.Estimate, error) {
		p, err := estimate(m.redraw(rng, fitted, residuals), m.Method, &start)
		return p.estimate(), err
	}, &o)
}

// redraw makes one data set. An SVD fit gets new log rates.
func (m *Model) redraw(rng *rand.Rand, fitted, residuals []float64) *predictor.Cells {
	if m.Method == Poisson {
		return m.data.Redraw(rng, fitted, residuals)
	}
	data, p, n := *m.data, m.parameters(), len(m.A)
	data.Rates = slices.Clone(data.Rates)
	for cell, observed := range data.Rates {
		if predictor.Known(observed) {
			data.Rates[cell] = predictor.Exp(p.logRate(cell%n, cell/n) + residuals[rng.IntN(len(residuals))])
		}
	}
	return &data
}
