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
//
// Alone, that falls far short for persistent errors. So unless the lags are given, an AR(1) is first
// filtered out of the scores uₜeₜ, and the result divided by (1 − ρ)² (Andrews and Monahan 1992).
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
	e, times = pick(e, order), pick(times, order)
	scores := mat.NewDense(n, k, nil)
	scores.Apply(func(i, j int, _ float64) float64 { return e[i] * u.At(order[i], j) }, scores)
	scale := float64(n) / float64(n-k)
	if lags == 0 {
		rho := persistence(e, k)
		for i := n - 1; i > 0; i-- {
			e[i] -= rho * e[i-1]
			floats.AddScaled(scores.RawRowView(i), -rho, scores.RawRowView(i-1))
		}
		floats.Scale(math.Sqrt(1-rho*rho), scores.RawRowView(0))
		lags, scale = andrews(autocorrelation(e[1:]), n), scale/((1-rho)*(1-rho))
	}
	sum, near := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
	for s := range n {
		near.ScaleVec(0.5, scores.RowView(s))
		for t := s + 1; t < n && times[t]-times[s] < step*float64(lags+1); t++ {
			near.AddScaledVec(near, 1-(times[t]-times[s])/step/float64(lags+1), scores.RowView(t))
		}
		sum.RankTwo(sum, scale, scores.RowView(s), near)
	}
	return sum, lags, nil
}

// persistence is the errors' AR(1) coefficient: the residuals' autocorrelation r, raised by its bias
// of about (k + (k + 2)r)/n after fitting k coefficients, and kept within ±0.97.
func persistence(e []float64, k int) float64 {
	r := autocorrelation(e)
	return max(-0.97, min(0.97, r+(float64(k)+float64(k+2)*r)/float64(len(e))))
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
	ratio := 2 * rho / (1 - rho*rho)
	bandwidth := 1.1447 * math.Cbrt(ratio*ratio*float64(n))
	return max(1, int(min(bandwidth, float64(n/4))))
}
