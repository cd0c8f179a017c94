package poisson

import "math"

// SaturatedSum is the sum of [Saturated] over many cells. Where deaths are many it uses Stirling's
// series, which is exact to rounding there, and takes one logarithm of the product of many cells.
func SaturatedSum(deaths []float64) (sum float64) {
	product := 1.0
	for _, d := range deaths {
		if !(d >= 20 && d < 1e100) {
			sum += Saturated(d)
			continue
		}
		r := 1 / d
		sum -= r * (1./12 - r*r*(1./360-r*r*(1./1260-r*r*(1./1680))))
		if product *= 2 * math.Pi * d; product > 1e200 {
			sum, product = sum-math.Log(product)/2, 1
		}
	}
	return sum - math.Log(product)/2
}
