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

// size counts the cells with data and the free parameters.
func (m *Model) size() (observed, free float64) {
	known := func(values []float64) float64 {
		return float64(floats.Count(func(v float64) bool { return !math.IsNaN(v) }, values))
	}
	return known(m.data.Rates), 2*float64(len(m.A)) + known(m.K) - 2
}

// score fills in the statistics of the fit.
func (m *Model) score() {
	data, p := m.data, m.parameters()
	var misfit, spread float64
	for i := range m.A {
		var count, mean, squares float64
		for j := range m.K {
			cell := j*len(m.A) + i
			if data.Rates[cell] > 0 {
				observed := math.Log(data.Rates[cell])
				misfit += (observed - p.logRate(i, j)) * (observed - p.logRate(i, j))
				count++
				step := observed - mean
				mean += step / count
				squares += step * (observed - mean)
			}
			if data.Deaths != nil && data.Exposure[cell] > 0 {
				deaths, expected := data.Deaths[cell], data.Exposure[cell]*predictor.Exp(p.logRate(i, j))
				deviance := poisson.Deviance(deaths, expected)
				m.LogLik += poisson.Saturated(deaths) - deviance/2
				m.Deviance += deviance
			}
		}
		spread += squares
	}
	if data.Deaths == nil {
		m.LogLik, m.Deviance = math.NaN(), math.NaN()
	}
	observed, free := m.size()
	m.Explained = 1 - misfit/spread
	m.AIC, m.BIC = 2*free-2*m.LogLik, math.Log(observed)*free-2*m.LogLik
	if m.Dispersion = math.NaN(); observed > free {
		m.Dispersion = m.Deviance / (observed - free)
	}
}

// diagnose warns of what makes a fit untrustworthy.
func (m *Model) diagnose(converged bool) {
	m.Notes = m.Notes.With(m.data.Gaps())
	if !converged {
		m.Notes = m.Notes.Warn("%v: the Lee-Carter fit did not converge; leave out or pool the ages with few deaths", m.Identity)
	}
	if sparse := m.sparseAges(); sparse != nil {
		m.Notes = m.Notes.Warn("%v: the fit is degenerate at age %s, where the data cannot determine b, "+
			"and that distorts the scale of b and k; choose other Ages, or pool the oldest with OpenAt", m.Identity, predictor.List(sparse))
	}
	if floats.Norm(m.B, 1) > 2 {
		m.Notes = m.Notes.Warn("%v: b changes sign so much that the ages share no trend; a forecast will pull them apart",
			m.Identity)
	}
}

// sparseAges are the ages at which the standard error of b, given k, exceeds the median size of b.
func (m *Model) sparseAges() (ages []int) {
	if m.Method != Poisson {
		return nil
	}
	sizes := slices.Clone(m.B)
	for i, b := range sizes {
		sizes[i] = math.Abs(b)
	}
	typical := infer.Quantiles(sizes, 0.5)[0]
	for i, s := range newSearch(m.data, m.parameters()).sumAges() {
		if s.slopeInformation()*typical*typical < 1 {
			ages = append(ages, m.Ages[i])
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
