package cholesky_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/internal/cholesky"
	"github.com/lexis/lexis/internal/verify"
)

func TestBandAgreesWithDenseAlgebra(t *testing.T) {
	const n = 9
	rng := rand.New(rand.NewPCG(1, 2))
	for _, width := range []int{0, 3, 5, 12} {
		band, dense, x := cholesky.NewBand(n, width), mat.NewSymDense(n, nil), make([]float64, n)
		for i := range n {
			for j := max(i-width, 0); j <= i; j++ {
				if band.Row(i)[j] = rng.Float64(); i == j {
					band.Row(i)[j] += n
				}
				dense.SetSym(i, j, band.At(i, j))
			}
		}
		var inverse mat.Dense
		if err := inverse.Inverse(dense); err != nil || !band.Factor() {
			t.Fatal("the matrix is not definite", err)
		}
		verify.Near(t, "ln det", band.LogDet(), math.Log(mat.Det(dense)), 1e-12)
		x[2] = 1
		band.Solve(x)
		band.Invert()
		for i := range n {
			verify.Near(t, "the solution", x[i], inverse.At(i, 2), 1e-14)
			for j := max(i-width, 0); j <= i; j++ {
				verify.Near(t, "the inverse", band.At(j, i), inverse.At(i, j), 1e-14)
			}
		}
	}
	if cholesky.NewBand(3, 1).Factor() {
		t.Error("zero is definite")
	}
}
