// Package doublelogistic is the Bayesian hierarchical model of life expectancy behind the UN's
// probabilistic projections (Raftery, Chunn, Gerland and Ševčíková 2013), with the model of the gap
// between the sexes (Raftery, Lalic and Gerland 2014).
//
// Female life expectancy at birth gains g(e) + ω·s(e)·N(0, 1) in five years, where g is a country's
// [Curve] and s a smooth residual scale. Each of a curve's six parameters is drawn from a truncated
// normal distribution common to the world, so that countries learn from each other. Male life
// expectancy is the female less a gap. A five-year period is named by its first year.
package doublelogistic

import "math"

// A Curve gives the expected five-year gain in life expectancy, which rises to about K and then
// falls to Z. All are in years.
type Curve struct {
	Delta [4]float64 // the spans of e0 before the rise, of the rise, between the two, and of the fall
	K, Z  float64
}

// Gain is g(e) = k·expit(ln 81·(e − Δ1 − Δ2/2)/Δ2) + (z − k)·expit(ln 81·(e − Δ1 − Δ2 − Δ3 − Δ4/2)/Δ4).
func (c Curve) Gain(e0 float64) float64 {
	p := parameters{c.Delta[0], c.Delta[1], c.Delta[2], c.Delta[3], c.K, c.Z}
	return p.gain(e0)
}

// parameters are a Curve as the sampler holds it.
type parameters [6]float64

const (
	delta1 = iota
	delta2
	delta3
	delta4
	peak      // k
	asymptote // z
)

var parameterNames = [...]string{"delta1", "delta2", "delta3", "delta4", "k", "z"}

func (p *parameters) gain(e0 float64) float64 { return p.mix(p.rise().at(e0), p.fall().at(e0)) }

func (p *parameters) mix(rise, fall float64) float64 {
	return p[peak]*rise + (p[asymptote]-p[peak])*fall
}

func (p *parameters) rise() logistic { return logistic{p[delta1] + p[delta2]/2, ln81 / p[delta2]} }

func (p *parameters) fall() logistic {
	return logistic{p[delta1] + p[delta2] + p[delta3] + p[delta4]/2, ln81 / p[delta4]}
}

// ln81 makes a logistic go from 10% to 90% over its span.
const ln81 = 4.394449154672439

type logistic struct{ middle, slope float64 }

func (l logistic) at(e0 float64) float64 { return 1 / (1 + math.Exp(l.slope*(l.middle-e0))) }
