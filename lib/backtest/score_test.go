package backtest_test

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// certain is a forecast without doubt.
func certain(first, last int, value func(year int) float64) *infer.Paths {
	paths := infer.NewPaths("", surface.Span(first, last), 2)
	for j, year := range paths.Years {
		paths.Values[j] = []float64{value(year), value(year)}
	}
	return paths
}

func TestWeightsAreTheChanceOfBeingBest(t *testing.T) {
	// Of two blocks each method is exact in one. The second wins only if its own is drawn twice.
	misses := map[string][2]float64{"first": {0, 1}, "second": {2, 0}, "worst": {3, 3}}
	forecasts := many.Each(many.Over("method", "first", "second", "worst"), func(name string) *infer.Paths {
		return certain(2000, 2010, func(year int) float64 { return misses[name][max(year-2001, 0)/5] })
	})
	observed := frame.New(frame.Column("year", surface.Span(1990, 2020)), frame.Column("y", make([]float64, 31)))
	result := verify.Must(backtest.Score(forecasts, observed, "y", nil))
	verify.Near(t, "the CRPS", verify.Must(result.Only("second").Summary().Value("crps")), 1, 1e-12)
	for i, weight := range verify.Must(result.Weights(1).Floats("weight")) {
		verify.Near(t, "a weight", weight, []float64{0.75, 0.25, 0}[i], 0.015)
	}
}

// releases has 100 people of each age in every year to 2015. A later release, to lastYear, has exposures 2% above
// them until 2012, and 12.2% above after that.
func releases(lastYear int) []backtest.Data {
	g := surface.Grid{FirstYear: 1990, LastYear: 2015, Ages: surface.Span(98, 102)}
	population := verify.Must(surface.NewPopulation(surface.Identity{}, g, slices.Repeat([]float64{100}, g.Size())))
	g.LastYear = lastYear
	exposure := slices.Concat(slices.Repeat([]float64{102}, 23*5), slices.Repeat([]float64{112.2}, g.Size()-23*5))
	return []backtest.Data{{verify.Must(surface.New(surface.Identity{}, g, slices.Repeat([]float64{40}, g.Size()), exposure)), population}}
}

func TestRealTimeHidesTheLaterRelease(t *testing.T) {
	var calls atomic.Int32
	forecasters := backtest.Variants(func(past backtest.Data, lastYear int, _ uint64) ([]*infer.Paths, error) {
		if calls.Add(1); past.Mortality.LastYear() != 2014 || past.Mortality.Exposure(100, 2014) != 100 {
			t.Errorf("the forecaster sees %v, with the exposure %v", past.Mortality, past.Mortality.Exposure(100, 2014))
		}
		return []*infer.Paths{certain(2016, lastYear, func(int) float64 { return 300 }), certain(2015, lastYear, func(int) float64 { return 330 })}, nil
	}, "as counted", "revised")
	summary := verify.Must(backtest.RealTime(releases(2017), 100, forecasters, nil)).Summary()
	bias := verify.Must(summary.Floats("bias"))
	verify.Near(t, "the bias as counted", bias[0], -math.Log(1.1), 1e-9)
	verify.Near(t, "the bias once revised", bias[1], 0, 1e-9)
	if n := verify.Must(summary.Ints("forecasts")); n[0] != 3 || calls.Load() != 1 {
		t.Errorf("there are %v forecasts from %d calls", n, calls.Load())
	}
	if _, err := backtest.RealTime(releases(2014), 100, forecasters, nil); !errors.Is(err, backtest.ErrNoLaterRelease) {
		t.Errorf("one release gives %v", err)
	}
}

func TestWeightsDoubtASingleOrigin(t *testing.T) {
	// The second method is better in every year only because of the first origin.
	forecasts := verify.Must(many.Combine(many.Over("method", 0, 1), many.Over("start", 2000, 2001), func(method, start int) (*infer.Paths, error) {
		return certain(start, 2005, func(int) float64 { return [2][2]float64{{3, 0}, {0, 1}}[method][start-2000] }), nil
	}))
	observed := frame.New(frame.Column("year", surface.Span(2002, 2005)), frame.Column("y", make([]float64, 4)))
	verify.Near(t, "the first's weight", verify.Must(verify.Must(backtest.Score(forecasts, observed, "y", nil)).Weights(1).Floats("weight"))[0], 0.25, 0.015)
}
