// Package poisson has the likelihood of one cell's deaths, which may be fractional, given the number expected.
package poisson

import "math"

// Deviance is twice the fall of the log-likelihood from its [Saturated] value. It is 2·expected where
// there are no deaths, and NaN if expected is negative.
func Deviance(deaths, expected float64) float64 {
	switch {
	case expected < 0:
		return math.NaN()
	case deaths == 0:
		return 2 * expected
	}
	r := expected / deaths
	return max(2*deaths*(r-1-math.Log(r)), 0)
}

// Residual is the root of the [Deviance], with the sign of deaths − expected.
func Residual(deaths, expected float64) float64 {
	return math.Copysign(math.Sqrt(Deviance(deaths, expected)), deaths-expected)
}

// Saturated is the log-likelihood when exactly these deaths are expected, ln Γ(deaths + 1) included.
func Saturated(deaths float64) float64 {
	if deaths == 0 {
		return 0
	}
	logFactorial, _ := math.Lgamma(deaths + 1)
	return deaths*math.Log(deaths) - deaths - logFactorial
}
