package cohort

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// Frame has a row for each cohort at the posterior mode: country, sex, cohort, lambda, delta, gma, ex
// (at the first age), size (the exposure there), last_age (the highest fitted age that it has
// reached), r_squared and rmse of its log rates about the bare line, unweighted, and cells (the number of
// ages at which it has deaths).
func (m *Model) Frame() frame.Frame {
	b := frame.NewBuilder("cohort", "lambda", "delta", "gma", "ex", "size", "last_age", "r_squared", "rmse", "cells")
	for j, l := range m.posterior.mode {
		born := m.data.first + j
		r2, rmse := goodness(m.data.cells[j], l)
		b.Add(born, l.level, l.slope, m.hazard.gma(l), m.hazard.expectancy(l), m.data.size[j], m.data.reached(born), r2, rmse,
			len(m.data.cells[j]))
	}
	return m.finish(b).Labelled("lambda", m.levelLabel()).Labelled("delta", slopeLabel).Labelled("gma", gmaLabel).
		Labelled("ex", m.expectancyLabel()).Labelled("r_squared", "R²").Labelled("rmse", "RMSE of log rates")
}

// Parameters lists τ, σ and the prior, with least-squares standard errors where they were estimated:
// country, sex, parameter, estimate, se, lower and upper. The name ar_lambda_delta is the effect on
// the change in λ of the previous change in δ.
func (m *Model) Parameters() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	add := func(name string, value, se float64) {
		e := infer.Wald(value, cmp.Or(se, math.NaN()), 0)
		b.Add(name, e.Value, e.SE, e.Lower, e.Upper)
	}
	p, names := m.Prior, []string{"lambda", "delta"}
	add("tau", m.Tau, 0)
	add("sigma", m.Sigma, 0)
	for i, name := range names {
		add("drift_"+name, p.Drift[i], p.se[i][0])
		for k, other := range names {
			add("ar_"+name+"_"+other, p.AR[i][k], p.se[i][k+1])
		}
		add("sd_"+name, math.Sqrt(p.Covariance[i][i]), 0)
	}
	add("correlation", p.Covariance[0][1]/math.Sqrt(p.Covariance[0][0]*p.Covariance[1][1]), 0)
	return m.finish(b)
}

// AgeEffects has country, sex, age and effect: the modal g, the departure of log rates from the line that all
// cohorts share.
func (m *Model) AgeEffects() frame.Frame {
	b := frame.NewBuilder("age", "effect")
	for t, g := range m.posterior.effects {
		b.Add(m.data.firstAge+t, g)
	}
	return m.finish(b).Labelled("effect", "Age effect on the log death rate")
}

// Residuals has a row for each fitted cell: country, sex, cohort, age, year, mx, base (the hazard on the
// modal line), residual (ln mx less the line and the age effect) and weight (1/variance).
func (m *Model) Residuals() frame.Frame {
	b := frame.NewBuilder("cohort", "age", "year", "mx", "base", "residual", "weight")
	for j, cells := range m.data.cells {
		for _, c := range cells {
			born, age, base := m.data.first+j, m.data.firstAge+c.t, m.posterior.mode[j].at(float64(c.t))
			b.Add(born, age, born+age, math.Exp(c.y), math.Exp(base), c.y-base-m.posterior.effects[c.t], m.posterior.weight(c))
		}
	}
	return m.finish(b).Labelled("base", "Base hazard (per year)").Labelled("residual", "Residual log death rate")
}

func (m *Model) finish(b *frame.Builder) frame.Frame { return m.Tag(b.Frame()).Noted(m.Notes) }

const (
	slopeLabel = "Rate of ageing δ (per year)"
	gmaLabel   = "Gompertzian maximum age (years)"
)

func (m *Model) levelLabel() string { return fmt.Sprintf("Log hazard at %d, λ", m.data.firstAge) }

func (m *Model) expectancyLabel() string {
	return fmt.Sprintf("Life expectancy at %d (years)", m.data.firstAge)
}
