package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Kannisto is the logistic law μ = A·exp(Bx) / (1 + A·exp(Bx)), which levels off at 1 (Thatcher,
// Kannisto and Vaupel 1998). The HMD uses it with Origin 80.
type Kannisto struct {
	A      float64 // the odds μ/(1 − μ) at the origin, above 0
	B      float64 // the slope of the logit of the hazard, per year, at least 0
	Origin float64
}

// frail is the same law as a gamma-Gompertz, whose plateau B/Gamma is 1.
func (k Kannisto) frail() GammaGompertz { return GammaGompertz{k.A / (1 + k.A), k.B, k.B, k.Origin} }

// Hazard is A·exp(Bx) / (1 + A·exp(Bx)).
func (k Kannisto) Hazard(age float64) float64 { return k.A / (k.A + math.Exp(-k.B*(age-k.Origin))) }

// LogSurvival is −ln((1 + A·exp(Bx)) / (1 + A)) / B.
func (k Kannisto) LogSurvival(age float64) float64 { return k.frail().LogSurvival(age) }

// Survival is the probability of living from the origin to an age.
func (k Kannisto) Survival(age float64) float64 { return survival(k, k.Origin, age) }

// Density is the probability density of the age at death.
func (k Kannisto) Density(age float64) float64 { return density(k, k.Origin, age) }

// Quantile is the age by which a share p have died.
func (k Kannisto) Quantile(p float64) float64 { return from(k, k.Origin).Quantile(p) }

// Rand draws an age at death.
func (k Kannisto) Rand(rng *rand.Rand) float64 { return from(k, k.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (k Kannisto) Expectancy(age float64) float64 { return expectancy(k, age) }

func (k Kannisto) after(age float64) Law { return k.frail().after(age) }

// KannistoFamily is [Kannisto] with the parameters a and b.
func KannistoFamily() Family {
	return Family{
		Name: "Kannisto",
		Parameters: func(g Guess) []infer.Parameter {
			return []infer.Parameter{g.level(), infer.NonNegative("b", g.ageing().Start)}
		},
		New: func(origin float64, p []float64) Law { return Kannisto{p[0], p[1], origin} },
	}
}
