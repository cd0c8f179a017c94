package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// GeneralisedPareto is the law μ = 1/(Scale + Shape·x), which extreme-value theory gives for the years
// lived beyond a high threshold, the origin.
type GeneralisedPareto struct {
	Scale  float64 // σ, in years, above 0
	Shape  float64 // ξ: below 0 life has a limit, at 0 the law is exponential, above 0 the hazard falls
	Origin float64
}

// Endpoint is the age that nobody passes: Origin − Scale/Shape, or +Inf unless Shape is negative.
func (g GeneralisedPareto) Endpoint() float64 { return g.Origin + g.yearsTo(math.Inf(1)) }

// Hazard is 1/(Scale + Shape·x), and +Inf from the endpoint on.
func (g GeneralisedPareto) Hazard(age float64) float64 { return 1 / g.scaleAt(age) }

// LogSurvival is −ln(1 + Shape·x/Scale) / Shape, and −Inf from the endpoint on.
func (g GeneralisedPareto) LogSurvival(age float64) float64 {
	return -log1pOver(g.Shape, (age-g.Origin)/g.Scale)
}

// Survival is the probability of living from the origin to an age.
func (g GeneralisedPareto) Survival(age float64) float64 { return survival(g, g.Origin, age) }

// Density is the probability density of the age at death.
func (g GeneralisedPareto) Density(age float64) float64 { return density(g, g.Origin, age) }

// Quantile is the age by which a share p have died.
func (g GeneralisedPareto) Quantile(p float64) float64 { return from(g, g.Origin).Quantile(p) }

// Rand draws an age at death.
func (g GeneralisedPareto) Rand(rng *rand.Rand) float64 { return from(g, g.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (g GeneralisedPareto) Expectancy(age float64) float64 { return expectancy(g, age) }

func (g GeneralisedPareto) scaleAt(age float64) float64 {
	return max(g.Scale+g.Shape*(age-g.Origin), 0)
}
func (g GeneralisedPareto) after(age float64) Law {
	return GeneralisedPareto{g.scaleAt(age), g.Shape, 0}
}
func (g GeneralisedPareto) yearsTo(h float64) float64 { return g.Scale * expm1Over(g.Shape, h) }
func (g GeneralisedPareto) mean() float64             { return g.Scale / max(1-g.Shape, 0) }

// GeneralisedParetoFamily is [GeneralisedPareto] with the parameters scale and shape. The shape is kept
// at −1 or above, since below that the likelihood of lifetimes has no maximum.
func GeneralisedParetoFamily() Family {
	return Family{
		Name: "generalised Pareto",
		Parameters: func(g Guess) []infer.Parameter {
			return []infer.Parameter{infer.Positive("scale", 1/g.Hazard), infer.Between("shape", 0, -1, math.Inf(1))}
		},
		New: func(origin float64, p []float64) Law { return GeneralisedPareto{p[0], p[1], origin} },
	}
}
