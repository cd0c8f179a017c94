package cholesky

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The matrix min(i, j) + 1 has a factor of ones.
func TestFactorAndSolve(t *testing.T) {
	const n = 11
	m, x, want := New(n), make([]float64, n), make([]float64, n)
	for i := range n {
		want[i] = math.Sin(float64(i))
	}
	for i := range n {
		for j := range n {
			m.Data[i*n+j] = float64(min(i, j) + 1)
			x[i] += m.Data[i*n+j] * want[j]
		}
	}
	if !m.Factor() || floats.Sum(m.Row(n-1)) != n {
		t.Fatalf("the factor ends in %v", m.Row(n-1))
	}
	if m.Solve(x); !floats.EqualApprox(x, want, 1e-12) {
		t.Errorf("got %v, want %v", x, want)
	}
}

func TestSingularMatrixStillCorrelates(t *testing.T) {
	m, x := Matrix{3, []float64{4, 0, 0, -2, 1, 0, 0, 0, 9}}, []float64{1, 5, 1}
	if m.Factor() {
		t.Error("a singular matrix was called definite")
	}
	if m.Correlate(x); !floats.Equal(x, []float64{2, -1, 3}) {
		t.Errorf("got %v", x)
	}
}
