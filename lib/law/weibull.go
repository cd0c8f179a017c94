package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Weibull is the law μ = (Shape/Scale)(x/Scale)^(Shape − 1). Nobody dies before its origin.
type Weibull struct {
	Scale  float64 // in years, above 0
	Shape  float64 // above 0; the hazard rises if it is above 1
	Origin float64
}

// Hazard is (Shape/Scale)(x/Scale)^(Shape − 1).
func (w Weibull) Hazard(age float64) float64 {
	if age < w.Origin {
		return 0
	}
	return w.Shape / w.Scale * math.Pow((age-w.Origin)/w.Scale, w.Shape-1)
}

// LogSurvival is −(x/Scale)^Shape.
func (w Weibull) LogSurvival(age float64) float64 {
	return -math.Pow(max(age-w.Origin, 0)/w.Scale, w.Shape)
}

// Survival is the probability of living from the origin to an age.
func (w Weibull) Survival(age float64) float64 { return survival(w, w.Origin, age) }

// Density is the probability density of the age at death.
func (w Weibull) Density(age float64) float64 { return density(w, w.Origin, age) }

// Quantile is the age by which a share p have died.
func (w Weibull) Quantile(p float64) float64 { return from(w, w.Origin).Quantile(p) }

// Rand draws an age at death.
func (w Weibull) Rand(rng *rand.Rand) float64 { return from(w, w.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (w Weibull) Expectancy(age float64) float64 { return expectancy(w, age) }

// WeibullFamily is [Weibull] with the parameters scale and shape. Its origin changes the law itself, and
// is birth, so that the hazard is a power of age; [Family.At] moves it.
func WeibullFamily() Family {
	return Family{
		Name: "Weibull",
		Parameters: func(g Guess) []infer.Parameter {
			x := max(g.Age-g.Origin, 0.5)
			shape := max(1+g.Slope*x, 0.2)
			scale := x * math.Pow(shape/(g.Hazard*x), 1/shape)
			return []infer.Parameter{infer.Positive("scale", scale), infer.Positive("shape", shape)}
		},
		New: func(origin float64, p []float64) Law { return Weibull{p[0], p[1], origin} },
	}.At(0)
}
