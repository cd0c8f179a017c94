// Package oldest models the age of the oldest living person, after Kiss, Németh and Vető (2024), to
// whose equations the numbers in brackets refer.
//
// People are born as a Poisson process and live independent lives. A [Process] gives the distribution
// of the oldest age at any time, for any birth rate and lifespan law. [Fit] estimates one from a
// [Succession] of titleholders, and the [Model] forecasts the oldest age and the fall of the record.
//
// Times are calendar years with a fraction, so 2060.0 is 1 January 2060, and ages are in years.
package oldest

import (
	"errors"
	"math"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/law"
)

// A Process is a population, as far as its oldest member is concerned. People are counted from the
// entry age on, which spares the law from describing younger ages.
type Process struct {
	Births   func(t float64) float64 // people a year who reach the entry age at time t: λ
	Lifespan func(t float64) law.Law // their mortality, by age since birth
	EntryAge float64
}

func (p Process) check() error {
	if p.Births == nil || p.Lifespan == nil || !(p.EntryAge >= 0) {
		return errors.New("oldest: a process needs Births, Lifespan and an EntryAge of 0 or more")
	}
	return nil
}

// From is the same population counted from a later entry age, with births thinned by survival (20, 21).
func (p Process) From(entryAge float64) Process {
	if p.check() != nil || entryAge < p.EntryAge {
		return Process{}
	}
	return Process{
		Births:   func(t float64) float64 { return p.Alive(t, entryAge) },
		Lifespan: func(t float64) law.Law { return p.cohort(t, entryAge) },
		EntryAge: entryAge,
	}
}

// cohort is the law of those who are of an age at time t.
func (p Process) cohort(t, age float64) law.Law { return p.Lifespan(t - age + p.EntryAge) }

// Alive is the expected number of people per year of age who are of an age at time t: λ·S of their cohort.
// It is NaN if p is incomplete.
func (p Process) Alive(t, age float64) float64 {
	if p.Births == nil || p.Lifespan == nil {
		return math.NaN()
	}
	if age < p.EntryAge {
		return 0
	}
	l := p.cohort(t, age)
	return p.Births(t-age+p.EntryAge) * math.Exp(l.LogSurvival(age)-l.LogSurvival(p.EntryAge))
}

// reaching is the expected number of people who reach an age between two times.
func (p Process) reaching(age, from, to float64) float64 {
	if to <= from {
		return 0
	}
	return numeric.Integrate(func(t float64) float64 { return p.Alive(t, age) }, from, to)
}

// Reaches is the probability that anybody reaches an age between two times.
func (p Process) Reaches(age, from, to float64) float64 {
	return -math.Expm1(-p.reaching(age, from, to))
}

// At is the distribution of the oldest age at time t (5 to 7).
func (p Process) At(t float64) Age { return Age{p, t, math.Inf(1)} }

// After is the distribution of the successor's age when the titleholder dies at time t at an age: the
// jump distribution (1 to 3).
func (p Process) After(t, age float64) Age { return Age{p, t, age} }

// MeanReign is one over the rate at which titleholders die at time t.
func (p Process) MeanReign(t float64) float64 {
	if p.check() != nil {
		return math.NaN()
	}
	rate := 0.0
	for _, a := range p.At(t).atoms() {
		rate += a.mass * p.cohort(t, a.age).Hazard(a.age)
	}
	return 1 / rate
}

// Approximate is the distribution of the oldest age at time t if every cohort had the law of those then
// aged d, where d is that distribution's own mean: the fixed point of (28). Where mortality is falling,
// it is wider than the exact one, [Process.At].
func (p Process) Approximate(t float64) Age {
	d, _ := p.At(t).Moments()
	if math.IsNaN(d) {
		return p.At(t)
	}
	frozen := p
	for range 50 {
		l, before := p.cohort(t, d), d
		frozen.Lifespan = func(float64) law.Law { return l }
		if d, _ = frozen.At(t).Moments(); !(math.Abs(d-before) > 1e-6) {
			break
		}
	}
	return frozen.At(t)
}

// Frozen is the homogeneous population that has for ever the births and the law of those who are of an
// age at time t.
func (p Process) Frozen(t, age float64) Homogeneous {
	if p.check() != nil {
		return Homogeneous{}
	}
	return Homogeneous{Births: p.Births(t - age + p.EntryAge), Lifespan: p.cohort(t, age), EntryAge: p.EntryAge}
}
