package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// RHat is the potential scale reduction of one quantity's chains, near 1 when they agree: the larger of
// the rank-normalised split R-hat and its folded form (Vehtari et al. 2021). It is NaN unless the
// chains have one length of at least four, and vary.
func RHat(chains [][]float64) float64 {
	draws, length := halve(chains)
	if draws == nil {
		return math.NaN()
	}
	median, folded := Quantiles(draws, 0.5)[0], make([]float64, len(draws))
	for i, x := range draws {
		folded[i] = math.Abs(x - median)
	}
	ratio := func(draws []float64) float64 {
		within, total := variances(normalScores(draws), length)
		return math.Sqrt(total / within)
	}
	return max(ratio(draws), ratio(folded))
}

// ESS is the bulk effective sample size of one quantity's chains: the number of independent draws that
// would be as informative. Autocorrelations of the normal scores are summed by Geyer's initial monotone
// sequence (Vehtari et al. 2021). It is NaN where [RHat] is.
func ESS(chains [][]float64) float64 {
	draws, length := halve(chains)
	if draws == nil {
		return math.NaN()
	}
	scores, n := normalScores(draws), float64(len(draws))
	within, total := variances(scores, length)
	if !(within > 0) {
		return math.NaN()
	}
	for half := range slices.Chunk(scores, length) {
		floats.AddConst(-stat.Mean(half, nil), half)
	}
	correlation := func(lag int) float64 {
		sum := 0.0
		for half := range slices.Chunk(scores, length) {
			sum += floats.Dot(half[lag:], half[:length-lag])
		}
		return 1 - (within-sum/n)/total
	}
	time, pair := -1.0, math.Inf(1)
	for lag := 0; lag+1 < length; lag += 2 {
		if pair = min(pair, correlation(lag)+correlation(lag+1)); pair <= 0 {
			break
		}
		time += 2 * pair
	}
	return n / max(time, 1/math.Log10(n))
}

// halve lays the two halves of each chain end to end, and gives the length of a half.
func halve(chains [][]float64) (draws []float64, length int) {
	for _, c := range chains {
		if len(c) < 4 || len(c) != len(chains[0]) || slices.ContainsFunc(c, math.IsNaN) {
			return nil, 0
		}
		length = len(c) / 2
		draws = append(append(draws, c[:length]...), c[len(c)-length:]...)
	}
	return draws, length
}

// normalScores replaces draws by the normal quantiles of their ranks, ties sharing the mean rank.
func normalScores(draws []float64) []float64 {
	n := len(draws)
	sorted, order, scores := slices.Clone(draws), make([]int, n), make([]float64, n)
	floats.Argsort(sorted, order)
	for first, end := 0, 0; first < n; first = end {
		for end < n && sorted[end] == sorted[first] {
			end++
		}
		rank := float64(first+end+1) / 2
		score := math.Sqrt2 * math.Erfinv(2*(rank-0.375)/(float64(n)+0.25)-1)
		for _, i := range order[first:end] {
			scores[i] = score
		}
	}
	return scores
}

// variances are the mean variance within runs of a length, and the estimate of the whole variance.
func variances(draws []float64, length int) (within, total float64) {
	var means []float64
	for run := range slices.Chunk(draws, length) {
		mean, variance := stat.MeanVariance(run, nil)
		means, within = append(means, mean), within+variance
	}
	within /= float64(len(means))
	return within, within*float64(length-1)/float64(length) + stat.Variance(means, nil)
}
