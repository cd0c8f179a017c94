package bspline

import (
	"testing"

	"github.com/lexis/lexis/internal/verify"
)

// With knots at the whole numbers, the coefficients (j − 1)² − 1/3 give x².
func TestBasisReproducesAParabola(t *testing.T) {
	b := Basis{0, 5, 5}
	coefficients := make([]float64, b.Size())
	for j := range coefficients {
		coefficients[j] = float64((j-1)*(j-1)) - 1./3
	}
	for _, x := range []float64{-0.5, 0, 0.3, 2, 4.99, 5, 6} {
		verify.Near(t, "x²", b.At(x).Dot(coefficients), x*x, 1e-12)
	}
}
