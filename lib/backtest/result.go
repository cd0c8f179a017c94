package backtest

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Result holds the score of every forecast of a backtest.
type Result struct {
	Notes meta.Notes

	scores []score
}

// A score judges one method's forecast for one year.
type score struct {
	surface.Identity
	method                string
	origin, year, horizon int

	observed, median, lower, upper float64 // as forecast; the rest are on the target's scale
	miss, width, crps              float64
	covered80, covered95           float64
}

// judge fills in s, and reports whether the draws allowed it.
func (s *score) judge(draws []float64, observed float64, target Target) bool {
	scaled := make([]float64, len(draws))
	for i, v := range draws {
		scaled[i] = target.scaled(v)
	}
	q := infer.Quantiles(draws, 0.5, 0.025, 0.975, 0.1, 0.9)
	s.observed, s.median, s.lower, s.upper = observed, q[0], q[1], q[2]
	s.miss, s.width = target.scaled(s.median)-target.scaled(observed), target.scaled(s.upper)-target.scaled(s.lower)
	s.crps = infer.CRPS(scaled, target.scaled(observed))
	if s.lower <= observed && observed <= s.upper {
		s.covered95 = 1
	}
	if q[3] <= observed && observed <= q[4] {
		s.covered80 = 1
	}
	return !math.IsNaN(s.crps) && !math.IsInf(s.crps, 0)
}

// Frame has a row for each forecast: method, country, sex, origin, year, horizon; observed, median,
// lower95 and upper95 in the target's own unit; covered80 and covered95, which are 1 or 0; and, on
// the scale of the scores, error (median − observed), width95 and crps.
func (r *Result) Frame() frame.Frame {
	b := frame.NewBuilder("method", "country", "sex", "origin", "year", "horizon", "observed", "median", "lower95", "upper95",
		"covered80", "covered95", "error", "width95", "crps")
	for _, s := range r.scores {
		b.Add(s.method, s.Country, s.Sex, s.origin, s.year, s.horizon, s.observed, s.median, s.lower, s.upper,
			s.covered80, s.covered95, s.miss, s.width, s.crps)
	}
	return b.Frame().Noted(r.Notes)
}

// Until keeps the forecasts for years up to and including last.
func (r *Result) Until(last int) *Result {
	return &Result{r.Notes, slices.DeleteFunc(slices.Clone(r.scores), func(s score) bool { return s.year > last })}
}

// Only keeps the forecasts of some methods.
func (r *Result) Only(methods ...string) *Result {
	return &Result{r.Notes, slices.DeleteFunc(slices.Clone(r.scores), func(s score) bool { return !slices.Contains(methods, s.method) })}
}

// Summary averages the scores of each method, within groups of any columns of [Result.Frame], such as
// "horizon". Its further columns are forecasts (their number), bias (the mean error), mae (the mean
// absolute error), coverage80, coverage95, width95 and crps.
func (r *Result) Summary(by ...string) frame.Frame {
	by = append([]string{"method"}, by...)
	groups, err := r.Frame().Groups(by...)
	if err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("forecasts", "bias", "mae", "coverage80", "coverage95", "width95", "crps")
	keys := make([]frame.Frame, len(groups))
	for i, g := range groups {
		mean := func(column string) float64 {
			values, _ := g.Floats(column) // every column named below is numeric
			return frame.Mean(values)
		}
		misses, _ := g.Floats("error")
		for j, miss := range misses {
			misses[j] = math.Abs(miss)
		}
		keys[i] = g.Select(by...).Head(1)
		b.Add(g.Nrow(), mean("error"), frame.Mean(misses), mean("covered80"), mean("covered95"), mean("width95"), mean("crps"))
	}
	summary, means := frame.Bind(keys...), b.Frame()
	for _, name := range means.Names() {
		summary = summary.With(means.Col(name))
	}
	return summary
}

// Chart draws the bias, coverage, width and CRPS of each method by horizon.
func (r *Result) Chart() *chart.Chart {
	byHorizon := r.Summary("horizon")
	lines := func(column, label string) *chart.Chart {
		return chart.Lines(byHorizon, "horizon", column).By("method").YLabel(label)
	}
	return chart.Grid(2,
		lines("crps", "CRPS").YRange(0, math.NaN()).Title("Score: lower is better"),
		chart.HLine(0.95).Dashed().Add(lines("coverage95", "Share covered")).YRange(0, 1.02).Title("Coverage of the 95% band"),
		chart.HLine(0).Add(lines("bias", "Median less observed")).Title("Mean error"),
		lines("width95", "Width").YRange(0, math.NaN()).Title("Width of the 95% band"))
}
