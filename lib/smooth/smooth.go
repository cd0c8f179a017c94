// Package smooth graduates death rates by penalised likelihood: P-splines and Whittaker-Henderson
// graduation, by age or by age and year, and the ungrouping of ages by the composite link model.
//
// The log rates are Bα for a basis B, and the fit minimises deviance + λ‖Δα‖², where Δ takes differences
// of neighbouring coefficients. With F the information and P = λΔᵀΔ, the effective dimension is
// trace((F + P)⁻¹F). Intervals are pointwise, from the Bayesian covariance (F + P)⁻¹, and take λ as known.
package smooth

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/surface"
)

// oldest is the age from which an open group counts as a single age, as in the HMD, and to which ages are ungrouped.
const oldest = 110

// Fit smooths the death rates of one year or cohort across single ages.
//
// Cells without deaths count. Those that are missing or have no exposure get their rates from the
// others. An open group below 110 has no middle, and keeps its observed rate. In a P-spline, age 0 has a
// coefficient of its own, so that the fall after infancy does not bend the whole curve.
func Fit(s surface.Schedule, opts *Options) (*Model, error) {
	if err := s.Check(surface.Counts, surface.SingleAges); err != nil {
		return nil, fmt.Errorf("smooth: %w%s", err, ungroupHint(s.Check(surface.Counts)))
	}
	notes, err := s.Vet()
	if err != nil {
		return nil, err
	}
	m := &Model{Result{Identity: s.Identity, Notes: notes, deaths: s.Deaths, exposure: s.Exposure,
		grid: surface.Grid{Axis: s.Axis, FirstYear: s.Year, LastYear: s.Year, Ages: s.Age, LastWidth: s.LastWidth}}}
	if err := m.smooth(*cmp.Or(opts, &Options{})); err != nil {
		return nil, fmt.Errorf("smooth: %v: %w", s, err)
	}
	return m, nil
}

// FitSurface is [Fit] across ages and years at once, with a penalty for each. It smooths wars and
// epidemics too, so leave those out of the years, or mark them missing.
func FitSurface(s *surface.Surface, opts *Options) (*SurfaceModel, error) {
	if err := s.Check(surface.Counts, surface.SingleAges); err != nil {
		return nil, fmt.Errorf("smooth: %w%s", err, ungroupHint(s.Check(surface.Counts)))
	}
	notes, err := s.Vet()
	if err != nil {
		return nil, err
	}
	g := s.Grid()
	m := &SurfaceModel{Result{Identity: s.Identity, Notes: notes, grid: g,
		deaths: make([]float64, g.Size()), exposure: make([]float64, g.Size())}}
	for j, year := range surface.Span(g.FirstYear, g.LastYear) {
		s.CopyCounts(m.deaths[j*len(g.Ages):], m.exposure[j*len(g.Ages):], year)
	}
	if err := m.smooth(*cmp.Or(opts, &Options{})); err != nil {
		return nil, fmt.Errorf("smooth: %v: %w", s.Identity, err)
	}
	return m, nil
}

// ungroupHint is the way out when counts are sound, so that only their grouping can be at fault.
func ungroupHint(unsound error) string {
	if unsound != nil {
		return ""
	}
	return "; use smooth.Ungroup"
}

func (r *Result) observed(cell int) bool { return r.exposure[cell] > 0 && r.deaths[cell] >= 0 }

// smooth fits the deaths and exposures that r holds.
func (r *Result) smooth(o Options) error {
	if err := o.check(); err != nil {
		return err
	}
	all, years := len(r.grid.Ages), r.grid.LastYear-r.grid.FirstYear+1
	ages := all
	if r.grid.Open() && r.grid.Ages[all-1] < oldest {
		ages--
		r.Notes = r.Notes.State("the open group keeps its observed rate")
	}
	deaths, exposure := make([]float64, ages*years), make([]float64, ages*years)
	observations, saturated := 0, 0.0
	for i := range deaths {
		if cell := i/ages*all + i%ages; r.observed(cell) && (o.Method != Henderson || r.deaths[cell] > 0) {
			deaths[i], exposure[i] = r.deaths[cell], r.exposure[cell]
			observations, saturated = observations+1, saturated+poisson.Saturated(deaths[i])
		}
	}
	t, err := basisFor(deaths, ages, years, r.grid.Ages[0], o)
	if err != nil {
		return err
	}
	start := slices.Repeat([]float64{math.Log(floats.Sum(deaths) / floats.Sum(exposure))}, t.size())
	p := newProblem(t, newCells(t, deaths, exposure, o.Method == Henderson), observations, t.width(), start)
	if err := r.solve(p, o, o.Method.String(), saturated); err != nil {
		return err
	}
	if left := len(deaths) - observations; left > 0 {
		r.Notes = r.Notes.State("cells without exposure or data take their rates from the others")
	}
	if o.Method == Henderson && slices.Contains(r.deaths, 0) {
		r.Notes = r.Notes.Warn("cells without deaths have no weight in the classical form, which overstates low rates; use smooth.Whittaker")
	}
	return nil
}

// basisFor checks that there are enough deaths to settle the polynomials that the penalty leaves free.
func basisFor(deaths []float64, ages, years, firstAge int, o Options) (tensor, error) {
	const mostWork = 3e8 // multiplications in one factorisation
	byAge, byYear := make([]float64, ages), make([]float64, years)
	for i, d := range deaths {
		if d > 0 {
			byAge[i%ages]++
			byYear[i/ages]++
		}
	}
	positive := func(n float64) bool { return n > 0 }
	least := o.order() + 1
	infants := o.Method == PSpline && firstAge == 0 && ages > 0 && int(byAge[0]) >= min(least, years) && floats.Count(positive, byAge) > least
	if n := floats.Count(positive, byAge); n < least {
		return tensor{}, fmt.Errorf("there are deaths at %d ages, and smoothing needs %d; give more ages, or pool years", n, least)
	}
	if n := floats.Count(positive, byYear); years > 1 && n < least {
		return tensor{}, fmt.Errorf("there are deaths in %d years, and smoothing across years needs %d; smooth each with Fit", n, least)
	}
	t := newTensor(newAxis(ages, o.Intervals, o, infants), newAxis(years, o.YearIntervals, o, false))
	if width := float64(t.width()); float64(t.size())*width*width/2 > mostWork {
		return t, fmt.Errorf("%d by %d coefficients are too many; use P-splines with fewer intervals, or fewer ages or years",
			t.age.size, t.year.size)
	}
	return t, nil
}
