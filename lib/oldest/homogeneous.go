package oldest

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/law"
)

// Homogeneous is a population whose births and mortality never change, so that the oldest age is
// stationary and the ages at death and the reigns of its titleholders have exact distributions.
type Homogeneous struct {
	Births   float64 // people a year who reach the entry age
	Lifespan law.Law
	EntryAge float64
}

// Process is h in general form, which gives the oldest age (9) and its jumps (8) at any time.
func (h Homogeneous) Process() Process {
	if h.Lifespan == nil {
		return Process{}
	}
	return Process{func(float64) float64 { return h.Births }, func(float64) law.Law { return h.Lifespan }, h.EntryAge}
}

// MeanReign is the mean time from one titleholder's death to the next's.
func (h Homogeneous) MeanReign() float64 { return h.Process().MeanReign(0) }

// PeakDensity returns the density of the age at which a titleholder dies (14).
func (h Homogeneous) PeakDensity() func(age float64) float64 {
	oldest, reign := h.Process().At(0), h.MeanReign()
	return func(age float64) float64 {
		density := oldest.Density(age)
		if !(density > 0) {
			return density
		}
		return reign * density * h.Lifespan.Hazard(age)
	}
}

// ReignDensity returns the density of the years from one titleholder's death to the next's (17). If a
// death leaves nobody alive, the wait for the next birth counts towards the reign.
func (h Homogeneous) ReignDensity() func(years float64) float64 {
	if h.Lifespan == nil {
		return func(float64) float64 { return math.NaN() }
	}
	oldest, f := h.Process().At(0), law.From(h.Lifespan, h.EntryAge).Density
	atoms, empty, scale := oldest.atoms(), oldest.CDF(h.EntryAge), h.Births*h.MeanReign()
	return func(years float64) float64 {
		if years < 0 {
			return 0
		}
		sum := 0.0
		for _, a := range atoms {
			sum += a.mass * f(a.age+years)
		}
		if empty > 0 {
			sum += empty * numeric.Integrate(func(z float64) float64 {
				return f(h.EntryAge+z) * h.Births * math.Exp(-h.Births*(years-z))
			}, 0, years)
		}
		return scale * sum
	}
}

// SurvivalIntegral is the integral of a law's survival from an age on, by the hypergeometric formula (30):
//
//	(B/Aγ)^(1/γ) · exp(−kx)/k · ₂F₁(1/γ, k/B; 1 + k/B; (1 − B/Aγ)·exp(−Bx)), with k = B/γ + C
//
// Times the births, it is the expected number alive above that age in a homogeneous population. It is NaN
// unless A, B and Gamma are positive and the age is at least the origin.
func SurvivalIntegral(l law.GammaGompertzMakeham, age float64) float64 {
	x, k := age-l.Origin, l.B/l.Gamma+l.C
	if !(l.A > 0 && l.B > 0 && l.Gamma > 0 && l.C >= 0 && x >= 0) {
		return math.NaN()
	}
	// The factor in front is the survival times (1 − z)^(1/γ).
	z := (1 - l.B/(l.A*l.Gamma)) * math.Exp(-l.B*x)
	if z > 0 {
		return l.Survival(age) / k * math.Pow(1-z, 1/l.Gamma) * mathext.Hypergeo(1/l.Gamma, k/l.B, 1+k/l.B, z)
	}
	// For humans z runs to minus tens of thousands, where Hypergeo fails if C is 0. Pfaff's transformation
	// brings it between 0 and 1.
	return l.Survival(age) / k * mathext.Hypergeo(1/l.Gamma, 1, 1+k/l.B, z/(z-1))
}
