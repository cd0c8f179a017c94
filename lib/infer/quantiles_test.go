package infer

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
)

func TestQuantilesAgreeWithSorting(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		value := rapid.OneOf(rapid.Float64Range(-5, 5), rapid.SampledFrom([]float64{0, 1, math.Inf(1), math.Inf(-1)}))
		draws := rapid.SliceOfN(value, 257, 257).Draw(t, "draws")
		ranks := rapid.SliceOfN(rapid.IntRange(0, 256), 1, 6).Draw(t, "ranks")
		sorted := slices.Sorted(slices.Values(draws))
		var probabilities, want []float64
		for _, rank := range ranks {
			probabilities, want = append(probabilities, float64(rank)/256), append(want, sorted[rank])
		}
		if got := Quantiles(draws, probabilities...); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
