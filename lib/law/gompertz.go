package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Gompertz is the law μ = A·exp(Bx) (Gompertz 1825).
type Gompertz struct {
	A      float64 // the hazard at the origin, above 0
	B      float64 // the rate of ageing, per year; below 0, some never die
	Origin float64
}

// Hazard is A·exp(Bx).
func (g Gompertz) Hazard(age float64) float64 { return g.A * math.Exp(g.B*(age-g.Origin)) }

// LogSurvival is −(A/B)(exp(Bx) − 1).
func (g Gompertz) LogSurvival(age float64) float64 { return -g.A * expm1Over(g.B, age-g.Origin) }

// Survival is the probability of living from the origin to an age.
func (g Gompertz) Survival(age float64) float64 { return survival(g, g.Origin, age) }

// Density is the probability density of the age at death.
func (g Gompertz) Density(age float64) float64 { return density(g, g.Origin, age) }

// Quantile is the age by which a share p have died.
func (g Gompertz) Quantile(p float64) float64 { return from(g, g.Origin).Quantile(p) }

// Rand draws an age at death.
func (g Gompertz) Rand(rng *rand.Rand) float64 { return from(g, g.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (g Gompertz) Expectancy(age float64) float64 { return expectancy(g, age) }

func (g Gompertz) after(age float64) Law     { return Gompertz{A: g.Hazard(age), B: g.B} }
func (g Gompertz) yearsTo(h float64) float64 { return log1pOver(g.B, h/g.A) }

// GompertzFamily is [Gompertz] with the parameters a and b.
func GompertzFamily() Family {
	return Family{
		Name:       "Gompertz",
		Parameters: func(g Guess) []infer.Parameter { return []infer.Parameter{g.level(), infer.Real("b", g.Slope)} },
		New:        func(origin float64, p []float64) Law { return Gompertz{p[0], p[1], origin} },
	}
}
