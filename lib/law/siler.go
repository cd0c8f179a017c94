package law

import (
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Siler is the law μ = A1·exp(−B1·x) + C + A2·exp(B2·x) for the whole of life (Siler 1979).
type Siler struct {
	A1, B1 float64 // the hazard of immaturity at the origin, and its rate of fall per year
	C      float64 // as in [Makeham]
	A2, B2 float64 // A and B of [Gompertz]
	Origin float64
}

func (s Siler) parts() (Gompertz, Makeham) {
	return Gompertz{s.A1, -s.B1, s.Origin}, Makeham{s.A2, s.B2, s.C, s.Origin}
}

// Hazard is A1·exp(−B1·x) + C + A2·exp(B2·x).
func (s Siler) Hazard(age float64) float64 {
	young, old := s.parts()
	return young.Hazard(age) + old.Hazard(age)
}

// LogSurvival is the sum of those of a falling [Gompertz] and of [Makeham].
func (s Siler) LogSurvival(age float64) float64 {
	young, old := s.parts()
	return young.LogSurvival(age) + old.LogSurvival(age)
}

// Survival is the probability of living from the origin to an age.
func (s Siler) Survival(age float64) float64 { return survival(s, s.Origin, age) }

// Density is the probability density of the age at death.
func (s Siler) Density(age float64) float64 { return density(s, s.Origin, age) }

// Quantile is the age by which a share p have died.
func (s Siler) Quantile(p float64) float64 { return from(s, s.Origin).Quantile(p) }

// Rand draws an age at death.
func (s Siler) Rand(rng *rand.Rand) float64 { return from(s, s.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (s Siler) Expectancy(age float64) float64 { return expectancy(s, age) }

func (s Siler) after(age float64) Law {
	young, old := s.parts()
	s.A1, s.A2, s.Origin = young.Hazard(age), old.ageing().Hazard(age), 0
	return s
}

// SilerFamily is [Siler] from birth, with the parameters a1, b1 (from 0.1 to 10), c, a2 and b2.
func SilerFamily() Family {
	return Family{
		Name: "Siler",
		Parameters: func(g Guess) []infer.Parameter {
			a1, b1 := g.immaturity()
			a2, b2 := g.senescence()
			return []infer.Parameter{a1, b1, infer.NonNegative("c", g.rate(12)), infer.Positive("a2", a2), infer.Positive("b2", b2)}
		},
		New: func(origin float64, p []float64) Law { return Siler{p[0], p[1], p[2], p[3], p[4], origin} },
	}.At(0)
}
