package law

import (
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// GammaGompertzMakeham is [GammaGompertz] plus a hazard that depends on neither age nor frailty.
type GammaGompertzMakeham struct {
	A, B, Gamma float64 // as in [GammaGompertz]
	C           float64 // as in [Makeham]
	Origin      float64
}

func (g GammaGompertzMakeham) ageing() GammaGompertz {
	return GammaGompertz{g.A, g.B, g.Gamma, g.Origin}
}

// Hazard is that of [GammaGompertz] plus C.
func (g GammaGompertzMakeham) Hazard(age float64) float64 { return g.ageing().Hazard(age) + g.C }

// LogSurvival is that of [GammaGompertz] less Cx.
func (g GammaGompertzMakeham) LogSurvival(age float64) float64 {
	return g.ageing().LogSurvival(age) + Exponential{g.C, g.Origin}.LogSurvival(age)
}

// Survival is the probability of living from the origin to an age.
func (g GammaGompertzMakeham) Survival(age float64) float64 { return survival(g, g.Origin, age) }

// Density is the probability density of the age at death.
func (g GammaGompertzMakeham) Density(age float64) float64 { return density(g, g.Origin, age) }

// Quantile is the age by which a share p have died.
func (g GammaGompertzMakeham) Quantile(p float64) float64 { return from(g, g.Origin).Quantile(p) }

// Rand draws an age at death.
func (g GammaGompertzMakeham) Rand(rng *rand.Rand) float64 { return from(g, g.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (g GammaGompertzMakeham) Expectancy(age float64) float64 { return expectancy(g, age) }

func (g GammaGompertzMakeham) after(age float64) Law {
	g.A, g.Origin = g.ageing().Hazard(age), 0
	return g
}

// GammaGompertzMakehamFamily is [GammaGompertzMakeham] with the parameters a, b, gamma and c.
func GammaGompertzMakehamFamily() Family {
	return Family{
		Name: "gamma-Gompertz-Makeham",
		Parameters: func(g Guess) []infer.Parameter {
			return []infer.Parameter{g.level(), g.ageing(), g.frailty(), g.background()}
		},
		New: func(origin float64, p []float64) Law { return GammaGompertzMakeham{p[0], p[1], p[2], p[3], origin} },
	}
}
