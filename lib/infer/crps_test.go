package infer_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/infer"
)

// Even five draws at a time average to the normal distribution's closed form.
func TestCRPSIsUnbiased(t *testing.T) {
	const y, trials = 0.7, 40_000
	want := y*(2*distuv.UnitNormal.CDF(y)-1) + 2*distuv.UnitNormal.Prob(y) - 1/math.SqrtPi
	rng, mean := infer.Rand(1, 0), 0.0
	for range trials {
		draws := make([]float64, 5)
		for i := range draws {
			draws[i] = rng.NormFloat64()
		}
		mean += infer.CRPS(draws, y) / trials
	}
	if math.Abs(mean-want) > 0.005 || infer.CRPS([]float64{3}, 1) != 2 {
		t.Errorf("the mean score is %v, want %v", mean, want)
	}
}
