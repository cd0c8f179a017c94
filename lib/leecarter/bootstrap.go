package leecarter

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// BootstrapOptions choose how the data are redrawn.
type BootstrapOptions struct {
	Replicates int // 1,000 by default
	Seed       uint64

	// Residuals resamples the model's residuals (Koissi, Shapiro and Högnäs 2006), which allows for
	// overdispersion. By default deaths are Poisson about the observed ones (Brouhns, Denuit and Van
	// Keilegom 2005). An SVD fit always resamples its residuals.
	Residuals bool
}

// A Bootstrap is a model refitted to many redrawn data sets.
type Bootstrap struct {
	surface.Identity
	Notes meta.Notes

	fit        *predictor.Fit
	replicates []predictor.Estimate
}

// Bootstrap refits the model, by its own method, to redrawn data.
func (m *Model) Bootstrap(opts *BootstrapOptions) (*Bootstrap, error) {
	return memo.Do("leecarter.Model.Bootstrap", func() (*Bootstrap, error) { return m.bootstrap(opts) }, m, opts)
}

func (m *Model) bootstrap(opts *BootstrapOptions) (*Bootstrap, error) {
	o, fit, start := *cmp.Or(opts, &BootstrapOptions{}), m.fit(), m.parameters()
	o.Residuals = o.Residuals || m.Method != Poisson
	fitted := fit.Rates()
	return NewBootstrap(fit, m.residuals(), func(rng *rand.Rand, residuals []float64) (predictor.Estimate, error) {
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

// NewBootstrap is how the other packages of models share this one's bootstrap.
// Call a model's own Bootstrap instead.
func NewBootstrap(fit *predictor.Fit, residuals []float64, refit predictor.Refit, opts *BootstrapOptions) (*Bootstrap, error) {
	o := *cmp.Or(opts, &BootstrapOptions{})
	const most = 100_000
	if o.Replicates = cmp.Or(o.Replicates, 1000); o.Replicates < 2 || o.Replicates > most {
		return nil, fmt.Errorf("%s: Replicates is %d; choose from 2 to %d", fit.Package, o.Replicates, most)
	}
	kind := "resampled residuals"
	if residuals = slices.DeleteFunc(residuals, math.IsNaN); !o.Residuals {
		residuals, kind = nil, "Poisson deaths"
	}
	b := &Bootstrap{Identity: fit.Data.Identity, fit: fit, replicates: make([]predictor.Estimate, o.Replicates),
		Notes: fit.Notes.State("%d bootstrap refits to %s", o.Replicates, kind)}
	err := parallel.For("Bootstrap", o.Replicates, func(i int) (err error) {
		// Negative streams are not those of a forecast with the same seed.
		if b.replicates[i], err = refit(infer.Rand(o.Seed, ^i), residuals); err != nil {
			return fmt.Errorf("%s: the data are too sparse to bootstrap; in replicate %d, %w", fit.Package, i+1, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(b.replicates, func(e predictor.Estimate) bool { return !e.Converged }) {
		b.Notes = b.Notes.Warn("%v: some refits did not converge; leave out or pool the ages with few deaths", b.Identity)
	}
	return b, nil
}

// Forecast is the model's forecast with the paths taking the replicates in turn, each with its own
// parameters and time series. The refits hardly move a drift, so its uncertainty is still a separate option.
func (b *Bootstrap) Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error) {
	f, err := newForecast(b.fit, b.replicates, lastYear, opts)
	if err != nil {
		return nil, err
	}
	f.Notes = f.Notes.With(b.Notes)
	return f, nil
}

// Frame has a row for each replicate and parameter: country, sex, replicate (from 1), parameter,
// age, year, cohort if the model has one, and estimate.
func (b *Bootstrap) Frame() frame.Frame {
	const place = "place"
	places := make([]float64, len(b.fit.Flat()))
	for at := range places {
		places[at] = float64(at)
	}
	names := b.fit.Table([]string{place}, places)
	kept, _ := names.Floats(place) // the column is there
	var rows, numbers []int
	var estimates []float64
	for i := range b.replicates {
		flat := b.replicates[i].Flat()
		for row, at := range kept {
			rows, numbers, estimates = append(rows, row), append(numbers, i+1), append(estimates, flat[int(at)])
		}
	}
	names = names.Drop(place)
	all := frame.From(names.Subset(rows)).With(frame.Column("replicate", numbers), frame.Column("estimate", estimates))
	return b.Tag(all.Select(slices.Concat([]string{"replicate"}, names.Names(), []string{"estimate"})...)).Noted(b.Notes)
}

// Parameters is the model's table of parameters with the standard deviation and 95% percentile
// interval of the replicates.
func (b *Bootstrap) Parameters() frame.Frame {
	draws := make([][]float64, len(b.fit.Flat()))
	for i := range b.replicates {
		for at, value := range b.replicates[i].Flat() {
			draws[at] = append(draws[at], value)
		}
	}
	return b.fit.Estimates(func(at int, _ float64) infer.Estimate { return infer.FromDraws(draws[at], 0) }).Noted(b.Notes)
}
