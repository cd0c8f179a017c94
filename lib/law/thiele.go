package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/infer"
)

// Thiele is the law μ = A1·exp(−B1·x) + A2·exp(−B2(x − C)²/2) + A3·exp(B3·x) for the whole of life, with a
// hump in youth (Thiele 1871).
type Thiele struct {
	A1, B1    float64 // as in [Siler]
	A2, B2, C float64 // the hump's height, one over the square of its width (above 0), and its centre
	A3, B3    float64 // A and B of [Gompertz]
	Origin    float64
}

func (t Thiele) withoutHump() Siler { return Siler{t.A1, t.B1, 0, t.A3, t.B3, t.Origin} }

// Hazard is A1·exp(−B1·x) + A2·exp(−B2(x − C)²/2) + A3·exp(B3·x).
func (t Thiele) Hazard(age float64) float64 {
	d := age - t.Origin - t.C
	return t.withoutHump().Hazard(age) + t.A2*math.Exp(-t.B2*d*d/2)
}

// LogSurvival has the hump's integral from the error function.
func (t Thiele) LogSurvival(age float64) float64 {
	k := math.Sqrt(t.B2 / 2)
	return t.withoutHump().LogSurvival(age) - t.A2*math.SqrtPi/(2*k)*(math.Erf(k*(age-t.Origin-t.C))+math.Erf(k*t.C))
}

// Survival is the probability of living from the origin to an age.
func (t Thiele) Survival(age float64) float64 { return survival(t, t.Origin, age) }

// Density is the probability density of the age at death.
func (t Thiele) Density(age float64) float64 { return density(t, t.Origin, age) }

// Quantile is the age by which a share p have died.
func (t Thiele) Quantile(p float64) float64 { return from(t, t.Origin).Quantile(p) }

// Rand draws an age at death.
func (t Thiele) Rand(rng *rand.Rand) float64 { return from(t, t.Origin).Rand(rng) }

// Expectancy is the mean of the years left at an age.
func (t Thiele) Expectancy(age float64) float64 { return expectancy(t, age) }

func (t Thiele) after(age float64) Law {
	young, old := t.withoutHump().parts()
	t.A1, t.A3, t.C, t.Origin = young.Hazard(age), old.Hazard(age), t.C-(age-t.Origin), 0
	return t
}

// ThieleFamily is [Thiele] from birth, with the parameters a1, b1, a2, b2, c, a3 and b3. The hump is kept in
// youth, which on recent data it would leave: its centre c lies from 10 to 45, and its width from 1 to 50 years.
func ThieleFamily() Family {
	return Family{
		Name: "Thiele",
		Parameters: func(g Guess) []infer.Parameter {
			a1, b1 := g.immaturity()
			a3, b3 := g.senescence()
			height, centre, width := g.hump("c")
			return []infer.Parameter{a1, b1, infer.NonNegative("a2", height), infer.Between("b2", 1/(width*width), 1.0/2500, 1), centre,
				infer.Positive("a3", a3), infer.Positive("b3", b3)}
		},
		New:    func(origin float64, p []float64) Law { return Thiele{p[0], p[1], p[2], p[3], p[4], p[5], p[6], origin} },
		starts: len(humps),
	}.At(0)
}
