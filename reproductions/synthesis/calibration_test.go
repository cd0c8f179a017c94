package synthesis

import (
	"math"
	"sync"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/infer"
)

type forecast = func(backtest.Data, int, uint64) (*infer.Paths, error)

// tunable enters a forecast under any calibration, and makes it only once for each trial.
func tunable(raw forecast) func(calibration) []backtest.Forecaster {
	var made sync.Map // by seed, which differs between trials
	return func(c calibration) []backtest.Forecaster {
		return []backtest.Forecaster{{Name: "rival", Forecast: func(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
			if _, ok := made.Load(seed); !ok {
				made.Store(seed, verify.Must(raw(past, lastYear, seed)))
			}
			paths, _ := made.Load(seed)
			return c.apply(paths.(*infer.Paths), seed), nil
		}}}
	}
}

// A search from the committed constants finds a CRPS less than 1% lower on the development countries.
func TestTheRivalIsCalibratedAtItsBest(t *testing.T) {
	testenv.RealData(t)
	populations := verify.Must(Populations(Development()...))
	search := func(name string, start, steps []float64, run func(x []float64) (*backtest.Result, error)) {
		at := func(u []float64) (x []float64) {
			for i := range u {
				x = append(x, start[i]+u[i]*steps[i])
			}
			return x
		}
		crps := func(u []float64) float64 { return verify.Must(verify.Must(run(at(u))).Summary().Value("crps")) }
		zero := make([]float64, len(start))
		best := verify.Must(optimize.Minimize(optimize.Problem{Func: crps}, zero,
			&optimize.Settings{FuncEvaluations: 12 * len(start)}, &optimize.NelderMead{SimplexSize: 1}))
		if t.Logf("%s: %.5f at %.4f", name, best.F, at(best.X)); math.Abs(crps(zero)/best.F-1) > 0.01 {
			t.Errorf("%s: the committed calibration has the CRPS %.5f", name, crps(zero))
		}
	}
	lucky, c := backtest.Variants(withLuck(leeCarterProjection, leeCarterPaths), "", "")[0].Forecast, inHindsight
	enter := tunable(lucky)
	search("in hindsight", []float64{c.keep, c.bias, c.power, c.walkSD}, []float64{-0.2, 0.004, 0.1, 0.005}, func(x []float64) (*backtest.Result, error) {
		return backtest.Run(populations, backtest.Count(100), enter(calibration{keep: x[0], bias: x[1], power: x[2], walkSD: x[3]}),
			&backtest.Options{Origins: Origins(), Seed: 1})
	})
	for c, raw := range map[calibration]forecast{inRealTime: lucky, afterRevision: revisedLeeCarter(calibration{keep: 1})} {
		enter := tunable(raw)
		search("in real time", []float64{c.startBias, c.startSD}, []float64{0.015, 0.015}, func(x []float64) (*backtest.Result, error) {
			return backtest.RealTime(populations, 100, enter(c.starting(x[0], x[1])), &backtest.Options{Seed: 1})
		})
	}
}
