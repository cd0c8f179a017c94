// Package law has the parametric laws of mortality, and fits them to deaths and exposures.
//
// A law is a small value, such as Gompertz{A: 0.05, B: 0.11, Origin: 80}. Its methods take and give
// ages in years. The Origin is the age to which the parameters refer and at which survival is 1; in
// the formulae, x is age − Origin. Below the origin, Hazard and LogSurvival follow their formulae
// backwards where they can, while Survival is 1 and Density 0.
//
// A [Family] is a law with its parameters unknown, which [Fit] and [Compare] estimate. [Define] makes
// one from a hazard of your own.
package law

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/internal/numeric"
)

// A Law is the least that describes mortality. [From] derives the rest, and [FromHazard] makes a law
// from a hazard alone.
type Law interface {
	// Hazard is the force of mortality μ at an age, per year.
	Hazard(age float64) float64
	// LogSurvival is minus the integral of the hazard from the law's origin to an age.
	LogSurvival(age float64) float64
}

// A Distribution is a law with all that follows from it. Every law of this package is one.
type Distribution interface {
	Law
	// Survival is the probability of living from the origin to an age.
	Survival(age float64) float64
	// Density is the probability density of the age at death.
	Density(age float64) float64
	// Quantile is the age by which a share p have died: +Inf if they never have, NaN unless 0 ≤ p ≤ 1.
	Quantile(p float64) float64
	// Rand draws an age at death.
	Rand(rng *rand.Rand) float64
	// Expectancy is the mean of the years left to someone alive at an age. It may be +Inf.
	Expectancy(age float64) float64
}

// Laws may know closed forms, which are quicker than the general methods and exact far in the tail.
type (
	// restarter gives the law of the years left at an age, with origin 0.
	restarter interface{ after(age float64) Law }
	// inverter gives the years from the origin in which the cumulative hazard reaches h.
	inverter interface{ yearsTo(h float64) float64 }
	// averager gives the life expectancy at the origin.
	averager interface{ mean() float64 }
	// liver gives the mean years lived in the t years from the origin.
	liver interface{ lived(t float64) float64 }
)

// From is the distribution of the age at death of those who are alive at an age, which becomes its origin.
func From(l Law, age float64) Distribution { return from(l, age) }

func from(l Law, age float64) survivors {
	if r, ok := l.(restarter); ok {
		return survivors{l, age, r.after(age)}
	}
	return survivors{l, age, shifted{l, age, l.LogSurvival(age)}}
}

type survivors struct {
	law    Law
	origin float64
	left   Law // of the years left
}

func (s survivors) Hazard(age float64) float64      { return s.law.Hazard(age) }
func (s survivors) LogSurvival(age float64) float64 { return s.left.LogSurvival(age - s.origin) }
func (s survivors) Survival(age float64) float64    { return survival(s, s.origin, age) }
func (s survivors) Density(age float64) float64     { return density(s, s.origin, age) }
func (s survivors) Rand(rng *rand.Rand) float64     { return s.origin + s.yearsTo(rng.ExpFloat64()) }
func (s survivors) Expectancy(age float64) float64  { return expectancy(s.law, age) }
func (s survivors) after(age float64) Law           { return from(s.law, age).left }

func (s survivors) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return s.origin + s.yearsTo(-math.Log1p(-p))
}

func (s survivors) yearsTo(h float64) float64 {
	if l, ok := s.left.(inverter); ok {
		return l.yearsTo(h)
	}
	excess := func(t float64) float64 { return -s.left.LogSurvival(t) - h }
	near, below := 0.0, -h
	for far := firstPanel(s.left); far < 1e15 && !math.IsInf(h, 1); far *= 2 {
		above := excess(far)
		if !(above < 0) {
			return numeric.Root(excess, near, far, below, above, 1e-13*far)
		}
		near, below = far, above
	}
	return math.Inf(1)
}

// shifted is the law of the years left at an age, for a law that has no closed form of it.
type shifted struct {
	law              Law
	age, logSurvival float64
}

func (s shifted) Hazard(t float64) float64      { return s.law.Hazard(s.age + t) }
func (s shifted) LogSurvival(t float64) float64 { return s.law.LogSurvival(s.age+t) - s.logSurvival }

// firstPanel is a span of years, at most ten, over which survival from origin 0 changes moderately.
func firstPanel(l Law) float64 {
	if h := l.Hazard(0); h > 0.1 && !math.IsInf(h, 1) {
		return 1 / h
	}
	return 10
}

func survival(l Law, origin, age float64) float64 { return math.Exp(l.LogSurvival(max(age, origin))) }

func density(l Law, origin, age float64) float64 {
	logSurvival := l.LogSurvival(age)
	if age < origin || math.IsInf(logSurvival, -1) {
		return 0
	}
	return math.Exp(math.Log(l.Hazard(age)) + logSurvival)
}

func expectancy(l Law, age float64) float64 {
	left := from(l, age).left
	if a, ok := left.(averager); ok {
		return a.mean()
	}
	if s, ok := left.(shifted); ok && math.IsInf(s.logSurvival, -1) {
		return 0
	}
	return numeric.Tail(func(t float64) float64 { return math.Exp(left.LogSurvival(t)) }, 0, firstPanel(left))
}

// Rate is the central death rate of the ages from age to age + width in the law's stationary
// population: deaths over person-years, (S(age) − S(age + width)) / ∫S. For an open group, whose width
// is +Inf, that is one over the life expectancy.
func Rate(l Law, age, width float64) float64 {
	if math.IsInf(width, 1) {
		return 1 / expectancy(l, age)
	}
	left := from(l, age).left
	died := -math.Expm1(left.LogSurvival(width))
	if l, ok := left.(liver); ok {
		return died / l.lived(width)
	}
	return died / numeric.Integrate(func(t float64) float64 { return math.Exp(left.LogSurvival(t)) }, 0, width)
}

// expm1Over is (exp(kx) − 1)/k, and log1pOver its inverse, ln(1 + kx)/k. Both are x in the limit k = 0.
func expm1Over(k, x float64) float64 {
	if k == 0 || math.Abs(k*x) < 1e-17 {
		return x
	}
	return math.Expm1(k*x) / k
}

func log1pOver(k, x float64) float64 {
	if k == 0 || math.Abs(k*x) < 1e-17 {
		return x
	}
	return math.Log1p(max(k*x, -1)) / k
}
