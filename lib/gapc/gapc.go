// Package gapc fits the generalised age-period-cohort family of mortality models,
//
//	η(x,t) = a(x) + Σ bᵢ(x)·kᵢ(t) + b₀(x)·γ(t − x),
//
// by maximum likelihood. A [Structure] says which terms there are: [CBD], [APC], [M7], [Plat] and the
// rest, or one of your own. Forecasts and bootstraps are those of package ensemble, as Lee-Carter's are.
//
// References: Cairns et al. (2009), North American Actuarial Journal 13, 1-35; Hunt and Villegas
// (2015), Insurance: Mathematics and Economics 64, 186-202.
package gapc

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/predictor"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Link says what η is.
type Link int

const (
	// Log is η = ln m, with deaths Poisson about exposure·m.
	Log Link = iota
	// Logit is η = logit q, with deaths binomial among exposure + deaths/2 people. Results are still
	// rates, m = q/(1 − q/2), from which a life table gives q back.
	Logit
)

// String is "log" or "logit".
func (l Link) String() string {
	if l == Logit {
		return "logit"
	}
	return "log"
}

// Options choose how to fit.
type Options struct {
	Link Link // Log by default

	// Clip is the number of cohorts left out at each end, where they have few cells. By default it is
	// 3 for a model with a cohort effect and 0 for one without. −1 keeps them all.
	Clip int

	// Omit, if it is set, leaves out the cells for which it is true.
	Omit func(age, year int) bool
}

// A Model is a fitted member of the family. An index is NaN in a year or cohort that was not fitted.
type Model struct {
	surface.Identity
	Notes meta.Notes
	Name  string
	Link  Link

	Ages, Years []int
	A           []float64   // by age; nil if the structure has none
	B, K        [][]float64 // for each period term, by age and by year; the known loadings come first
	Cohorts     []int       // nil without a cohort effect
	Gamma       []float64   // by cohort

	// The statistics compare only between fits with one link and the same cells: see [Compare].
	// LogLik includes its constant, with fractional deaths unrounded.
	Deviance, LogLik, AIC, BIC float64
	Dispersion                 float64 // the deviance per degree of freedom
	Cells, Free                int     // the numbers of cells fitted and of free parameters

	// Converged is false, with a warning, if the search found no maximum.
	Converged bool

	design *design
	data   *predictor.Cells // all that were observed
	fitted *predictor.Cells // less those left out
}

// Fit estimates a model on every age and year of s. Select them first, as in s.Since(1961).Ages(55, 89).
// A cohort effect and the logit link need single years of age.
func Fit(s *surface.Surface, st Structure, opts *Options) (*Model, error) {
	return memo.Do("gapc.Fit", func() (*Model, error) { return fitStructure(s, st, opts) }, s, st, opts)
}

func fitStructure(s *surface.Surface, st Structure, opts *Options) (*Model, error) {
	return fit(s, st, *cmp.Or(opts, &Options{}), st.Cohort != nil)
}

// fit leaves out the cells that a model with a cohort effect must, if byCohort is set.
func fit(s *surface.Surface, st Structure, o Options, byCohort bool) (*Model, error) {
	if o.Link != Log && o.Link != Logit {
		return nil, fmt.Errorf("gapc: Link %d is unknown; choose Log or Logit", int(o.Link))
	}
	needs := []surface.Need{surface.Counts}
	if byCohort || o.Clip > 0 || o.Link == Logit {
		needs = append(needs, surface.SingleAges)
	}
	data, err := predictor.Read(s, needs...)
	if err != nil {
		return nil, fmt.Errorf("gapc: %w", err)
	}
	m := &Model{Identity: s.Identity, Name: st.String(), Link: o.Link, data: data,
		Ages: slices.Clone(data.Ages), Years: surface.Span(data.FirstYear, data.LastYear)}
	m.Notes = s.Notes.State("%s with the %v link, %d-%d", m.Name, o.Link, data.FirstYear, data.LastYear).With(data.Gaps())
	m.leaveOut(o, byCohort)
	var e predictor.Estimate
	var p *problem
	if m.design, err = newDesign(st, m.fitted, o.Link); err == nil {
		if p, err = newProblem(m.design, m.fitted); err == nil {
			e, err = p.solve()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("gapc: %s cannot be fitted to %v: %w", m.Name, s.Identity, err)
	}
	m.A, m.Converged = e.A, e.Converged
	for _, t := range e.Period {
		m.B, m.K = append(m.B, t.B), append(m.K, t.K)
	}
	if e.Cohort != nil {
		m.Gamma, m.Cohorts = e.Cohort.K, surface.Span(data.FirstYear-slices.Max(m.Ages), data.LastYear-m.Ages[0])
	}
	m.score(p, &e)
	m.diagnose(p)
	return m, nil
}

// leaveOut sets the cells to fit. A cohort without deaths has no finite effect, so it goes too.
func (m *Model) leaveOut(o Options, byCohort bool) {
	data, omitted := m.data.Clone(), 0
	m.fitted = data
	for cell := range data.Rates {
		if o.Omit != nil && o.Omit(data.Place(cell)) {
			data.Omit(cell)
			omitted++
		}
	}
	if omitted > 0 {
		m.Notes = m.Notes.State("%d cells omitted by choice", omitted)
	}
	if byCohort {
		o.Clip = cmp.Or(o.Clip, 3)
	} else if o.Clip <= 0 {
		return
	}
	n := len(data.Ages)
	deaths, exposure := byCohorts(data, data.Deaths), byCohorts(data, data.Exposure)
	var exposed, barren []int
	for c, e := range exposure {
		if e > 0 {
			exposed = append(exposed, c)
		}
	}
	keep := make([]bool, len(deaths))
	for place, c := range exposed {
		if keep[c] = place >= o.Clip && place < len(exposed)-o.Clip; keep[c] && byCohort && deaths[c] == 0 {
			keep[c], barren = false, append(barren, data.FirstYear-data.Ages[n-1]+c)
		}
	}
	for cell := range data.Rates {
		if !keep[cohortOf(cell, n)] {
			data.Omit(cell)
		}
	}
	if o.Clip > 0 {
		m.Notes = m.Notes.State("cohort = year − age, the first and last %d left out", o.Clip)
	}
	if barren != nil {
		m.Notes = m.Notes.Warn("%v: the cohorts of %s have no deaths, and are left out", m.Identity, predictor.List(barren))
	}
}

// cohortOf is the place of a cell's cohort, on a grid of n ages.
func cohortOf(cell, n int) int { return cell/n - cell%n + n - 1 }

// byCohorts sums values along the diagonals.
func byCohorts(data *predictor.Cells, values []float64) []float64 {
	n := len(data.Ages)
	sums := make([]float64, data.Years()+n-1)
	for cell, v := range values {
		sums[cohortOf(cell, n)] += v
	}
	return sums
}

func (m *Model) score(p *problem, e *predictor.Estimate) {
	m.Deviance, m.Cells, m.Free = p.evaluate(e), p.cells, p.free()
	m.LogLik = p.saturated() - m.Deviance/2
	m.AIC, m.BIC = 2*float64(m.Free)-2*m.LogLik, math.Log(float64(m.Cells))*float64(m.Free)-2*m.LogLik
	if m.Dispersion = math.NaN(); m.Cells > m.Free {
		m.Dispersion = m.Deviance / float64(m.Cells-m.Free)
	}
}

// diagnose warns of what makes a fit untrustworthy.
func (m *Model) diagnose(p *problem) {
	switch {
	case !m.Converged && m.design.ridged():
		m.Notes = m.Notes.Warn("%v: %s did not converge: the trend runs off between k and the cohort effect, so neither "+
			"they nor a forecast can be trusted; use HuntVillegas, or set NoCohortTrend", m.Identity, m.Name)
	case !m.Converged:
		m.Notes = m.Notes.Warn("%v: %s did not converge; leave out or pool the ages with few deaths, or fit fewer terms", m.Identity, m.Name)
	case p.runaway < m.Deviance-1e-3:
		m.Notes = m.Notes.Warn("%v: the maximum of %s is only local: the deviance falls by %.3g more where the trend runs off "+
			"between k and the cohort effect; HuntVillegas is stable", m.Identity, m.Name, m.Deviance-p.runaway)
	}
	if m.Link != Logit {
		return
	}
	if high := m.fitted.Where(m.fitted.Observed(), func(rate float64) bool { return rate > 2 }); high != nil {
		m.Notes = m.Notes.Warn("%v: q is taken as 1 where the rate is above 2, at %s", m.Identity, predictor.List(high))
	}
}

func (m *Model) fit() *predictor.Fit {
	return predictor.Fit{Estimate: m.design.estimate(m.A, m.B, m.K, m.Gamma), Data: m.data}.With("gapc", m.Identity, m.Notes)
}

// problem is the likelihood again, evaluated at the estimates.
func (m *Model) problem() *problem {
	p, _ := newProblem(m.design, m.fitted) // Fit has made it once
	p.evaluate(&m.fit().Estimate)
	return p
}

// Fitted is the surface of fitted rates. They are missing for the cohorts left out of a cohort effect.
func (m *Model) Fitted() *surface.Surface { return m.fit().Fitted() }

// Frame has a row for each cell: country, sex, year, age, age_width, the observed mx and the fitted.
func (m *Model) Frame() frame.Frame { return m.fit().Frame() }

// Parameters has the columns country, sex, parameter, age, year, cohort if there is such an effect,
// estimate, se, lower and upper. The parameters are a, b, k and gamma, with b and k numbered if there
// are several terms. Standard errors come from the Fisher information under the constraints, and take
// no account of [Model.Dispersion]; for those that do, see [Model.Bootstrap].
func (m *Model) Parameters() frame.Frame {
	fit := m.fit()
	return fit.Parameters(fit.StandardErrors(m.problem().weight, m.design.trends))
}

// Residuals has the columns country, sex, year, age, age_width, cohort and residual: the deviance
// residuals, not scaled by the dispersion, and missing in the cells left out.
func (m *Model) Residuals() frame.Frame {
	p := m.problem()
	residuals := slices.Repeat([]float64{math.NaN()}, len(p.size))
	for cell, size := range p.size {
		if size > 0 {
			residuals[cell] = math.Copysign(math.Sqrt(max(p.deviance[cell], 0)), p.excess[cell])
		}
	}
	return m.fit().Residuals(residuals, "Deviance residual")
}

// Forecast simulates the rates up to lastYear. By default the period indices are a multivariate
// random walk with drift, and the cohort effect is ARIMA(1,1,0) with drift, which also supplies the
// youngest cohorts that were left out. An absurd forecast earns a warning.
func (m *Model) Forecast(lastYear int, opts *ensemble.ForecastOptions) (*ensemble.Forecast, error) {
	return leecarter.NewForecast(m.fit(), lastYear, opts)
}

// Bootstrap refits the model to redrawn deaths. Under either link these are Poisson, or have
// resampled Poisson residuals.
func (m *Model) Bootstrap(opts *ensemble.BootstrapOptions) (*ensemble.Bootstrap, error) {
	return memo.Do("gapc.Model.Bootstrap", func() (*ensemble.Bootstrap, error) { return m.bootstrap(opts) }, m, opts)
}

func (m *Model) bootstrap(opts *ensemble.BootstrapOptions) (*ensemble.Bootstrap, error) {
	if !m.Converged {
		return nil, fmt.Errorf("gapc: %s did not converge for %v, so it cannot be bootstrapped; see its warning", m.Name, m.Identity)
	}
	fit := m.fit()
	fitted, residuals := fit.Rates(), []float64(nil)
	for cell, exposure := range m.fitted.Exposure {
		if exposure > 0 {
			residuals = append(residuals, poisson.Residual(m.fitted.Deaths[cell], exposure*fitted[cell]))
		}
	}
	return leecarter.NewBootstrap(fit, residuals, func(rng *rand.Rand, residuals []float64) (predictor.Estimate, error) {
		p, err := newProblem(m.design, m.fitted.Redraw(rng, fitted, residuals))
		if err != nil {
			return predictor.Estimate{}, err
		}
		e, _ := p.maximise(fit.Estimate, m.design.trends, mostSteps)
		return e, p.normalise(&e)
	}, opts)
}
