package leecarter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
)

// A JumpOff says which rates of the last fitted year T a forecast starts from:
// ln m(x,t) = ln m(x,T) + b(x)·(k(t) − k(T)).
type JumpOff int

const (
	// FromFitted starts from the fitted rates (Lee and Carter). They are smooth, but the forecast
	// begins with a jump.
	FromFitted JumpOff = iota
	// FromObserved starts from the observed rates (Lee and Miller), and keeps their noise. Where one
	// is zero or missing, the fitted rate stands in.
	FromObserved
)

// ForecastOptions choose how k goes on.
type ForecastOptions struct {
	JumpOff          JumpOff // FromFitted by default
	NoDrift          bool    // a random walk without drift
	DriftUncertainty bool    // draw each path's drift from its sampling distribution
	Paths            int     // 1,000 by default
	Seed             uint64

	// FirstAge leaves the younger ages out of the paths, which saves time and changes nothing else.
	FirstAge int

	// FirstYear is the first year of every path, by default the one after the data. Set it earlier
	// to follow cohorts that are already under way: years up to the jump-off then hold the observed
	// rates, or the fitted rate where a cell is zero or missing.
	FirstYear int
}

// A Forecast is simulated future death rates. It is a [surface.Ensemble] whose paths are made on
// demand from the seed, so their number costs no memory.
type Forecast struct {
	surface.Identity
	Notes meta.Notes
	Walk  *randomwalk.Model // the walk fitted to k

	opts       ForecastOptions
	grid       surface.Grid
	origin     int       // the last year of data
	history    []float64 // the rates from grid.FirstYear to origin
	central    trend
	replicates []trend // taken in turn by the paths
}

// A trend is one estimate of the model, set to go on: ln m = level + b·k.
type trend struct {
	level, b []float64
	walk     *randomwalk.Model
}

const (
	longestHorizon = 1000
	mostPaths      = 10_000_000
)

// Forecast simulates the rates up to lastYear, with k a random walk. It counts the shocks to k, and
// the error of the drift if asked; [Bootstrap.Forecast] adds the error of a, b and k.
func (m *Model) Forecast(lastYear int, opts *ForecastOptions) (*Forecast, error) {
	return m.forecast(lastYear, opts, []parameters{m.parameters()})
}

func (m *Model) forecast(lastYear int, opts *ForecastOptions, replicates []parameters) (*Forecast, error) {
	f := &Forecast{Identity: m.Identity, grid: m.data.Grid, origin: m.data.LastYear}
	if opts != nil {
		f.opts = *opts
	}
	f.opts.Paths = cmp.Or(f.opts.Paths, 1000)
	f.grid.FirstYear, f.grid.LastYear = cmp.Or(f.opts.FirstYear, f.origin+1), lastYear
	if err := f.check(m.data.FirstYear); err != nil {
		return nil, err
	}
	young, _ := slices.BinarySearch(f.grid.Ages, f.opts.FirstAge)
	f.grid.Ages = f.grid.Ages[young:]
	n, fitted := len(m.A), m.parameters()
	for cell := (f.grid.FirstYear - m.data.FirstYear) * n; cell < len(m.data.rates); cell++ {
		observed := m.data.rates[cell]
		if !(observed > 0) {
			observed = rate(fitted.logRate(cell%n, cell/n))
		}
		if cell%n >= young {
			f.history = append(f.history, observed)
		}
	}
	for _, p := range append([]parameters{fitted}, replicates...) {
		t, err := newTrend(m.data, p, f.opts)
		if err != nil {
			return nil, fmt.Errorf("leecarter: k of %v cannot be forecast: %w", m.Identity, err)
		}
		t.level, t.b = t.level[young:], t.b[young:]
		f.replicates = append(f.replicates, t)
	}
	f.central, f.replicates = f.replicates[0], f.replicates[1:]
	f.Walk, f.Notes = f.central.walk, f.describe(m)
	return f, nil
}

func (f *Forecast) check(firstFitted int) error {
	switch g := f.grid; {
	case g.LastYear <= f.origin || g.LastYear > f.origin+longestHorizon:
		return fmt.Errorf("leecarter: cannot forecast to %d from data that end in %d; give a calendar year from %d to %d",
			g.LastYear, f.origin, f.origin+1, f.origin+longestHorizon)
	case g.FirstYear < firstFitted || g.FirstYear > f.origin+1:
		return fmt.Errorf("leecarter: FirstYear is %d; choose from %d-%d", g.FirstYear, firstFitted, f.origin+1)
	case f.opts.FirstAge > slices.Max(g.Ages):
		return fmt.Errorf("leecarter: FirstAge is %d; choose at most %d", f.opts.FirstAge, slices.Max(g.Ages))
	case f.opts.Paths < 0 || f.opts.Paths > mostPaths:
		return fmt.Errorf("leecarter: Paths is %d; choose from 1 to %d", f.opts.Paths, mostPaths)
	case f.opts.JumpOff != FromFitted && f.opts.JumpOff != FromObserved:
		return fmt.Errorf("leecarter: JumpOff %d is unknown; choose FromFitted or FromObserved", f.opts.JumpOff)
	}
	return nil
}

func newTrend(data *cells, p parameters, opts ForecastOptions) (trend, error) {
	walk, err := randomwalk.Fit(p.k, &randomwalk.Options{NoDrift: opts.NoDrift})
	if err != nil {
		return trend{}, err
	}
	t := trend{level: slices.Clone(p.a), b: slices.Clone(p.b), walk: walk}
	for i, observed := range data.year(data.rates, len(p.k)-1) {
		if opts.JumpOff == FromObserved && observed > 0 {
			t.level[i] = math.Log(observed) - p.b[i]*walk.Last
		}
	}
	return t, nil
}

// describe states the conventions of f.
func (f *Forecast) describe(m *Model) meta.Notes {
	walk := "with drift, taken as known"
	if f.opts.NoDrift {
		walk = "without drift"
	} else if f.opts.DriftUncertainty {
		walk = "with drift, its uncertainty included"
	}
	start := [...]string{FromFitted: "fitted", FromObserved: "observed"}[f.opts.JumpOff]
	notes := m.Notes.State("k a random walk %s; jump-off from the %s rates of %d", walk, start, f.origin)
	if f.history != nil {
		notes = notes.State("rates to %d as observed, or as fitted where zero or missing", f.origin)
	}
	var unobserved []int
	for i, observed := range m.data.year(m.data.rates, len(m.K)-1) {
		if f.opts.JumpOff == FromObserved && !(observed > 0) {
			unobserved = append(unobserved, m.Ages[i])
		}
	}
	if unobserved != nil {
		notes = notes.Warn("%v has no deaths at age %s in %d, so the forecast starts from the fitted rate there",
			f.Identity, list(unobserved), f.origin)
	}
	return notes
}

// Len is the number of paths.
func (f *Forecast) Len() int { return f.opts.Paths }

// Path is the rates of the i-th path, from 0.
func (f *Forecast) Path(i int) *surface.Surface { return f.rates(f.simulate(i)) }

// Central is the rates when k follows its drift without shocks: the median forecast.
func (f *Forecast) Central() *surface.Surface {
	return f.rates(f.central, f.central.walk.Mean(f.grid.LastYear-f.origin))
}

func (f *Forecast) trend(path int) trend { return f.replicates[uint(path)%uint(len(f.replicates))] }

func (f *Forecast) simulate(path int) (trend, []float64) {
	t := f.trend(path)
	return t, t.walk.Simulate(infer.Rand(f.opts.Seed, path), f.grid.LastYear-f.origin, f.opts.DriftUncertainty)
}

func (f *Forecast) rates(t trend, index []float64) *surface.Surface {
	rates := append(make([]float64, 0, f.grid.Size()), f.history...)
	for _, k := range index {
		for i, b := range t.b {
			rates = append(rates, rate(t.level[i]+b*k))
		}
	}
	return newSurface(f.Identity, f.Notes, f.grid, rates)
}

// Index is the simulated k in the years after the data, on the scale of [Model.K].
func (f *Forecast) Index() *infer.Paths {
	p := infer.NewPaths("Mortality index k", surface.Span(f.origin+1, f.grid.LastYear), f.Len())
	p.Identity, p.Notes = f.Identity, f.Notes
	for path := range f.Len() {
		_, index := f.simulate(path)
		for h, k := range index {
			p.Values[h][path] = k
		}
	}
	return p
}

// Rate is the simulated death rate at one age, in the years after the data.
func (f *Forecast) Rate(age int) (*infer.Paths, error) {
	i := slices.Index(f.grid.Ages, age)
	if i < 0 {
		return nil, fmt.Errorf("leecarter: no age group starts at %d; choose from %d-%d",
			age, f.grid.Ages[0], slices.Max(f.grid.Ages))
	}
	p := f.Index()
	p.Label = fmt.Sprintf("Death rate at age %d (per year)", age)
	for _, values := range p.Values {
		f.toRates(i, values)
	}
	return p, nil
}

// toRates turns every path's k in one year into its rate at the i-th age.
func (f *Forecast) toRates(i int, values []float64) {
	for path, k := range values {
		t := f.trend(path)
		values[path] = rate(t.level[i] + t.b[i]*k)
	}
}

// Frame has a row for each year and age: country, sex, year, age, age_width, the central mx, and
// lower95, lower80, upper80 and upper95 from the paths. For the paths themselves see
// [Forecast.Path], and the Draws of [Forecast.Rate] and [Forecast.Index].
func (f *Forecast) Frame() frame.Frame {
	levels := []float64{0.025, 0.1, 0.9, 0.975}
	bounds := make([][]float64, len(levels))
	for q := range bounds {
		bounds[q] = slices.Clone(f.history)
	}
	for _, index := range f.Index().Values {
		// With one b, a rate is monotone in k, so the quantiles of k give those of every age.
		ofIndex := infer.Quantiles(index, levels...)
		for i := range f.grid.Ages {
			var values []float64
			if len(f.replicates) == 1 {
				values = slices.Clone(ofIndex)
				f.toRates(i, values)
				slices.Sort(values)
			} else {
				values = slices.Clone(index)
				f.toRates(i, values)
				values = infer.Quantiles(values, levels...)
			}
			for q, v := range values {
				bounds[q] = append(bounds[q], v)
			}
		}
	}
	return f.Central().Frame().With(frame.Column("lower95", bounds[0]), frame.Column("lower80", bounds[1]),
		frame.Column("upper80", bounds[2]), frame.Column("upper95", bounds[3]))
}
