package oldest

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/internal/numeric"
)

// An Age is the distribution of the oldest age at one time, as [Process.At] and [Process.After] give it.
// If nobody of the entry age or more is alive, the oldest age counts as the entry age.
type Age struct {
	p       Process
	t       float64
	ceiling float64 // nobody older is alive
}

func (a Age) alive(age float64) float64 { return a.p.Alive(a.t, age) }

// Older is the expected number of people alive above an age. Their number is Poisson.
func (a Age) Older(age float64) float64 {
	switch age = max(age, a.p.EntryAge); {
	case age >= a.ceiling:
		return 0
	case math.IsInf(a.ceiling, 1):
		return numeric.Tail(a.alive, age, 4)
	}
	return numeric.Integrate(a.alive, age, a.ceiling)
}

// CDF is the probability that nobody is above an age, exp(−Older). At the entry age it is the point mass.
func (a Age) CDF(age float64) float64 { return math.Exp(-a.Older(age)) }

// Exceeds is the probability that somebody is above an age, accurate however small.
func (a Age) Exceeds(age float64) float64 { return -math.Expm1(-a.Older(age)) }

// Density is the probability density of the oldest age, apart from the point mass.
func (a Age) Density(age float64) float64 {
	if age > a.ceiling {
		return 0
	}
	return a.alive(age) * a.CDF(age)
}

// Quantile is the age below which the oldest is with probability p, NaN unless 0 ≤ p ≤ 1.
func (a Age) Quantile(p float64) float64 { return a.withOlder(-math.Log(p)) }

// Rand draws an oldest age.
func (a Age) Rand(rng *rand.Rand) float64 { return a.withOlder(rng.ExpFloat64()) }

// withOlder is the age above which n people are expected.
func (a Age) withOlder(n float64) float64 {
	switch {
	case !(n >= 0):
		return math.NaN()
	case n == 0:
		return a.ceiling
	case !math.IsInf(a.ceiling, 1):
		return a.descend(n)
	}
	excess := func(age float64) float64 { return math.Log(a.Older(age) / n) }
	low := a.p.EntryAge
	atLow := excess(low)
	if atLow <= 0 {
		return low
	}
	for width := 64.0; width < 1e15 && atLow > 0; width *= 2 {
		atHigh := excess(low + width)
		if atHigh <= 0 {
			return numeric.Root(excess, low, low+width, atLow, atHigh, 1e-10)
		}
		low, atLow = low+width, atHigh
	}
	return math.NaN()
}

// descend walks down from a finite ceiling until n people are expected above.
func (a Age) descend(n float64) float64 {
	for high := a.ceiling; high > a.p.EntryAge; {
		low := a.below(high)
		part := numeric.Gauss(a.alive, low, high)
		if math.IsNaN(part) {
			return part
		}
		if part >= n {
			excess := func(age float64) float64 { return numeric.Gauss(a.alive, age, high) - n }
			return numeric.Root(excess, low, high, part-n, -n, 1e-8)
		}
		high, n = low, n-part
	}
	return a.p.EntryAge
}

// below is the foot of a panel of ages over which the eight-point rule is accurate: one in which neither
// survival nor the number of people changes much.
func (a Age) below(high float64) float64 {
	if a.p.check() != nil {
		return math.NaN()
	}
	width := min(1.5/a.p.cohort(a.t, high).Hazard(high), 2/a.alive(high), max(5, (high-a.p.EntryAge)/8))
	return max(high-max(width, 1e-6*high), a.p.EntryAge)
}

// top is an age beyond which the number of people is negligible.
func (a Age) top() float64 {
	const negligible = 1e-14
	low, width := a.p.EntryAge, 128.0
	for ; a.alive(low+width) > negligible && width < 1e15; width *= 2 {
		low += width
	}
	for range 12 {
		if width /= 2; a.alive(low+width) > negligible {
			low += width
		}
	}
	return low + width
}

// An atom is an age with its probability.
type atom struct{ age, mass float64 }

// atoms are a quadrature rule for expectations over the oldest age, without the point mass. There is
// one, of NaN mass, if the process gives no finite numbers.
func (a Age) atoms() []atom {
	const certain = 30 // so many older people that the oldest is surely among them
	high := min(a.ceiling, a.top())
	var atoms []atom
	older, previous := 0.0, high
	for high > a.p.EntryAge && older < certain {
		low := a.below(high)
		for i, x := range numeric.Rule.Nodes {
			age := low + (high-low)*x
			older, previous = older+numeric.Gauss(a.alive, age, previous), age
			atoms = append(atoms, atom{age, (high - low) * numeric.Rule.Weights[i] * a.alive(age) * math.Exp(-older)})
		}
		high = low
	}
	if math.IsNaN(high + older) {
		return []atom{{math.NaN(), math.NaN()}}
	}
	return atoms
}

// Moments are the mean and standard deviation of the oldest age.
func (a Age) Moments() (mean, sd float64) {
	atoms := append(a.atoms(), atom{a.p.EntryAge, a.CDF(a.p.EntryAge)})
	for _, at := range atoms {
		mean += at.mass * at.age
	}
	for _, at := range atoms {
		sd += at.mass * (at.age - mean) * (at.age - mean)
	}
	return mean, math.Sqrt(sd)
}
