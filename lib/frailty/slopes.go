package frailty

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
)

// SlopeOptions choose the cohorts, named by the year in which they are 80, and the regression.
type SlopeOptions struct {
	FirstYear int // by default the first year of the data
	LastYear  int // by default 12 years before their end, so that the cohort is seen to age 92

	// Intercept frees the line of ln μ on age from passing through the rate at 80, whose noise
	// otherwise goes straight into r. Only the slope is kept.
	Intercept bool
}

// Slopes are the r of successive cohorts, with P = 1 and one σ² for all.
type Slopes struct {
	surface.Identity
	Notes    meta.Notes
	Variance float64
	Years    []int     // the year in which each cohort is 80
	R        []float64 // NaN where a cohort has too few data

	m80 []float64 // observed, from Years[0] to the last year of the data
}

// FitSlopes estimates each cohort's r by least squares: its [Individual] hazards at ages 80-98, as
// far as they are observed, give ln(μ(y)/m80) = r·y. Ages without deaths are left out.
func FitSlopes(s *surface.Surface, variance float64, opts *SlopeOptions) (*Slopes, error) {
	if err := s.Check(surface.SingleAges, surface.Periods); err != nil {
		return nil, fmt.Errorf("frailty: %w", err)
	}
	if err := checkVariance(variance); err != nil {
		return nil, err
	}
	o := *cmp.Or(opts, &SlopeOptions{})
	first, last := cmp.Or(o.FirstYear, s.FirstYear()), cmp.Or(o.LastYear, s.LastYear()-12)
	if first < s.FirstYear() || last < first || last > s.LastYear()-2 {
		return nil, fmt.Errorf("frailty: cannot follow those aged 80 in %d-%d through the data of %v for %d-%d; "+
			"give more years, or other cohorts", first, last, s.Identity, s.FirstYear(), s.LastYear())
	}
	line := "through the rate at 80"
	if o.Intercept {
		line = "with an intercept"
	}
	slopes := &Slopes{Identity: s.Identity, Variance: variance, Years: surface.Span(first, last),
		Notes: s.Notes.State("r fitted to ages 80-98 %s, with σ² = %.3g and P = 1", line, variance)}
	var lacking []int
	for _, year := range slopes.Years {
		r := math.NaN()
		if rates, err := ratesFrom80(s.Cohort(year-firstAge), lastTrusted); err == nil {
			r = slope(rates, variance, o.Intercept)
		}
		if slopes.R = append(slopes.R, r); math.IsNaN(r) {
			lacking = append(lacking, year)
		}
	}
	if len(lacking) == len(slopes.Years) {
		return nil, fmt.Errorf("frailty: no cohort of %v has deaths at 80 and at two higher ages; include ages 80-98", s.Identity)
	}
	if lacking != nil {
		slopes.Notes = slopes.Notes.Warn("%v has too few data for the r of those aged 80 in %v", s.Identity, lacking)
	}
	for year := first; year <= s.LastYear(); year++ {
		slopes.m80 = append(slopes.m80, s.Rate(firstAge, year))
	}
	return slopes, nil
}

// slope is r for rates from age 80, or NaN if fewer than three are positive.
func slope(rates []float64, variance float64, intercept bool) float64 {
	var years, logs []float64
	for y, hazard := range individual(rates, variance) {
		if hazard > 0 {
			years, logs = append(years, float64(y)), append(logs, math.Log(hazard/rates[0]))
		}
	}
	if len(years) < 3 {
		return math.NaN()
	}
	_, r := stat.LinearRegression(years, logs, nil, !intercept)
	return r
}

// Frame has the columns country, sex, cohort (the year of birth), year (of being 80) and r.
func (s *Slopes) Frame() frame.Frame {
	b := frame.NewBuilder("cohort", "year", "r")
	for i, year := range s.Years {
		b.Add(year-firstAge, year, s.R[i])
	}
	return s.Tag(b.Frame()).Noted(s.Notes).Labelled("year", "Year of reaching 80").Labelled("r", "Slope r (per year of age)")
}

// WalkTests ask what kind of random walk the slopes follow, over their C steps.
type WalkTests struct {
	surface.Identity
	Notes meta.Notes
	Steps int // C

	// T is |drift|/se, and DriftP its two-sided p-value on C − 1 degrees of freedom.
	T, DriftP float64
	// F is (SST − SSE)/(SSE/(C − 1)), with SST the squares of r about its mean and SSE those of the
	// steps. Above about 4 it favours a walk without drift over independent slopes. The two models are
	// not nested, so it has no p-value.
	F float64
}

// Tests tests the drift of the slopes and the fit of a random walk.
func (s *Slopes) Tests() (*WalkTests, error) {
	drifting, err := s.walk(true)
	if err != nil {
		return nil, err
	}
	level, err := s.walk(false)
	if err != nil {
		return nil, err
	}
	steps, known := float64(level.Steps), slices.DeleteFunc(slices.Clone(s.R), math.IsNaN)
	total, residual := stat.Variance(known, nil)*steps, level.SD*level.SD*steps
	t := math.Abs(drifting.Drift) / drifting.DriftSE
	tests := &WalkTests{Identity: s.Identity, Notes: s.Notes, Steps: level.Steps,
		T: t, DriftP: math.NaN(), F: (total - residual) / (residual / (steps - 1))}
	if !math.IsNaN(t) {
		tests.DriftP = 2 * distuv.StudentsT{Sigma: 1, Nu: steps - 1}.Survival(t)
	}
	return tests, nil
}

// Frame has one row, with the columns country, sex, steps, t, drift_p and f.
func (t *WalkTests) Frame() frame.Frame {
	b := frame.NewBuilder("steps", "t", "drift_p", "f")
	b.Add(t.Steps, t.T, t.DriftP, t.F)
	return t.Tag(b.Frame()).Noted(t.Notes)
}

func (s *Slopes) walk(drift bool) (*randomwalk.Model, error) {
	walk, err := randomwalk.Fit(s.R, &randomwalk.Options{NoDrift: !drift})
	if err != nil {
		return nil, fmt.Errorf("frailty: the slopes of %v: %w", s.Identity, err)
	}
	return walk, nil
}
