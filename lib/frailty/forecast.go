package frailty

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
)

// ForecastOptions choose how the slopes go on.
type ForecastOptions struct {
	Drift   bool   // give the random walk of r its estimated drift
	NoNoise bool   // leave out the walk's shocks, for a central forecast
	Seed    uint64 // the shocks are independent of a Lee-Carter forecast's, even with the same seed
}

// A Forecast is simulated death rates up to age 144+, a [surface.Ensemble].
type Forecast struct {
	surface.Identity
	Notes meta.Notes
	Walk  *randomwalk.Model // the walk fitted to r

	young    surface.Ensemble
	opts     ForecastOptions
	grid     surface.Grid
	variance float64
	first    int       // the year in which the earliest cohort is 80
	r, m80   []float64 // as estimated and observed from first on, with gaps filled
}

// Extend keeps each path of young up to age 80, and gives every cohort its [Law] above that. A
// cohort's m80 is observed, or else the path's; its r is estimated, or else the next step of a random
// walk. Cohorts before the first, or without data, borrow from their nearest elder or the first.
// The paths must include age 80 and the year after the data.
func (s *Slopes) Extend(young surface.Ensemble, opts *ForecastOptions) (*Forecast, error) {
	if young == nil || young.Len() < 1 {
		return nil, errors.New("frailty: give at least one path of rates to extend")
	}
	path := young.Path(0)
	if err := path.Check(surface.SingleAges, surface.Periods); err != nil {
		return nil, fmt.Errorf("frailty: %w", err)
	}
	f := &Forecast{Identity: path.Identity, young: young, opts: *cmp.Or(opts, &ForecastOptions{}), grid: path.Grid(),
		variance: s.Variance, first: s.Years[0], r: fillGaps(s.R), m80: fillGaps(s.m80)}
	next := f.first + len(f.m80)
	if !(path.Rate(firstAge, next) > 0) || f.grid.Open() && slices.Max(f.grid.Ages) == firstAge {
		return nil, fmt.Errorf("frailty: the forecast (%v) needs a rate for the single age 80 in %d, the year after the data",
			path, next)
	}
	var err error
	if f.Walk, err = s.walk(f.opts.Drift); err != nil {
		return nil, err
	}
	f.grid.Ages, f.grid.LastWidth = surface.Span(f.grid.Ages[0], oldestAge), math.Inf(1)
	kind := "without"
	if f.opts.Drift {
		kind = "with"
	}
	f.Notes = path.Notes.With(s.Notes).State("gamma-frailty rates above 80; r a random walk %s drift after those aged 80 in %d",
		kind, slices.Max(s.Years))
	return f, nil
}

// fillGaps replaces each missing or zero value with the one before, or at the start the first there is.
func fillGaps(values []float64) []float64 {
	known := func(v float64) bool { return v != 0 && !math.IsNaN(v) }
	filled, latest := make([]float64, len(values)), values[max(0, slices.IndexFunc(values, known))]
	for i, v := range values {
		if known(v) {
			latest = v
		}
		filled[i] = latest
	}
	return filled
}

// Central is the forecast without shocks: r follows its mean, and the rates up to 80 their own central path if
// they have one, as a Lee-Carter forecast does, or else their first.
func (f *Forecast) Central() *Forecast {
	central := *f
	central.opts.NoNoise, central.young = true, f.young.Path(0)
	if young, ok := f.young.(interface{ Central() *surface.Surface }); ok {
		central.young = young.Central()
	}
	return &central
}

// Len is the number of paths, that of the forecast extended.
func (f *Forecast) Len() int { return f.young.Len() }

// Path is the rates of the i-th path, from 0.
func (f *Forecast) Path(i int) *surface.Surface {
	g, young := f.grid, f.young.Path(i)
	if young.Check() != nil {
		return young
	}
	n, at80 := len(g.Ages), firstAge-g.Ages[0]
	rates := make([]float64, g.Size())
	for year := g.FirstYear; year <= g.LastYear; year++ {
		young.CopyRates(rates[(year-g.FirstYear)*n:][:at80+1], year)
	}
	slopes := f.slopes(i)
	for year := g.FirstYear - (oldestAge - firstAge); year < g.LastYear; year++ {
		c := max(year-f.first, 0)
		m80 := young.Rate(firstAge, year)
		if c < len(f.m80) {
			m80 = f.m80[c]
		}
		// Law.Hazard at each age in turn, without an exponential for each.
		r := slopes[c]
		growth, oneYear := math.Exp(r), Law{M80: 1, R: r}.cumulative(1)
		baseline, cumulative := m80, 0.0
		for y := 1; y <= min(oldestAge-firstAge, g.LastYear-year); y++ {
			baseline, cumulative = baseline*growth, cumulative+baseline*oneYear
			if j := year + y - g.FirstYear; j >= 0 {
				rates[j*n+at80+y] = baseline / (1 + f.variance*cumulative)
			}
		}
	}
	s, err := surface.FromRates(f.Identity, g, rates)
	if err == nil { // otherwise a rate overflowed, and s is nil, which its Check reports
		s.Notes = f.Notes
	}
	return s
}

// slopes are one path's r, from the first cohort to that aged 80 in the last year.
func (f *Forecast) slopes(path int) []float64 {
	ahead := f.grid.LastYear - f.first + 1 - len(f.r)
	if f.opts.NoNoise {
		return slices.Concat(f.r, f.Walk.Mean(ahead))
	}
	const ownStreams = 0x66_72_61_69_6c_74_79 // "frailty"
	return slices.Concat(f.r, f.Walk.Simulate(infer.Rand(f.opts.Seed^ownStreams, path), ahead, false))
}

// Slopes is r by the year of being 80: as estimated, then as simulated.
func (f *Forecast) Slopes() *infer.Paths {
	p := infer.NewPaths("Slope r (per year of age)", surface.Span(f.first, f.grid.LastYear), f.Len())
	p.Identity, p.Notes = f.Identity, f.Notes
	for i := range f.Len() {
		for c, r := range f.slopes(i) {
			p.Values[c][i] = r
		}
	}
	return p
}

// Frame is [Forecast.Rates] of the last year.
func (f *Forecast) Frame() frame.Frame { return f.Rates(f.grid.LastYear) }

// Rates summarises the paths in some years. The columns are country, sex, year, age, mean, median,
// lower95, lower80, upper80 and upper95.
func (f *Forecast) Rates(years ...int) frame.Frame {
	g := f.grid
	if len(years) == 0 || slices.Min(years) < g.FirstYear || slices.Max(years) > g.LastYear {
		return frame.Failed(fmt.Errorf("frailty: the years %v are not forecast; choose from %d-%d", years, g.FirstYear, g.LastYear))
	}
	byAge := make([]*infer.Paths, len(g.Ages))
	for at := range byAge {
		byAge[at] = infer.NewPaths("Death rate (per year)", years, f.Len())
	}
	err := parallel.For("Death rates of "+f.String(), f.Len(), func(i int) error {
		path := f.Path(i)
		if err := path.Check(); err != nil {
			return fmt.Errorf("frailty: path %d: %w", i, err)
		}
		for at, age := range g.Ages {
			for j, year := range years {
				byAge[at].Values[j][i] = path.Rate(age, year)
			}
		}
		return nil
	})
	if err != nil {
		return frame.Failed(err)
	}
	parts := make([]frame.Frame, len(byAge))
	for at, paths := range byAge {
		parts[at] = paths.Frame().Tag("age", g.Ages[at])
	}
	columns := []string{"year", "age", "mean", "median", "lower95", "lower80", "upper80", "upper95"}
	return f.Tag(frame.Bind(parts...).Select(columns...).Sort("year", "age")).Noted(f.Notes)
}
