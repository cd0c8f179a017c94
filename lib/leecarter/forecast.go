package leecarter

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
)

// A Forecast is simulated future death rates, from Lee-Carter or any other model. It is a
// [surface.Ensemble] whose paths are made on demand from the seed, so their number costs no memory.
type Forecast struct {
	surface.Identity
	Notes meta.Notes
	Walk  *randomwalk.Model // the walk fitted to the first period index; nil if that is an ARIMA model

	fit        *predictor.Fit
	opts       ForecastOptions
	grid       surface.Grid
	young      int       // the number of fitted ages that the paths leave out
	history    []float64 // the rates at all fitted ages, from grid.FirstYear to the last year of data
	central    *outlook
	replicates []*outlook // taken in turn by the paths
}

// Forecast simulates the rates up to lastYear, by default with k a random walk. It counts the shocks
// to k, and the error of the drift if asked; a [Bootstrap] adds the error of a, b and k.
func (m *Model) Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error) {
	return NewForecast(m.fit(), lastYear, opts)
}

// NewForecast is how the other packages of models share this one's forecasts. Call a model's own Forecast instead.
func NewForecast(fit *predictor.Fit, lastYear int, opts *ForecastOptions) (*Forecast, error) {
	return newForecast(fit, nil, lastYear, opts)
}

func newForecast(fit *predictor.Fit, replicates []predictor.Estimate, lastYear int, opts *ForecastOptions) (*Forecast, error) {
	data := fit.Data
	f := &Forecast{Identity: data.Identity, fit: fit, grid: data.Grid, opts: *cmp.Or(opts, &ForecastOptions{})}
	f.opts.Paths = cmp.Or(f.opts.Paths, 1000)
	f.grid.FirstYear, f.grid.LastYear = cmp.Or(f.opts.FirstYear, data.LastYear+1), lastYear
	err := f.opts.check(data, f.grid)
	if err == nil {
		f.central, err = newOutlook(data, fit.Estimate, f.opts, nil)
	}
	if f.replicates = []*outlook{f.central}; err == nil && replicates != nil {
		f.replicates, err = parallel.Map("Forecasting refits", replicates, func(e predictor.Estimate) (*outlook, error) {
			return newOutlook(data, e, f.opts, f.central)
		})
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", fit.Package, err)
	}
	f.young, _ = slices.BinarySearch(f.grid.Ages, f.opts.FirstAge)
	f.grid.Ages = f.grid.Ages[f.young:]
	n, bridged := len(data.Ages), fit.Bridged()
	for cell := (f.grid.FirstYear - data.FirstYear) * n; cell < len(data.Rates); cell++ {
		observed := data.Rates[cell]
		if !(observed > 0) {
			observed = bridged.Rate(bridged.Eta(cell%n, cell/n))
		}
		f.history = append(f.history, observed)
	}
	if f.central.walk != nil {
		f.Walk = f.central.walk.Walks[0]
	}
	f.Notes = f.describe().With(f.doubts(bridged))
	return f, nil
}

// Len is the number of paths.
func (f *Forecast) Len() int { return f.opts.Paths }

// Path is the rates of the i-th path, from 0. For a path that f lacks, the surface holds an error.
func (f *Forecast) Path(i int) *surface.Surface {
	if i < 0 || i >= f.Len() {
		return predictor.NoPath(f.fit.Package, i, f.Len())
	}
	return f.surface(f.course(i))
}

// Central is the rates when every index follows its expected course: the median forecast.
func (f *Forecast) Central() *surface.Surface { return f.surface(f.course(expected)) }

func (f *Forecast) surface(c course) *surface.Surface {
	return predictor.Surface(f.Identity, f.Notes, f.grid, f.rates(c, 0, len(f.grid.Ages)))
}

// horizon is the number of years after the data.
func (f *Forecast) horizon() int { return f.grid.LastYear - f.fit.Data.LastYear }

// A course is the indices on one path.
type course struct {
	*outlook
	path  int
	k     [][]float64 // in the years after the data
	gamma []float64   // of every cohort, the fitted ones first
}

// expected stands for the path without shocks.
const expected = -1

// The sources of chance besides the period indices, which are numbered from 1 after the joint walk.
const (
	cohortShocks = 1000 + iota
	misfitPicks
	ownErrors
)

// rand is the random numbers of one source of chance on a path. Each has its own, so that neither the
// horizon nor an option changes the others.
func (f *Forecast) rand(path, source int, stream uint64) *rand.Rand {
	return infer.Rand(f.opts.Seed+0x9e3779b97f4a7c15*(uint64(source)+stream<<16), path)
}

func (f *Forecast) course(path int) course {
	c := course{outlook: f.central, path: path}
	if path != expected {
		c.outlook = f.replicates[path%len(f.replicates)]
	}
	run := func(m *arima.Model, years, source int, stream uint64) []float64 {
		if path == expected {
			return m.Mean(years)
		}
		return m.Simulate(f.rand(path, source, stream), years, f.opts.DriftUncertainty)
	}
	data := f.fit.Data
	years := f.grid.LastYear - data.FirstYear - c.last
	if c.walk != nil && path == expected {
		c.k = c.walk.Mean(years)
	} else if c.walk != nil {
		c.k = c.walk.Simulate(f.rand(path, 0, 0), years, f.opts.DriftUncertainty)
	}
	for t, m := range c.series {
		if m != nil {
			c.k = append(c.k, run(m, years, t+1, c.Period[t].Stream))
		}
		c.k[t] = c.k[t][years-f.horizon():]
	}
	if c.Cohort != nil {
		cohorts := data.Years() + f.horizon() + len(data.Ages) - 1
		c.gamma = slices.Concat(c.Cohort.K, run(c.cohort, cohorts-len(c.Cohort.K), cohortShocks, 0))
	}
	return c
}

// rates is a course's rates, year by year, at the ages of the grid with an index from first to before end.
func (f *Forecast) rates(c course, first, end int) []float64 {
	data := f.fit.Data
	first, end = first+f.young, end+f.young
	n, width := len(data.Ages), end-first
	rates := make([]float64, 0, width*(f.grid.LastYear-f.grid.FirstYear+1))
	for year := range slices.Chunk(f.history, n) {
		rates = append(rates, year[first:end]...)
	}
	level, errors := c.A, f.errors(c)
	if errors.own != nil && f.fit.LevelSE != nil {
		level = slices.Clone(level)
		for i, se := range f.fit.LevelSE {
			level[i] += se * errors.own.NormFloat64()
		}
	}
	for h := range f.horizon() {
		rates = append(rates, level[first:end]...)
		row := rates[len(rates)-width:]
		for t, k := range c.k {
			floats.AddScaled(row, k[h], c.Period[t].B[first:end])
		}
		for i := first; i < end && c.gamma != nil; i++ {
			row[i-first] += c.Cohort.B[i] * c.gamma[data.Years()+h-i+n-1]
		}
		if errors.picks != nil {
			floats.Add(row, f.fit.Misfit[errors.picks.IntN(len(f.fit.Misfit))][first:end])
		}
		for i, eta := range row {
			row[i] = c.Rate(eta)
		}
		if errors.own != nil && f.opts.Noise {
			observe(errors.own, row, first, data.Year(data.Exposure, c.last))
		}
	}
	return rates
}

// chances are the random numbers of a path beyond its indices, nil where it needs none.
type chances struct{ picks, own *rand.Rand }

func (f *Forecast) errors(c course) (e chances) {
	if c.path != expected && f.fit.Misfit != nil {
		e.picks = f.rand(c.path, misfitPicks, 0)
	}
	if c.path != expected && (f.opts.Noise || f.fit.LevelSE != nil) {
		var stream uint64
		for _, letter := range f.String() {
			stream = stream*31 + uint64(letter)
		}
		e.own = f.rand(c.path, ownErrors, stream)
	}
	return e
}

// observe gives the rates from the first-th age on the mean and variance of Poisson deaths over the
// exposure. They are lognormal, so that none is zero, and fewer than one expected death counts as one.
func observe(rng *rand.Rand, rates []float64, first int, exposure []float64) {
	for i, e := range exposure {
		if z, at := rng.NormFloat64(), i-first; at >= 0 && at < len(rates) && e > 0 {
			variance := math.Log1p(1 / max(rates[at]*e, 1))
			rates[at] *= math.Exp(z*math.Sqrt(variance) - variance/2)
		}
	}
}
