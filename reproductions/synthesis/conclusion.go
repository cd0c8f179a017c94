package synthesis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
)

// A standing is one method's row in a summary of scores.
type standing struct {
	method               string
	bias, coverage, crps float64
}

// standings are a backtest's methods, the best first.
func standings(r *backtest.Result) (all []standing) {
	r.Summary().Keep(func(row frame.Row) bool {
		all = append(all, standing{row.Text("method"), row.Float("bias"), row.Float("coverage95"), row.Float("crps")})
		return false
	})
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.crps, b.crps) })
	return all
}

// recordFinding says when the record falls, and which model has earned belief.
func recordFinding(mixed, equal Answer, t trackRecord) string {
	all := standings(t.ages)
	best, tooHigh := all[0], 0
	for _, s := range all {
		if s.bias > 0 {
			tooHigh++
		}
	}
	weight, _ := t.weights.Where("method", best.method).Value("weight") // the mixture has used these
	when := func(a Answer, p float64) string {
		if year := a.year(p); !math.IsNaN(year) {
			return fmt.Sprint(year)
		}
		return fmt.Sprint("some time after ", lastYear)
	}
	return fmt.Sprintf("Nobody can break the record before %s. Weighted by their past, five models give an even chance by %s "+
		"(weighted equally, by %s), with an 80%% interval from %s to %s. "+
		"Run from 1990, 2000 and 2010, %d of the %d put the oldest age too high on average; the model of %s did best, "+
		"with a mean error of %+.1f years, and gets %.0f%% of the weight.",
		when(mixed, math.SmallestNonzeroFloat64), when(mixed, 0.5), when(equal, 0.5), when(mixed, 0.1), when(mixed, 0.9),
		tooHigh, len(all), best.method, best.bias, 100*weight)
}

// contestFinding says how our forecast of centenarians did.
func contestFinding(r round) string {
	against := func(r *backtest.Result) (coverage float64, comparison string) {
		own, rival := standings(r.Only(ours))[0], standings(r.Only(fairRivals()...))[0]
		name := rival.method
		if name == leeCarter+calibrated {
			name = "a Lee-Carter tuned as ours was"
		}
		const tie = 5 // per cent
		change, side := 100*(own.crps/rival.crps-1), "about the same as"
		switch {
		case change <= -tie:
			side = fmt.Sprintf("%.0f%% below", -change)
		case change >= tie:
			side = fmt.Sprintf("%.0f%% above", change)
		}
		return 100 * own.coverage, fmt.Sprintf("its error (CRPS) was %s that of the best rival, %s, which held %.0f%%", side, name, 100*rival.coverage)
	}
	held, comparison := against(r.hindsight)
	text := fmt.Sprintf("In nine countries on which it was not tuned, and starting from counts as since revised, our forecast of "+
		"centenarians held %.0f%% of the outcomes in its 95%% bands, and %s.", held, comparison)
	if r.realTime == nil {
		return text + " These data allow no test from the counts known at the time."
	}
	held, comparison = against(r.realTime)
	return fmt.Sprintf("%s Starting from the counts known at the time it held %.0f%% (%.0f%% without its allowance for their revision), and %s.",
		text, held, 100*standings(r.realTime.Only(ours + final))[0].coverage, comparison)
}
