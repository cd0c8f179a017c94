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
func recordFinding(mixed Answer, t trackRecord) string {
	all := standings(t.ages)
	best, tooHigh := all[0], 0
	for _, s := range all {
		if s.bias > 0 {
			tooHigh++
		}
	}
	weight, _ := t.weights.Where("method", best.method).Value("weight") // the mixture has used these
	median := "no even chance by 2100"
	if year := mixed.medianYear(); !math.IsNaN(year) {
		median = fmt.Sprintf("an even chance by %.0f", year)
	}
	return fmt.Sprintf("Nobody can pass 122.45 before %.0f. Weighted by their past, the five models give the record %s of falling: "+
		"%.0f%% by 2040 and %.0f%% by 2100. Run from 1990, 2000 and 2010, %d of the %d put the oldest age too high on average; "+
		"the best was the model of %s, which erred by %+.1f years and gets %.0f%% of the weight.",
		mixed.year(math.SmallestNonzeroFloat64), median, 100*mixed.by(2040), 100*mixed.by(lastYear), tooHigh, len(all),
		best.method, best.bias, 100*weight)
}

// contestFinding says how our forecast of centenarians did.
func contestFinding(r round) string {
	against := func(r *backtest.Result) string {
		own, rival := standings(r.Only(ours))[0], standings(r.Only(fairRivals()...))[0]
		change, side := 100*(own.crps/rival.crps-1), "above"
		if change < 0 {
			side = "below"
		}
		return fmt.Sprintf("held %.0f%%, with an error (CRPS) %.0f%% %s that of the best rival, %s, whose bands held %.0f%%",
			100*own.coverage, math.Abs(change), side, rival.method, 100*rival.coverage)
	}
	text := fmt.Sprintf("In nine countries on which it was not tuned, the 95%% bands of our forecast of centenarians, "+
		"from counts as since revised, %s.", against(r.hindsight))
	if r.realTime == nil {
		return text + " These data allow no test from the counts known at the time."
	}
	return fmt.Sprintf("%s From the counts known at the time they %s; before we allowed for the revision of counts, ours held %.0f%%.",
		text, against(r.realTime), 100*standings(r.realTime.Only(ours + final))[0].coverage)
}
