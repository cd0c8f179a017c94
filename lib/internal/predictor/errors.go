package predictor

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// offsets are the places in [Estimate.Flat] of each period term's loading, or −1, and of each index,
// the cohort's last.
func (e *Estimate) offsets() (b, k []int) {
	at := len(e.A)
	for _, t := range e.Period {
		if b = append(b, -1); t.Loading != "" {
			b[len(b)-1], at = at, at+len(t.B)
		}
	}
	for _, t := range e.Period {
		k, at = append(k, at), at+len(t.K)
	}
	return b, append(k, at)
}

// constraints are the gradients of what identifies the model. With an a(x), each Σk = 0. An estimated
// loading sums to 1 and is orthogonal to the other loadings, and its index to those of the other
// estimated ones. The cohort index is orthogonal to each of trends.
func (e *Estimate) constraints(trends [][]float64) (rows [][]float64) {
	b, k := e.offsets()
	size := len(e.Flat())
	add := func(at int, values []float64) []float64 {
		row := make([]float64, size)
		copy(row[at:], values)
		rows = append(rows, row)
		return row
	}
	for i, t := range e.Period {
		if e.A != nil {
			floats.AddConst(1, add(0, nil)[k[i]:][:len(t.K)])
		}
		if b[i] < 0 {
			continue
		}
		if Summable(t.B) {
			floats.AddConst(1, add(0, nil)[b[i]:][:len(t.B)])
		} else {
			add(b[i], t.B)
		}
		for j, other := range e.Period {
			if b[j] < 0 {
				add(b[i], other.B)
			} else if j < i {
				copy(add(b[i], other.B)[b[j]:], t.B)
				copy(add(k[i], other.K)[k[j]:], t.K)
			}
		}
	}
	for _, trend := range trends {
		add(k[len(e.Period)], trend)
	}
	return rows
}

// Summable reports whether a loading can be scaled to sum to 1.
func Summable(b []float64) bool { return math.Abs(floats.Sum(b)) > 1e-9*floats.Norm(b, 1) }

// StandardErrors inverts the Fisher information bordered by the constraints, given each cell's
// information about its η, and the polynomials in the cohort from which its index is kept free. The
// errors are in the order of [Estimate.Flat], and nil if that matrix is singular.
func (f *Fit) StandardErrors(weights []float64, trends [][]float64) []float64 {
	flat, rows := f.Flat(), f.constraints(trends)
	size := len(flat)
	bordered := f.information(weights, size+len(rows))
	// A unit diagonal keeps the matrix well conditioned, and isolates an index where it has no data.
	scale := make([]float64, size+len(rows))
	for at := range size {
		if bordered.At(at, at) == 0 {
			bordered.SetSym(at, at, 1)
		}
		scale[at] = 1 / math.Sqrt(bordered.At(at, at))
	}
	for r, row := range rows {
		largest := 0.0
		for at, v := range row {
			if Known(flat[at]) {
				bordered.SetSym(at, size+r, v)
				largest = max(largest, math.Abs(v)*scale[at])
			}
		}
		scale[size+r] = 1 / largest
	}
	var scaled, covariance mat.Dense
	scaled.Apply(func(u, v int, x float64) float64 { return x * scale[u] * scale[v] }, bordered)
	if covariance.Inverse(&scaled) != nil {
		return nil
	}
	for at, value := range flat {
		if Known(value) {
			flat[at] = scale[at] * math.Sqrt(max(0, covariance.At(at, at)))
		}
	}
	return flat
}

func (f *Fit) information(weights []float64, size int) *mat.SymDense {
	information, n := mat.NewSymDense(size, nil), len(f.Data.Ages)
	b, k := f.offsets()
	var at []int
	var gradient []float64
	touch := func(place int, slope float64) { at, gradient = append(at, place), append(gradient, slope) }
	for cell, weight := range weights {
		if !(weight > 0) {
			continue
		}
		i, j := cell%n, cell/n
		if at, gradient = at[:0], gradient[:0]; f.A != nil {
			touch(i, 1)
		}
		for t, term := range f.Period {
			if touch(k[t]+j, term.B[i]); b[t] >= 0 {
				touch(b[t]+i, term.K[j])
			}
		}
		if f.Cohort != nil {
			touch(k[len(f.Period)]+j-i+n-1, f.Cohort.B[i])
		}
		for u := range at {
			for v := u; v < len(at); v++ {
				information.SetSym(at[u], at[v], information.At(at[u], at[v])+weight*gradient[u]*gradient[v])
			}
		}
	}
	return information
}
