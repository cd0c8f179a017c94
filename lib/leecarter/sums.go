package leecarter

import (
	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

// grow multiplies each value by the exponential of its change, given a bound on their size. Most steps
// of a search are so small that a short series is good to 13 digits, and much faster.
func grow(values, changes []float64, bound float64) {
	values = values[:len(changes)]
	switch {
	case bound < 1e-4:
		for i, x := range changes {
			values[i] *= 1 + x + x*x/2
		}
	case bound < 6e-3:
		for i, x := range changes {
			values[i] *= 1 + x + x*x*(1./2+x*(1./6)+x*x*(1./24))
		}
	default:
		for i, x := range changes {
			if xx := x * x; xx < 1e-2 {
				values[i] *= 1 + x + xx*(1./2+x*(1./6)+xx*(1./24+x*(1./120)+xx*(1./720+x*(1./5040)+xx*(1./40320+x*(1./362880)))))
			} else {
				values[i] *= predictor.Exp(x)
			}
		}
	}
}

// ageSums are each age's sums over the years for a regression on 1 and k: of a response (ya, yb), and
// of the weights (aa, ab, bb).
type ageSums struct{ ya, yb, aa, ab, bb []float64 }

func newAgeSums(n int) ageSums {
	return ageSums{make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)}
}

func (s ageSums) clear() {
	for _, sums := range [...][]float64{s.ya, s.yb, s.aa, s.ab, s.bb} {
		clear(sums)
	}
}

func (s ageSums) add(k float64, response, weights []float64) {
	floats.Add(s.ya, response)
	floats.AddScaled(s.yb, k, response)
	floats.Add(s.aa, weights)
	floats.AddScaled(s.ab, k, weights)
	floats.AddScaled(s.bb, k*k, weights)
}

// slopeInformation is the information about the i-th b once a is profiled out.
func (s ageSums) slopeInformation(i int) float64 { return s.bb[i] - s.ab[i]*s.ab[i]/s.aa[i] }

func (s ageSums) determined(i int) bool { return s.slopeInformation(i) > 1e-10*(s.bb[i]+s.aa[i]) }

// solve is the i-th age's intercept and slope for the given sums. An undetermined slope is 0.
func (s ageSums) solve(i int, ya, yb float64) (a, b float64) {
	if s.determined(i) {
		b = (yb - ya*s.ab[i]/s.aa[i]) / s.slopeInformation(i)
	}
	return (ya - b*s.ab[i]) / s.aa[i], b
}
