package law

import (
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Makeham is the law μ = A·exp(Bx) + C (Makeham 1860).
type Makeham struct {
	A, B   float64 // as in [Gompertz]
	C      float64 // the hazard that does not depend on age, at least 0
	Origin float64
}

func (m Makeham) ageing() Gompertz { return Gompertz{m.A, m.B, m.Origin} }

// Hazard is A·exp(Bx) + C.
func (m Makeham) Hazard(age float64) float64 { return m.ageing().Hazard(age) + m.C }

// LogSurvival is −(A/B)(exp(Bx) − 1) − Cx.
func (m Makeham) LogSurvival(age float64) float64 {
	return m.ageing().LogSurvival(age) + Exponential{m.C, m.Origin}.LogSurvival(age)
}

// Survival is the probability of living from the origin to an age.
func (m Makeham) Survival(age float64) float64 { return survival(m, m.Origin, age) }

// Density is the probability density of the age at death.
func (m Makeham) Density(age float64) float64 { return density(m, m.Origin, age) }

// Quantile is the age by which a share p have died.
func (m Makeham) Quantile(p float64) float64 { return from(m, m.Origin).Quantile(p) }

// Rand draws an age at death.
func (m Makeham) Rand(rng *rand.Rand) float64 { return from(m, m.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (m Makeham) Expectancy(age float64) float64 { return expectancy(m, age) }

func (m Makeham) after(age float64) Law { return Makeham{A: m.ageing().Hazard(age), B: m.B, C: m.C} }

// MakehamFamily is [Makeham] with the parameters a, b and c.
func MakehamFamily() Family {
	return Family{
		Name:       "Makeham",
		Parameters: func(g Guess) []infer.Parameter { return []infer.Parameter{g.level(), g.ageing(), g.background()} },
		New:        func(origin float64, p []float64) Law { return Makeham{p[0], p[1], p[2], origin} },
	}
}
