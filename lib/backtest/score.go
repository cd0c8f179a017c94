package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
)

// Score judges forecasts that are already made against a table with a row for each year, and the observed
// values in a column. The set's key named method tells the methods apart. A forecast's first year is its
// start, and is not scored; the year before is its origin. The scale is that of a [Target], such as [LogCount].
func Score(forecasts many.Set[*infer.Paths], observed frame.Table, column string, scale func(float64) float64) (*Result, error) {
	table := frame.From(observed)
	methods, methodErr := forecasts.Keys().Strings("method")
	years, yearErr := table.Ints("year")
	values, valueErr := table.Floats(column)
	if err := cmp.Or(forecasts.Err(), methodErr, yearErr, valueErr); err != nil {
		return nil, fmt.Errorf("backtest: %w", err)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(years)))) != len(years) {
		return nil, fmt.Errorf("backtest: the observed %s has several rows for one year; keep one, or add them up", column)
	}
	target := Target{Scale: scale, Observe: func(_ Data, year int) float64 {
		if i := slices.Index(years, year); i >= 0 {
			return values[i]
		}
		return math.NaN()
	}}
	result := &Result{Notes: table.Notes.With(forecasts.Notes())}
	for i, paths := range forecasts.Values() {
		if paths == nil || len(paths.Years) == 0 {
			return nil, fmt.Errorf("backtest: %s has no paths", methods[i])
		}
		t := trial{id: paths.Identity, origin: paths.Years[0] - 1}
		t.observe(target, paths.Years[0]+1, len(paths.Years)-1)
		if err := t.judge(methods[i], target, paths.At); err != nil {
			return nil, fmt.Errorf("backtest: %s: %w", methods[i], err)
		}
		result.scores = append(result.scores, t.scores...)
	}
	if len(result.scores) == 0 {
		return nil, fmt.Errorf("backtest: %w", errNothingObserved)
	}
	return result, nil
}

// Weights says how far to believe each method: it is the share of 10,000 bootstrap resamples in which the
// method has the lowest CRPS (Buckland et al. 1997). Forecasts from one origin share the errors of its fit, and
// those for neighbouring years share their luck. So origins and blocks of five calendar years are both resampled,
// and a forecast counts as often as its origin times its block. The columns are method and weight.
func (r *Result) Weights(seed uint64) frame.Frame {
	const resamples, span = 10_000, 5
	if len(r.scores) == 0 {
		return frame.Failed(fmt.Errorf("backtest: %w", errNothingObserved))
	}
	first := slices.MinFunc(r.scores, func(a, b score) int { return a.year - b.year }).year
	type cell struct{ origin, block int }
	var (
		methods         []string
		origins, blocks []int
		cells           []cell
		sums, cases     = map[[2]int]float64{}, map[int]int{} // by cell and method, and by method
	)
	for _, s := range r.scores {
		method := place(&methods, s.method)
		sums[[2]int{place(&cells, cell{place(&origins, s.origin), place(&blocks, (s.year-first)/span)}), method}] += s.crps
		cases[method]++
	}
	for method, n := range cases {
		if n != cases[0] {
			return frame.Failed(fmt.Errorf("backtest: %s has %d forecasts and %s %d; score all on the same cases",
				methods[0], cases[0], methods[method], n))
		}
	}
	wins, rng := make([]float64, len(methods)), infer.Rand(seed, 0)
	resample := func(n int) []float64 {
		times := make([]float64, n)
		for range n {
			times[rng.IntN(n)]++
		}
		return times
	}
	for done := 0; done < resamples; {
		byOrigin, byBlock, totals, drawn := resample(len(origins)), resample(len(blocks)), make([]float64, len(methods)), 0.0
		for i, c := range cells {
			times := byOrigin[c.origin] * byBlock[c.block]
			drawn += times
			for method := range totals {
				totals[method] += times * sums[[2]int{i, method}]
			}
		}
		if drawn > 0 { // late origins have no early years
			wins[floats.MinIdx(totals)]++
			done++
		}
	}
	floats.Scale(1.0/resamples, wins)
	return frame.New(frame.Column("method", methods), frame.Column("weight", wins)).Noted(r.Notes)
}

// place is the position of a value in a list, to which it is added if it is new.
func place[T comparable](list *[]T, value T) int {
	if i := slices.Index(*list, value); i >= 0 {
		return i
	}
	*list = append(*list, value)
	return len(*list) - 1
}
