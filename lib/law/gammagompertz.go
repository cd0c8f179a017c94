package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// GammaGompertz is the law of a population whose members follow Gompertz's, each multiplied by a
// frailty that is gamma-distributed with mean 1 at the origin (Vaupel, Manton and Stallard 1979). The
// frail die first, so the hazard levels off at B/Gamma.
type GammaGompertz struct {
	A, B   float64 // as in [Gompertz]
	Gamma  float64 // the variance of frailty, at least 0; at 0 the law is Gompertz's
	Origin float64
}

// Hazard is A·exp(Bx) / (1 + (A·Gamma/B)(exp(Bx) − 1)).
func (g GammaGompertz) Hazard(age float64) float64 {
	x := age - g.Origin
	return g.A / (math.Exp(-g.B*x) + g.A*g.Gamma*expm1Over(-g.B, x))
}

// LogSurvival is −ln(1 + (A·Gamma/B)(exp(Bx) − 1)) / Gamma.
func (g GammaGompertz) LogSurvival(age float64) float64 {
	x := age - g.Origin
	if g.B*x > 600 && g.Gamma > 0 { // exp(Bx) is about to overflow
		return -(g.B*x + math.Log(g.A/g.Hazard(age))) / g.Gamma
	}
	return -log1pOver(g.Gamma, g.A*expm1Over(g.B, x))
}

// Survival is the probability of living from the origin to an age.
func (g GammaGompertz) Survival(age float64) float64 { return survival(g, g.Origin, age) }

// Density is the probability density of the age at death.
func (g GammaGompertz) Density(age float64) float64 { return density(g, g.Origin, age) }

// Quantile is the age by which a share p have died.
func (g GammaGompertz) Quantile(p float64) float64 { return from(g, g.Origin).Quantile(p) }

// Rand draws an age at death.
func (g GammaGompertz) Rand(rng *rand.Rand) float64 { return from(g, g.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (g GammaGompertz) Expectancy(age float64) float64 { return expectancy(g, age) }

func (g GammaGompertz) after(age float64) Law {
	return GammaGompertz{A: g.Hazard(age), B: g.B, Gamma: g.Gamma}
}

func (g GammaGompertz) yearsTo(h float64) float64 {
	if g.Gamma*h > 600 && g.B > 0 {
		return (g.Gamma*h + math.Log(g.B/(g.A*g.Gamma))) / g.B
	}
	return log1pOver(g.B, expm1Over(g.Gamma, h)/g.A)
}

// GammaGompertzFamily is [GammaGompertz] with the parameters a, b and gamma.
func GammaGompertzFamily() Family {
	return Family{
		Name:       "gamma-Gompertz",
		Parameters: func(g Guess) []infer.Parameter { return []infer.Parameter{g.level(), g.ageing(), g.frailty()} },
		New:        func(origin float64, p []float64) Law { return GammaGompertz{p[0], p[1], p[2], origin} },
	}
}
