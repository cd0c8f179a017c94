package binomial

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestMoments(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range [][2]float64{{1, 0.4}, {30, 0.3}, {30, 0.95}, {1e5, 1e-4}, {1e4, 0.1}, {0.3, 0.6}} {
		n, p := c[0], c[1]
		draws := make([]float64, 40_000)
		for i := range draws {
			draws[i] = Survivors(random, n, p)
		}
		_, part := math.Modf(n)
		want := n*p*(1-p) + p*p*part*(1-part)
		if mean, variance := stat.MeanVariance(draws, nil); math.Abs(mean/(n*p)-1) > 0.03 || math.Abs(variance/want-1) > 0.04 {
			t.Errorf("n %v, p %v: mean %v, variance %v", n, p, mean, variance)
		}
	}
}
