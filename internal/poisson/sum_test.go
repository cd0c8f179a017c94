package poisson_test

import (
	"testing"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/internal/verify"
)

func TestSaturatedSumIsTheSum(t *testing.T) {
	var deaths []float64
	want := 0.0
	for d := 0.0; d < 300; d += 0.7 {
		deaths, want = append(deaths, d), want+poisson.Saturated(d)
	}
	verify.Near(t, "sum", poisson.SaturatedSum(deaths), want, 1e-10)
}
