package regress

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// neweyWest estimates the variance of Σuₜeₜ as n/(n − k)·ΣΣ(1 − d/(L + 1))uₛeₛeₜuₜ′, over the pairs
// that are d ≤ L steps apart (Newey and West 1987). A step is the least gap between the times.
func neweyWest(u *mat.Dense, e, times []float64, lags int) (mat.Matrix, int, error) {
	n, k := u.Dims()
	order, step := ordered(times)
	if step == 0 {
		sorted, i := pick(times, order), 1
		for sorted[i] != sorted[i-1] {
			i++
		}
		return nil, 0, fmt.Errorf("the time %v occurs twice, but Newey-West errors are for one series; fit each group apart", sorted[i])
	}
	if lags == 0 {
		lags = andrews(autocorrelation(pick(e, order)), n)
	}
	sum, near := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
	for i, s := range order {
		near.ScaleVec(e[s]/2, u.RowView(s))
		for _, t := range order[i+1:] {
			weight := 1 - (times[t]-times[s])/step/float64(lags+1)
			if weight <= 0 {
				break
			}
			near.AddScaledVec(near, weight*e[t], u.RowView(t))
		}
		sum.RankTwo(sum, e[s]*float64(n)/float64(n-k), u.RowView(s), near)
	}
	return sum, lags, nil
}

// ordered returns the order of some times, and the least gap between them.
func ordered(times []float64) (order []int, step float64) {
	sorted := slices.Clone(times)
	order, step = make([]int, len(times)), math.Inf(1)
	floats.Argsort(sorted, order)
	for i := 1; i < len(sorted); i++ {
		step = min(step, sorted[i]-sorted[i-1])
	}
	return order, step
}

// autocorrelation is that of neighbouring residuals, 0 if all vanish.
func autocorrelation(e []float64) float64 {
	total := floats.Dot(e, e)
	if total == 0 {
		return 0
	}
	return floats.Dot(e[1:], e[:len(e)-1]) / total
}

// andrews is the number of lags for n errors that follow an AR(1) with coefficient ρ: the whole part
// of 1.1447(4ρ²n/(1 − ρ²)²)^⅓ (Andrews 1991), at least 1 and at most n/4.
func andrews(rho float64, n int) int {
	bandwidth := 1.1447 * math.Cbrt(4*rho*rho*float64(n)/math.Pow(1-rho*rho, 2))
	return max(1, int(min(bandwidth, float64(n/4))))
}
