package law

import (
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Exponential is the law of a constant hazard: a mortality plateau.
type Exponential struct {
	Rate   float64 // per year, at least 0
	Origin float64
}

// Hazard is Rate.
func (e Exponential) Hazard(float64) float64 { return e.Rate }

// LogSurvival is −Rate·x.
func (e Exponential) LogSurvival(age float64) float64 {
	if e.Rate == 0 {
		return 0 // at an infinite age too
	}
	return -e.Rate * (age - e.Origin)
}

// Survival is the probability of living from the origin to an age.
func (e Exponential) Survival(age float64) float64 { return survival(e, e.Origin, age) }

// Density is the probability density of the age at death.
func (e Exponential) Density(age float64) float64 { return density(e, e.Origin, age) }

// Quantile is the age by which a share p have died.
func (e Exponential) Quantile(p float64) float64 { return from(e, e.Origin).Quantile(p) }

// Rand draws an age at death.
func (e Exponential) Rand(rng *rand.Rand) float64 { return from(e, e.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (e Exponential) Expectancy(age float64) float64 { return expectancy(e, age) }

func (e Exponential) after(float64) Law         { return Exponential{Rate: e.Rate} }
func (e Exponential) yearsTo(h float64) float64 { return h / e.Rate }
func (e Exponential) mean() float64             { return 1 / e.Rate }

// ExponentialFamily is [Exponential] with the parameter rate.
func ExponentialFamily() Family {
	return Family{
		Name:       "exponential",
		Parameters: func(g Guess) []infer.Parameter { return []infer.Parameter{infer.Positive("rate", g.Hazard)} },
		New:        func(origin float64, p []float64) Law { return Exponential{p[0], origin} },
	}
}
