package leecarter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// Parameters has the columns country, sex, parameter (a, b or k), age, year, estimate, se, lower
// and upper. A Poisson fit has standard errors from its Fisher information under the two
// constraints, which take no account of [Model.Dispersion]. For those that do, and for an SVD fit,
// see [Model.Bootstrap].
func (m *Model) Parameters() frame.Frame {
	values, errors := m.parameters().flat(), m.standardErrors()
	return m.estimates(func(at int) infer.Estimate { return infer.Wald(values[at], errors[at], 0) }).Noted(m.Notes)
}

// flat lists a, then b, then k.
func (p parameters) flat() []float64 { return slices.Concat(p.a, p.b, p.k) }

// describe names an entry of [parameters.flat]. Of age and year, one is NaN.
func (m *Model) describe(at int) (parameter string, age, year float64) {
	n := len(m.Ages)
	if at >= 2*n {
		return "k", math.NaN(), float64(m.Years[at-2*n])
	}
	return []string{"a", "b"}[at/n], float64(m.Ages[at%n]), math.NaN()
}

func (m *Model) estimates(estimate func(at int) infer.Estimate) frame.Frame {
	b := frame.NewBuilder("parameter", "age", "year", "estimate", "se", "lower", "upper")
	for at := range 2*len(m.A) + len(m.K) {
		name, age, year := m.describe(at)
		e := estimate(at)
		b.Add(name, age, year, e.Value, e.SE, e.Lower, e.Upper)
	}
	return m.Tag(b.Frame())
}

// standardErrors inverts the Fisher information bordered by the constraints Σb = 1 and Σk = 0.
// They are NaN if that is singular.
func (m *Model) standardErrors() []float64 {
	n, size := len(m.A), 2*len(m.A)+len(m.K)
	errors := slices.Repeat([]float64{math.NaN()}, size)
	if m.Method != Poisson {
		return errors
	}
	information := mat.NewSymDense(size+2, nil)
	for cell, exposure := range m.data.exposure {
		if exposure == 0 {
			continue
		}
		i, j := cell%n, cell/n
		expected := exposure * rate(m.parameters().logRate(i, j))
		at, gradient := [3]int{i, n + i, 2*n + j}, [3]float64{1, m.K[j], m.B[i]}
		for u := range at {
			for v := u; v < len(at); v++ {
				information.SetSym(at[u], at[v], information.At(at[u], at[v])+expected*gradient[u]*gradient[v])
			}
		}
		information.SetSym(n+i, size, 1)
		information.SetSym(2*n+j, size+1, 1)
	}
	// A unit diagonal keeps the matrix well conditioned, and isolates the k of a year without data.
	scale := slices.Repeat([]float64{1}, size+2)
	for at := range size {
		if information.At(at, at) == 0 {
			information.SetSym(at, at, 1)
			continue
		}
		scale[at] = 1 / math.Sqrt(information.At(at, at))
	}
	scale[size], scale[size+1] = 1/slices.Max(scale[n:2*n]), 1/slices.Max(scale[2*n:size])
	var scaled, covariance mat.Dense
	scaled.Apply(func(u, v int, x float64) float64 { return x * scale[u] * scale[v] }, information)
	if covariance.Inverse(&scaled) != nil {
		return errors
	}
	for at, value := range m.parameters().flat() {
		if !math.IsNaN(value) {
			errors[at] = scale[at] * math.Sqrt(max(0, covariance.At(at, at)))
		}
	}
	return errors
}
