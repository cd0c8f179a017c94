package infer

import (
	"math"
	"math/bits"
	"slices"
)

// Quantiles are the sample quantiles of draws, interpolated as R's default (type 7) is. They are
// NaN if there are no draws or any is NaN. The draws are left as they are.
func Quantiles(draws []float64, probabilities ...float64) []float64 {
	usable := len(draws) > 0 && !slices.ContainsFunc(draws, math.IsNaN)
	var ranks []int
	for _, p := range probabilities {
		if at := p * float64(len(draws)-1); usable && p >= 0 && p <= 1 {
			ranks = append(ranks, int(at), int(math.Ceil(at)))
		}
	}
	slices.Sort(ranks)
	sorted := slices.Clone(draws)
	place(sorted, 0, ranks, 2*bits.Len(uint(len(draws))))
	out := make([]float64, len(probabilities))
	for i, p := range probabilities {
		if !usable || !(p >= 0 && p <= 1) {
			out[i] = math.NaN()
			continue
		}
		whole, part := math.Modf(p * float64(len(sorted)-1))
		if out[i] = sorted[int(whole)]; part > 0 {
			out[i] = (1-part)*out[i] + part*sorted[int(whole)+1]
		}
	}
	return out
}

// place sorts x, which starts at rank first, only so far that the given rising ranks hold their values.
// This quickselect is several times faster than a sort, on which it falls back after depth rounds.
func place(x []float64, first int, ranks []int, depth int) {
	if len(ranks) == 0 {
		return
	}
	if len(x) <= 12 || depth == 0 {
		slices.Sort(x)
		return
	}
	a, b, c := x[0], x[len(x)/2], x[len(x)-1]
	pivot := max(min(a, b), min(max(a, b), c))
	below := partition(x, pivot)
	above := below // x[below:above] are ties with the pivot, and so in place
	if below == 0 {
		above = partition(x, math.Nextafter(pivot, math.Inf(1)))
	}
	left, _ := slices.BinarySearch(ranks, first+below)
	right, _ := slices.BinarySearch(ranks, first+above)
	place(x[:below], first, ranks[:left], depth-1)
	place(x[above:], first+above, ranks[right:], depth-1)
}

// partition moves the values below pivot to the front and counts them. Swapping every time leaves the
// loop without a branch to mispredict.
func partition(x []float64, pivot float64) (below int) {
	for i, v := range x {
		x[i], x[below] = x[below], v
		step := 0
		if v < pivot {
			step = 1
		}
		below += step
	}
	return below
}
