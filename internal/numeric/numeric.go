// Package numeric has the two one-dimensional routines that gonum lacks: a bracketing root finder
// and adaptive quadrature.
package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Root finds x between a and b at which f is zero, to within tol, given fa = f(a) and fb = f(b) of
// opposite signs. It is the Illinois rule, with bisection where f is infinite or progress is slow.
// The result is NaN if f is NaN on the way.
func Root(f func(float64) float64, a, b, fa, fb, tol float64) float64 {
	if fa == 0 {
		return a
	}
	for i := 1; i <= 400 && fb != 0 && math.Abs(b-a) > tol; i++ {
		x := b - fb*(b-a)/(fb-fa)
		if i%6 == 0 || !(x > min(a, b) && x < max(a, b)) {
			x = (a + b) / 2
		}
		fx := f(x)
		switch {
		case math.IsNaN(fx):
			return fx
		case (fx > 0) != (fb > 0):
			a, fa = b, fb
		default:
			fa /= 2
		}
		b, fb = x, fx
	}
	return b
}

// Rule is the eight-point Gauss-Legendre rule on (0, 1), its nodes falling.
var Rule = func() (rule struct{ Nodes, Weights [8]float64 }) {
	quad.Legendre{}.FixedLocations(rule.Nodes[:], rule.Weights[:], 0, 1)
	return rule
}()

// Gauss is the integral of f from a to b by the eight-point rule.
func Gauss(f func(float64) float64, a, b float64) float64 {
	sum := 0.0
	for i, x := range &Rule.Nodes {
		sum += Rule.Weights[i] * f(a+(b-a)*x)
	}
	return sum * (b - a)
}

// Integrate is the integral of f from a to b, both finite, to about eleven digits. It halves the
// interval wherever the eight-point rule has not settled, so it copes with kinks and jumps.
func Integrate(f func(float64) float64, a, b float64) float64 {
	budget := 2000 // halvings, so that a noisy f cannot take for ever
	var refine func(a, b, whole, tol float64) float64
	refine = func(a, b, whole, tol float64) float64 {
		mid := (a + b) / 2
		left, right := Gauss(f, a, mid), Gauss(f, mid, b)
		tol = max(tol, 1e-12*math.Abs(left+right))
		if budget--; budget < 0 || !(math.Abs(left+right-whole) > tol) {
			return left + right
		}
		return refine(a, mid, left, tol) + refine(mid, b, right, tol)
	}
	return refine(a, b, Gauss(f, a, b), 0)
}

// Tail is the integral from a to infinity of an f that is not negative and in the end falls. It
// adds panels that double from the given width, and is +Inf if they never become negligible.
func Tail(f func(float64) float64, a, width float64) float64 {
	sum := 0.0
	for range 400 {
		part := Integrate(f, a, a+width)
		if sum += part; !(part > 1e-13*sum) {
			return sum
		}
		a, width = a+width, 2*width
	}
	return math.Inf(1)
}
