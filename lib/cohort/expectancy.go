package cohort

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// expectancies are the remaining life at the first age. With an abrupt plateau h, a = e^λ/δ and b = h/δ,
//
//	δ·e = eᵃ·(E₁(a) − E₁(b) + e⁻ᵇ/b),
//
// where E₁ is the exponential integral. Tables in ln a and ln b make this cost one logarithm, which
// matters over millions of draws. Other cases are integrated.
func (h *hazard) expectancies(levels, slopes, out []float64) {
	for i, slope := range slopes { // on their own, the logarithms overlap in the processor
		out[i] = math.Log(slope)
	}
	t := tables()
	for i, logSlope := range out {
		logA, logB := levels[i]-logSlope, h.logPlateau-logSlope
		if h.tail == Abrupt && tableStart < logA && logA < 0 && logA < logB && logB < tableEnd && slopes[i] >= minSlope {
			a, u := locate(logA)
			b, v := locate(logB)
			out[i] = t.growth.at(a, u) * (t.integral.at(a, u) + t.excess.at(b, v)) / slopes[i]
			continue
		}
		v := h.life(line{levels[i], slopes[i]})
		out[i] = v.integrate()
	}
}

func (h *hazard) expectancy(l line) float64 {
	var out [1]float64
	h.expectancies([]float64{l.level}, []float64{l.slope}, out[:])
	return out[0]
}

// integrate sums survival by Gauss-Legendre quadrature, up to the tail and then along it.
func (v *life) integrate() float64 {
	const negligible = 30 // a cumulative hazard that nobody survives
	t := tables()
	between := func(from, to float64) (sum float64) {
		for k, x := range t.nodes {
			sum += t.weights[k] * math.Exp(-v.cumulative(from+x*(to-from)))
		}
		return sum * (to - from)
	}
	end := v.time(negligible)
	switch {
	case end <= v.join:
		return between(0, end)
	case v.share == 1:
		return between(0, v.join) + math.Exp(-v.spent)/v.plateau
	}
	return between(0, v.join) + between(v.join, end)
}

const (
	tableStart, tableEnd = -12, 4
	tableSteps           = 64 // for each unit; the relative error is then below 1e-8
)

// A table holds one cubic for each step of its argument.
type table [(tableEnd-tableStart)*tableSteps + 1][4]float64

// fill makes t the Hermite interpolant of a function that returns its value and derivative.
func (t *table) fill(f func(x float64) (value, derivative float64)) {
	y0, d0 := f(tableStart)
	for i := range t {
		y1, d1 := f(tableStart + float64(i+1)/tableSteps)
		s0, s1 := d0/tableSteps, d1/tableSteps
		t[i] = [4]float64{y0, s0, 3*(y1-y0) - 2*s0 - s1, 2*(y0-y1) + s0 + s1}
		y0, d0 = y1, d1
	}
}

// locate gives the step of a table that holds x, and how far along it x lies.
func locate(x float64) (step int, part float64) {
	x = (x - tableStart) * tableSteps
	whole := math.Floor(x)
	return int(whole), x - whole
}

func (t *table) at(step int, u float64) float64 {
	c := &t[step]
	return c[0] + u*c[1] + u*u*(c[2]+u*c[3])
}

type lookups struct {
	growth, integral, excess table // eᶻ, E₁(z) and e⁻ᶻ/z − E₁(z), as functions of ln z
	nodes, weights           [24]float64
}

var tables = sync.OnceValue(func() *lookups {
	t := new(lookups)
	quad.Legendre{}.FixedLocations(t.nodes[:], t.weights[:], 0, 1)
	t.growth.fill(func(x float64) (float64, float64) {
		z := math.Exp(x)
		return math.Exp(z), z * math.Exp(z)
	})
	t.integral.fill(func(x float64) (float64, float64) {
		z := math.Exp(x)
		return exponentialIntegral(z), -math.Exp(-z)
	})
	t.excess.fill(func(x float64) (float64, float64) {
		z := math.Exp(x)
		return math.Exp(-z)/z - exponentialIntegral(z), -math.Exp(-z) / z
	})
	return t
})

// exponentialIntegral is E₁(z), by its power series for small z and its continued fraction for large.
func exponentialIntegral(z float64) float64 {
	const eulerGamma = 0.5772156649015329
	if z < 3 {
		sum, term := -eulerGamma-math.Log(z), -1.0
		for k := 1.0; k <= 30; k++ {
			term *= -z / k
			sum += term / k
		}
		return sum
	}
	var rest float64
	for k := 40.0; k >= 1; k-- {
		rest = k * k / (z + 2*k + 1 - rest)
	}
	return math.Exp(-z) / (z + 1 - rest)
}
