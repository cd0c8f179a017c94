// Package cholesky factors small symmetric matrices in place. Unlike gonum's, it goes on through a
// singular matrix, as the covariance of a simulation may be, and allocates nothing.
package cholesky

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Matrix is symmetric and N by N. Only its lower triangle is read, row by row from Data.
type Matrix struct {
	N    int
	Data []float64
}

// New makes a matrix of zeros.
func New(n int) Matrix { return Matrix{n, make([]float64, n*n)} }

// Row is the i-th row, up to and including the diagonal.
func (m Matrix) Row(i int) []float64 { return m.Data[i*m.N:][:i+1] }

// Factor replaces m with the lower triangular L for which m = L·Lᵀ, and reports whether m is positive
// definite. A row that all but depends on those above it gets a column of zeros.
func (m Matrix) Factor() (definite bool) {
	definite = true
	for j := range m.N { // by columns, so that no product waits for the one before it
		row := m.Row(j)
		pivot, scale := row[j]-floats.Dot(row[:j], row[:j]), 0.0
		if pivot > 1e-12*row[j] && row[j] > 0 {
			row[j] = math.Sqrt(pivot)
			scale = 1 / row[j]
		} else {
			row[j], definite = 0, false
		}
		m.eliminate(j, scale)
	}
	return definite
}

// eliminate fills in column j of the factor below the diagonal, four rows at a time.
func (m Matrix) eliminate(j int, scale float64) {
	above, i := m.Row(j)[:j], j+1
	for ; i+4 <= m.N; i += 4 {
		a, b, c, d := m.Row(i)[:j+1], m.Row(i + 1)[:j+1], m.Row(i + 2)[:j+1], m.Row(i + 3)[:j+1]
		sa, sb, sc, sd := a[j], b[j], c[j], d[j]
		for k, v := range above {
			sa, sb, sc, sd = sa-v*a[k], sb-v*b[k], sc-v*c[k], sd-v*d[k]
		}
		a[j], b[j], c[j], d[j] = sa*scale, sb*scale, sc*scale, sd*scale
	}
	for ; i < m.N; i++ {
		row := m.Row(i)
		row[j] = (row[j] - floats.Dot(row[:j], above)) * scale
	}
}

// Forward replaces x with L⁻¹x, where m is the factor L of a definite matrix.
func (m Matrix) Forward(x []float64) {
	for i := range m.N {
		row := m.Row(i)
		x[i] = (x[i] - floats.Dot(row[:i], x[:i])) / row[i]
	}
}

// Backward replaces x with L⁻ᵀx.
func (m Matrix) Backward(x []float64) {
	for i := m.N - 1; i >= 0; i-- {
		row := m.Row(i)
		x[i] /= row[i]
		floats.AddScaled(x[:i], -x[i], row[:i])
	}
}

// Solve replaces x with (L·Lᵀ)⁻¹x.
func (m Matrix) Solve(x []float64) {
	m.Forward(x)
	m.Backward(x)
}

// Correlate replaces x with L·x, which gives independent standard normals the covariance L·Lᵀ.
func (m Matrix) Correlate(x []float64) {
	for i := m.N - 1; i >= 0; i-- {
		x[i] = floats.Dot(m.Row(i), x[:i+1])
	}
}
