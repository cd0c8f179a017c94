package backtest

import (
	"cmp"
	"fmt"
	"maps"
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
// method has the lowest CRPS (Buckland et al. 1997). Neighbouring years are alike, so what is resampled is
// blocks of five calendar years, with all the forecasts made for them. The columns are method and weight.
func (r *Result) Weights(seed uint64) frame.Frame {
	const resamples, span = 10_000, 5
	if len(r.scores) == 0 {
		return frame.Failed(fmt.Errorf("backtest: %w", errNothingObserved))
	}
	var methods []string
	first := r.scores[0].year
	for _, s := range r.scores {
		if first = min(first, s.year); !slices.Contains(methods, s.method) {
			methods = append(methods, s.method)
		}
	}
	blocks, cases := map[int][]float64{}, make([]float64, len(methods))
	for _, s := range r.scores {
		block, method := (s.year-first)/span, slices.Index(methods, s.method)
		if blocks[block] == nil {
			blocks[block] = make([]float64, len(methods))
		}
		blocks[block][method] += s.crps
		cases[method]++
	}
	if floats.Min(cases) != floats.Max(cases) {
		return frame.Failed(fmt.Errorf("backtest: the methods %q have %v forecasts; score all on the same cases", methods, cases))
	}
	order, wins, rng := slices.Sorted(maps.Keys(blocks)), make([]float64, len(methods)), infer.Rand(seed, 0)
	for range resamples {
		totals := make([]float64, len(methods))
		for range order {
			floats.Add(totals, blocks[order[rng.IntN(len(order))]])
		}
		wins[floats.MinIdx(totals)]++
	}
	floats.Scale(1.0/resamples, wins)
	return frame.New(frame.Column("method", methods), frame.Column("weight", wins)).Noted(r.Notes)
}
