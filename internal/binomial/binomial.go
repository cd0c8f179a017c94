// Package binomial draws the luck of individual lives. A simulation may need millions of draws, for
// which gonum's exact sampler is too slow.
package binomial

import (
	"math"
	"math/rand/v2"
)

// Draw is the number of events in n trials of probability p < 1: by inversion, or from the normal
// approximation if over 20 are expected.
func Draw(random *rand.Rand, n, p float64) float64 {
	if mean := n * p; mean > 20 {
		return min(max(math.Round(mean+math.Sqrt(mean*(1-p))*random.NormFloat64()), 0), n)
	}
	if n == 0 {
		return 0
	}
	k, odds := 0.0, p/(1-p)
	mass := math.Exp(n * math.Log1p(-p))
	for u := random.Float64(); u > mass && k < n && mass > 0; k++ {
		u -= mass
		mass *= odds * (n - k) / (k + 1)
	}
	return k
}

// Survivors is how many of n people live, each with probability p. An n with a fraction, as the HMD's
// counts have, is first rounded at random.
func Survivors(random *rand.Rand, n, p float64) float64 {
	if whole := math.Floor(n); whole != n {
		n = math.Floor(n + random.Float64())
	}
	if p > 0.5 {
		return n - Draw(random, n, 1-p)
	}
	return Draw(random, n, p)
}
