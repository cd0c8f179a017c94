package leecarter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/predictor"
)

// score fills in the statistics of the fit.
func (m *Model) score(p parameters) {
	data, n, years := m.data, len(m.A), m.data.Observed()
	if p.logs == nil {
		p.logs = logRates(data)
	}
	if p.expected == nil && data.Deaths != nil {
		p.expected = newSearch(data, p).expected
	}
	var misfit, spread, deviance, observed float64
	counts, sums, trend := make([]float64, n), make([]float64, n), make([]float64, n)
	for _, j := range years {
		floats.ScaleTo(trend, p.k[j], p.b)
		for i, log := range data.Year(p.logs, j) {
			cell, residual := j*n+i, 0.0
			if centred := log - p.a[i]; predictor.Known(log) {
				residual = centred - trend[i]
				counts[i]++
				sums[i] += centred
				misfit, spread = misfit+residual*residual, spread+centred*centred
			} else if math.IsNaN(data.Rates[cell]) {
				continue
			}
			if observed++; data.Deaths != nil {
				deviance += data.Deaths[cell]*(residual-1) + p.expected[cell]
			}
		}
	}
	for i, sum := range sums {
		spread -= sum * sum / counts[i]
	}
	m.Deviance, m.LogLik, m.Explained = math.NaN(), math.NaN(), 1-misfit/spread
	if data.Deaths != nil {
		m.Deviance = max(2*deviance, 0)
		m.LogLik = poisson.SaturatedSum(data.Deaths) - m.Deviance/2
	}
	free := float64(2*n + len(years) - 2)
	m.AIC, m.BIC = 2*free-2*m.LogLik, math.Log(observed)*free-2*m.LogLik
	if m.Dispersion = math.NaN(); observed > free {
		m.Dispersion = m.Deviance / (observed - free)
	}
}

// diagnose warns of what makes a fit untrustworthy.
func (m *Model) diagnose(p parameters) {
	m.Notes = m.Notes.With(m.data.Gaps())
	if !p.converged {
		m.Notes = m.Notes.Warn("%v: the Lee-Carter fit did not converge; leave out or pool the ages with few deaths", m.Identity)
	}
	if sparse := m.sparseAges(p.expected); sparse != nil {
		m.Notes = m.Notes.Warn("%v: the fit is degenerate at age %s, where the data cannot determine b, "+
			"and that distorts the scale of b and k; choose other Ages, or pool the oldest with OpenAt", m.Identity, predictor.List(sparse))
	}
	if floats.Norm(m.B, 1) > 2 {
		m.Notes = m.Notes.Warn("%v: b changes sign so much that the ages share no trend; a forecast will pull them apart",
			m.Identity)
	}
}

// sparseAges are the ages at which the standard error of b, given k, exceeds the median size of b.
func (m *Model) sparseAges(expected []float64) (ages []int) {
	if m.Method != Poisson {
		return nil
	}
	sizes := slices.Clone(m.B)
	for i, b := range sizes {
		sizes[i] = math.Abs(b)
	}
	typical := infer.Quantiles(sizes, 0.5)[0]
	sums := newAgeSums(len(m.Ages))
	for _, j := range m.data.Observed() {
		sums.add(m.K[j], m.data.Year(m.data.Deaths, j), m.data.Year(expected, j))
	}
	for i, age := range m.Ages {
		if sums.slopeInformation(i)*typical*typical < 1 {
			ages = append(ages, age)
		}
	}
	return ages
}

// residuals are the deviance residuals of a Poisson fit, and otherwise ln(observed/fitted).
// They are NaN in cells without data.
func (m *Model) residuals() []float64 {
	if m.Method != Poisson {
		return m.fit().LogResiduals()
	}
	residuals := m.fit().Rates()
	for cell, fitted := range residuals {
		if residuals[cell] = math.NaN(); predictor.Known(m.data.Rates[cell]) {
			residuals[cell] = poisson.Residual(m.data.Deaths[cell], m.data.Exposure[cell]*fitted)
		}
	}
	return residuals
}

// Parameters has the columns country, sex, parameter (a, b or k), age, year, estimate, se, lower
// and upper. A Poisson fit has standard errors from its Fisher information under the two
// constraints, which take no account of [Model.Dispersion]. For those that do, and for an SVD fit,
// see [Model.Bootstrap].
func (m *Model) Parameters() frame.Frame {
	fit := m.fit()
	if m.Method != Poisson {
		return fit.Parameters(nil)
	}
	expected := fit.Rates()
	floats.Mul(expected, m.data.Exposure)
	return fit.Parameters(fit.StandardErrors(expected, nil))
}

// Frame has a row for each cell: country, sex, year, age, age_width, the observed mx and the fitted.
func (m *Model) Frame() frame.Frame { return m.fit().Frame() }

// Residuals has the columns country, sex, year, age, age_width, cohort and residual, ready for
// chart.Heat(model.Residuals(), "year", "age", "residual"). For a Poisson fit these are deviance
// residuals, not scaled by the dispersion; for an SVD fit, ln(observed/fitted). Diagonal streaks
// are cohort effects, which the model lacks.
func (m *Model) Residuals() frame.Frame {
	if m.Method != Poisson {
		return m.fit().LogResidualFrame()
	}
	return m.fit().Residuals(m.residuals(), "Deviance residual")
}
