package leecarter

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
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

	model      *Model
	replicates []parameters
}

// Bootstrap refits the model, by its own method, to redrawn data.
func (m *Model) Bootstrap(opts *BootstrapOptions) (*Bootstrap, error) {
	o := *cmp.Or(opts, &BootstrapOptions{})
	const most = 100_000
	if o.Replicates = cmp.Or(o.Replicates, 1000); o.Replicates < 2 || o.Replicates > most {
		return nil, fmt.Errorf("leecarter: Replicates is %d; choose from 2 to %d", o.Replicates, most)
	}
	var residuals []float64
	kind := "Poisson deaths"
	if o.Residuals || m.Method != Poisson {
		residuals, kind = slices.DeleteFunc(m.residuals(), math.IsNaN), "resampled residuals"
	}
	b := &Bootstrap{Identity: m.Identity, model: m, replicates: make([]parameters, o.Replicates),
		Notes: m.Notes.State("%d bootstrap refits to %s", o.Replicates, kind)}
	start := m.parameters()
	err := parallel.For("Lee-Carter bootstrap", o.Replicates, func(i int) (err error) {
		// Negative streams are not those of a forecast with the same seed.
		if b.replicates[i], err = estimate(m.redraw(infer.Rand(o.Seed, ^i), residuals), m.Method, &start); err != nil {
			return fmt.Errorf("leecarter: the data are too sparse to bootstrap; in replicate %d, %w", i+1, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(b.replicates, func(p parameters) bool { return !p.converged }) {
		b.Notes = b.Notes.Warn("%v: some refits did not converge; leave out or pool the ages with few deaths", m.Identity)
	}
	return b, nil
}

// redraw makes one data set: from the residuals, or without them from Poisson deaths.
func (m *Model) redraw(rng *rand.Rand, residuals []float64) *cells {
	data, p, n := *m.data, m.parameters(), len(m.A)
	data.rates, data.deaths = slices.Clone(data.rates), slices.Clone(data.deaths)
	for cell, observed := range data.rates {
		switch {
		case math.IsNaN(observed):
		case m.Method != Poisson:
			data.rates[cell] = rate(p.logRate(cell%n, cell/n) + residuals[rng.IntN(len(residuals))])
		case residuals != nil:
			expected := data.exposure[cell] * rate(p.logRate(cell%n, cell/n))
			data.deaths[cell] = deathsWithResidual(residuals[rng.IntN(len(residuals))], expected)
		case observed > 0:
			data.deaths[cell] = distuv.Poisson{Lambda: data.deaths[cell], Src: rng}.Rand()
		}
	}
	return &data
}

// deathsWithResidual inverts poisson.Residual. It is 0 for a residual too negative to attain.
func deathsWithResidual(residual, expected float64) float64 {
	if residual <= -math.Sqrt(2*expected) {
		return 0
	}
	// Solve u·ln u − u + 1 = z²/2 for u = deaths/expected, starting from its series in z.
	z := residual / math.Sqrt(expected)
	u := max(1+z+z*z/6, 1e-9)
	for step := 0; step < 50 && math.Abs(z) > 1e-3; step++ {
		log := math.Log(u)
		change := (u*log - u + 1 - z*z/2) / log
		if u = max(u-change, u/10); math.Abs(change) < 1e-8*u {
			break
		}
	}
	return u * expected
}

// Forecast is [Model.Forecast] with the paths taking the replicates in turn, each with its own a, b
// and walk. The refits hardly move the drift, so its uncertainty is still a separate option.
func (b *Bootstrap) Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error) {
	f, err := b.model.forecast(lastYear, opts, b.replicates)
	if err != nil {
		return nil, err
	}
	f.Notes = f.Notes.With(b.Notes)
	return f, nil
}

// Frame has a row for each replicate and parameter: country, sex, replicate (from 1), parameter,
// age, year and estimate.
func (b *Bootstrap) Frame() frame.Frame {
	rows := frame.NewBuilder("replicate", "parameter", "age", "year", "estimate")
	for i, p := range b.replicates {
		for at, value := range p.flat() {
			name, age, year := b.model.describe(at)
			rows.Add(i+1, name, age, year, value)
		}
	}
	return b.Tag(rows.Frame()).Noted(b.Notes)
}

// Parameters is [Model.Parameters] with the standard deviation and 95% percentile interval of the
// replicates.
func (b *Bootstrap) Parameters() frame.Frame {
	values := b.model.parameters().flat()
	draws := make([][]float64, len(values))
	for _, p := range b.replicates {
		for at, value := range p.flat() {
			draws[at] = append(draws[at], value)
		}
	}
	return b.model.estimates(func(at int) infer.Estimate {
		e := infer.FromDraws(draws[at], 0)
		e.Value = values[at]
		return e
	}).Noted(b.Notes)
}
