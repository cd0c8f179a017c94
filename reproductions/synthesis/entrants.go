package synthesis

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/randomwalk"
	"github.com/lexis/lexis/lib/surface"
)

// The paths of an entrant. The published models have fewer, since their rates are dear; the CRPS is unbiased for that.
const paths, leeCarterPaths, ratePaths = 200, 100, 50

// The names of entrants, and the ends of the names of their variants.
const (
	ours, frailty, leeCarter, cohortGompertz = "lexis", "matsukura", "lee-carter", "cohort-gompertz"
	asPublished, calibrated, revised, final  = "-as-published", "-calibrated", "-revised", "-uncorrected"
)

// Entrants are the forecasters of centenarians that we backtest on counts that are no longer new:
//
//   - lexis: package centenarian, with the counts taken as final;
//   - matsukura: the paper's method, as package matsukura reads it;
//   - lee-carter: a Poisson fit to ages 75-99 of the last 40 years, with drift uncertainty, closed with Kannisto's law;
//   - cohort-gompertz: McCarthy and Wang's model, with its age effects and residual noise;
//   - naive: a random walk with uncertain drift in the log count of the last 20 years.
//
// All allow for individual luck. The three published models also enter without it, under names that end in
// -as-published, and lee-carter-calibrated has its bias and spread tuned on the [Development] countries.
func Entrants() []backtest.Forecaster {
	return slices.Concat([]backtest.Forecaster{{Name: ours, Forecast: cohortSurvival(true)}}, rivals(inHindsight))
}

// RealTimeEntrants are the [Entrants] for a forecast from the newest counts. Here lexis allows for their revision
// and lexis-uncorrected does not; lee-carter-calibrated is tuned for it too; and lee-carter-revised is tuned
// likewise after starting from [centenarian.Revise].
func RealTimeEntrants() []backtest.Forecaster {
	return slices.Concat(
		[]backtest.Forecaster{{Name: ours, Forecast: cohortSurvival(false)}, {Name: ours + final, Forecast: cohortSurvival(true)}},
		rivals(inRealTime),
		[]backtest.Forecaster{{Name: leeCarter + revised, Forecast: revisedLeeCarter(afterRevision)}})
}

func rivals(c calibration) []backtest.Forecaster {
	return slices.Concat(
		backtest.Variants(withLuck(frailtyProjection, ratePaths), frailty, frailty+asPublished),
		backtest.Variants(tunedLeeCarter(c), leeCarter, leeCarter+asPublished, leeCarter+calibrated),
		backtest.Variants(withLuck(cohortProjection, ratePaths), cohortGompertz, cohortGompertz+asPublished),
		[]backtest.Forecaster{{Name: "naive", Forecast: naive}})
}

func cohortSurvival(final bool) func(backtest.Data, int, uint64) (*infer.Paths, error) {
	return func(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
		return centenarian.Forecast(past.Population, lastYear, &centenarian.Options{Paths: paths, Seed: seed, Final: final})
	}
}

// withLuck gives a model's centenarians with individual luck, and without.
func withLuck(project projector, paths int) func(backtest.Data, int, uint64) ([]*infer.Paths, error) {
	return func(past backtest.Data, lastYear int, seed uint64) ([]*infer.Paths, error) {
		projected, err := project(past, outlook{lastYear: lastYear, age: 100, paths: paths, seed: seed})
		if err != nil {
			return nil, err
		}
		expected, actual, err := projected.WithLuck(100, seed)
		return []*infer.Paths{actual, expected}, err
	}
}

func tunedLeeCarter(c calibration) func(backtest.Data, int, uint64) ([]*infer.Paths, error) {
	return func(past backtest.Data, lastYear int, seed uint64) ([]*infer.Paths, error) {
		both, err := withLuck(leeCarterProjection, leeCarterPaths)(past, lastYear, seed)
		if err != nil {
			return nil, err
		}
		return append(both, c.apply(both[0], seed)), nil
	}
}

func revisedLeeCarter(c calibration) func(backtest.Data, int, uint64) (*infer.Paths, error) {
	return func(past backtest.Data, lastYear int, seed uint64) (_ *infer.Paths, err error) {
		if past.Population, err = centenarian.Revise(past.Population); err != nil {
			return nil, err
		}
		if past, err = past.AsCounted(); err != nil {
			return nil, err
		}
		all, err := tunedLeeCarter(c)(past, lastYear, seed)
		if err != nil {
			return nil, err
		}
		return all[len(all)-1], nil
	}
}

func naive(past backtest.Data, lastYear int, seed uint64) (*infer.Paths, error) {
	target, now := backtest.Count(100), past.Population.Grid().LastYear
	var logs []float64
	for year := now - 20; year <= now; year++ {
		logs = append(logs, target.Scale(target.Observe(past, year)))
	}
	walk, err := randomwalk.Fit(logs, nil)
	if err != nil {
		return nil, err
	}
	counts := infer.NewPaths("People aged 100 and over", surface.Span(now+1, lastYear), paths)
	for i := range paths {
		for j, v := range walk.Simulate(infer.Rand(seed, i), lastYear-now, true) {
			counts.Values[j][i] = math.Exp(v)
		}
	}
	return counts, nil
}
