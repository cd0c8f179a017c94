package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// LogQuadratic is the law μ = exp(A + Bx + Cx²) for old ages (Coale and Kisker 1990).
type LogQuadratic struct {
	A, B   float64 // the log hazard at the origin, and its slope there
	C      float64 // below 0, the hazard peaks at x = −B/(2C) and then falls, so that some never die
	Origin float64
}

// Hazard is exp(A + Bx + Cx²).
func (l LogQuadratic) Hazard(age float64) float64 {
	x := age - l.Origin
	return math.Exp(l.A + x*(l.B+l.C*x))
}

// LogSurvival comes from quadrature.
func (l LogQuadratic) LogSurvival(age float64) float64 {
	return integrated{l.Origin, LogQuadratic{l.A, l.B, l.C, 0}.Hazard}.LogSurvival(age)
}

// Survival is the probability of living from the origin to an age.
func (l LogQuadratic) Survival(age float64) float64 { return survival(l, l.Origin, age) }

// Density is the probability density of the age at death.
func (l LogQuadratic) Density(age float64) float64 { return density(l, l.Origin, age) }

// Quantile is the age by which a share p have died.
func (l LogQuadratic) Quantile(p float64) float64 { return from(l, l.Origin).Quantile(p) }

// Rand draws an age at death.
func (l LogQuadratic) Rand(rng *rand.Rand) float64 { return from(l, l.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (l LogQuadratic) Expectancy(age float64) float64 { return expectancy(l, age) }

func (l LogQuadratic) after(age float64) Law {
	x := age - l.Origin
	return LogQuadratic{A: l.A + x*(l.B+l.C*x), B: l.B + 2*l.C*x, C: l.C}
}

// LogQuadraticFamily is [LogQuadratic] with the parameters a, b and c.
func LogQuadraticFamily() Family {
	return Family{
		Name: "log-quadratic",
		Parameters: func(g Guess) []infer.Parameter {
			return []infer.Parameter{infer.Real("a", math.Log(g.level().Start)), infer.Real("b", g.Slope), infer.Real("c", 0)}
		},
		New: func(origin float64, p []float64) Law { return LogQuadratic{p[0], p[1], p[2], origin} },
	}
}
