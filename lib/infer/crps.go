package infer

import (
	"math"
	"slices"
)

// CRPS is the continuous ranked probability score of a forecast, given as draws, for what was then
// observed: E|X − y| − E|X − X′|/2 (Gneiting and Raftery 2007). It is in the unit of y, lower is
// better, and for one draw it is the absolute error. The estimate is unbiased, so that forecasts with
// few and many draws compare fairly.
func CRPS(draws []float64, observed float64) float64 {
	sorted := slices.Clone(draws)
	slices.Sort(sorted)
	n := float64(len(sorted))
	var miss, spread float64
	for i, x := range sorted {
		miss += math.Abs(x - observed)
		spread += (2*float64(i) + 1 - n) * (x - sorted[0])
	}
	return miss/n - spread/(n*max(n-1, 1))
}
