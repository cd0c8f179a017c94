package frame

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Summary is one column of [Grouped.Summarise]. [Stat], [Count] and [WeightedMean] make one,
// each taking its name first.
type Summary struct {
	name, column string
	reduce       func([]float64) float64 // nil for a count or a weighted mean
	weights      string
}

// Stat summarises a column by [Sum], [Mean], [Median], [SD], a [Quantile], slices.Min, slices.Max or
// any such function. These give NaN if a value is missing: [Frame.Complete] leaves those rows out.
func Stat(name, column string, reduce func([]float64) float64) Summary {
	return Summary{name: name, column: column, reduce: reduce}
}

// Count is the number of rows.
func Count(name string) Summary { return Summary{name: name} }

// WeightedMean is Σwx/Σw. A row of weight 0 counts for nothing even if its value is missing, as a
// rate without exposure is.
func WeightedMean(name, column, weights string) Summary {
	return Summary{name: name, column: column, weights: weights}
}

// of is the summary of each group.
func (s Summary) of(g Grouped) (series.Series, error) {
	reduced := make([]float64, len(g.rows))
	if s.column == "" && s.reduce == nil && s.weights == "" {
		for i, rows := range g.rows {
			reduced[i] = float64(len(rows))
		}
		return series.New(reduced, series.Int, s.name), nil
	}
	values, err := g.frame.Floats(s.column)
	reduce := func(rows []int) float64 { return s.reduce(pick(values, rows)) }
	if s.reduce == nil {
		weights, weightErr := g.frame.Floats(s.weights)
		if i := slices.IndexFunc(weights, func(w float64) bool { return w < 0 }); i >= 0 {
			weightErr = fmt.Errorf("frame: column %q, row %d: the weight is %v; it cannot be negative", s.weights, i+1, weights[i])
		}
		err = cmp.Or(err, weightErr)
		reduce = func(rows []int) float64 { return weightedMean(pick(values, rows), pick(weights, rows)) }
	}
	if err != nil {
		return series.Series{}, err
	}
	for i, rows := range g.rows {
		reduced[i] = reduce(rows)
	}
	return Column(s.name, reduced), nil
}

func weightedMean(values, weights []float64) float64 {
	total := 0.0
	for i, w := range weights {
		if w != 0 {
			total += w * values[i]
		}
	}
	return total / Sum(weights)
}

// Sum adds the values; it is NaN if any is missing.
func Sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}

// Mean averages the values; it is NaN if any is missing.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }

// SD is the sample standard deviation, with the divisor n − 1.
func SD(values []float64) float64 { return stat.StdDev(values, nil) }

// Median is the middle value, or the mean of the middle two.
func Median(values []float64) float64 { return Quantile(0.5)(values) }

// Quantile returns the function that takes the p-th quantile, interpolated as R's default (type 7)
// is. That gives NaN if a value is missing, or p is outside 0 to 1.
func Quantile(p float64) func([]float64) float64 {
	return func(values []float64) float64 {
		if len(values) == 0 || floats.HasNaN(values) || !(p >= 0 && p <= 1) {
			return math.NaN()
		}
		sorted := slices.Clone(values)
		slices.Sort(sorted)
		whole, part := math.Modf(p * float64(len(sorted)-1))
		if part == 0 {
			return sorted[int(whole)]
		}
		return (1-part)*sorted[int(whole)] + part*sorted[int(whole)+1]
	}
}

// Lag returns the function, for [Grouped.Transform], that gives each row the value n rows before it,
// or NaN if there is none. A negative n looks ahead.
func Lag(n int) func([]float64) []float64 {
	return func(values []float64) []float64 {
		lagged := make([]float64, len(values))
		for i := range lagged {
			if lagged[i] = math.NaN(); i-n >= 0 && i-n < len(values) {
				lagged[i] = values[i-n]
			}
		}
		return lagged
	}
}

// Diff is like [Lag], and gives each row its value less that n rows before it.
func Diff(n int) func([]float64) []float64 {
	return func(values []float64) []float64 {
		lagged := Lag(n)(values)
		return floats.SubTo(lagged, values, lagged)
	}
}

// CumSum is the running total, NaN from the first missing value on.
func CumSum(values []float64) []float64 { return floats.CumSum(make([]float64, len(values)), values) }
