package leecarter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// size counts the cells with data and the free parameters.
func (m *Model) size() (observed, free float64) {
	known := func(values []float64) float64 {
		return float64(floats.Count(func(v float64) bool { return !math.IsNaN(v) }, values))
	}
	return known(m.data.rates), 2*float64(len(m.A)) + known(m.K) - 2
}

// score fills in the statistics of the fit.
func (m *Model) score() {
	data, p := m.data, m.parameters()
	var misfit, spread float64
	for i := range m.A {
		var count, mean, squares float64
		for j := range m.K {
			cell := j*len(m.A) + i
			if data.rates[cell] > 0 {
				observed := math.Log(data.rates[cell])
				misfit += (observed - p.logRate(i, j)) * (observed - p.logRate(i, j))
				count++
				step := observed - mean
				mean += step / count
				squares += step * (observed - mean)
			}
			if data.deaths != nil && data.exposure[cell] > 0 {
				deaths, expected := data.deaths[cell], data.exposure[cell]*rate(p.logRate(i, j))
				deviance := poisson.Deviance(deaths, expected)
				m.LogLik += poisson.Saturated(deaths) - deviance/2
				m.Deviance += deviance
			}
		}
		spread += squares
	}
	if data.deaths == nil {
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
	if missing := m.data.where(math.IsNaN); missing != nil {
		m.Notes = m.Notes.Warn("%v: %d cells without exposure or data are left out: %s", m.Identity, len(missing), list(missing))
	}
	if !converged {
		m.Notes = m.Notes.Warn("%v: the Lee-Carter fit did not converge; leave out or pool the ages with few deaths", m.Identity)
	}
	if sparse := m.sparseAges(); sparse != nil {
		m.Notes = m.Notes.Warn("%v: the fit is degenerate at age %s, where the data cannot determine b, "+
			"and that distorts the scale of b and k; choose other Ages, or pool the oldest with OpenAt", m.Identity, list(sparse))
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
	data, p, n := m.data, m.parameters(), len(m.A)
	residuals := make([]float64, len(data.rates))
	for cell, observed := range data.rates {
		fitted := rate(p.logRate(cell%n, cell/n))
		if m.Method == Poisson && !math.IsNaN(observed) {
			residuals[cell] = poisson.Residual(data.deaths[cell], data.exposure[cell]*fitted)
		} else {
			residuals[cell] = math.Log(observed / fitted)
		}
	}
	return residuals
}

// Frame has a row for each cell: country, sex, year, age, age_width, the observed mx and the fitted.
func (m *Model) Frame() frame.Frame {
	return m.Fitted().Frame().Rename("fitted", "mx").With(frame.Column("mx", m.data.rates)).
		Labelled("fitted", "Fitted death rate (per year)")
}

// Residuals has the columns country, sex, year, age, age_width, cohort and residual, ready for
// chart.Heat(model.Residuals(), "year", "age", "residual"). For a Poisson fit these are deviance
// residuals, not scaled by the dispersion; for an SVD fit, ln(observed/fitted). Diagonal streaks
// are cohort effects, which the model lacks.
func (m *Model) Residuals() frame.Frame {
	label := "ln(observed/fitted)"
	if m.Method == Poisson {
		label = "Deviance residual"
	}
	cohorts := make([]int, m.data.Size())
	for cell := range cohorts {
		age, year := m.data.place(cell)
		cohorts[cell] = year - age
	}
	return m.Fitted().Frame().Drop("mx").With(frame.Column("cohort", cohorts), frame.Column("residual", m.residuals())).
		Labelled("residual", label)
}
