package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// largestGap is the greatest distance between the entries of two columns.
func largestGap(a, b []float64) float64 {
	var gaps []float64
	for i := range min(len(a), len(b)) {
		gaps = append(gaps, math.Abs(a[i]-b[i]))
	}
	return highest(gaps)
}

func (s *study) robustnessClaims() paper.Claims {
	everywhere, sweden, usa := s.fits.notes(), s.sweden[0].Fits.notes(), s.usa[0].Fits.notes()
	e50 := func(fs Fits) []float64 { return s.column(fs.Frame().Between("cohort", 0, later), "ex") }
	none, err := s.sweden[0].Fits.WithTail(3, cohort.Abrupt) // nobody lives to a hazard of 3
	unconditional, err2 := s.data.In("IRL").Fit(cohort.Options{Unconditional: true, Draws: surveyDraws})
	conditional, err3 := s.data.In("IRL").Fit(cohort.Options{Draws: surveyDraws})
	if s.err = cmp.Or(s.err, err, err2, err3); s.err != nil {
		return nil
	}
	days := 365.25 * (frame.Mean(e50(s.sweden[0].Fits)) - frame.Mean(e50(s.sweden[1].Fits)))
	hours := 24 * 365.25 * (frame.Mean(e50(s.sweden[1].Fits)) - frame.Mean(e50(none)))
	narrowest := 365.25 * lowest(s.column(s.swedishSummary.Gains.Derive("width", func(r frame.Row) float64 {
		return r.Float("upper95") - r.Float("lower95")
	}), "width"))
	bound := func(fs Fits, column string) []float64 {
		return s.column(lastSurvivors(Variants{{Fits: fs}}, 1880, later), column)
	}
	upper := bound(s.usa[0].Fits, "upper95")
	ages, plateau := largestGap(upper, bound(s.usa[2].Fits, "upper95")), largestGap(upper, bound(s.usa[1].Fits, "upper95"))
	upperGap := largestGap(bound(conditional, "upper95"), bound(unconditional, "upper95"))
	shifts := func(vs Variants) []float64 {
		return s.column(Shifts(vs).Where("part", "postponement").Between("cohort", 0, later).
			Derive("size", func(r frame.Row) float64 { return math.Abs(r.Float("shift")) }), "size")
	}
	byPlateau := shifts(s.ranges[:2])
	var byPrior []int
	for _, v := range s.priors {
		some, _ := postponing(v.Fits, 1910, 1940)
		byPrior = append(byPrior, some)
	}
	covered := s.column(Coverage(s.swedishTests, "origin"), "covered")
	const thin = "few live to the plateau, so under the paper's equations all the years lived on it add up to under a " +
		"day of e50"
	return paper.Claims{
		paper.Number("plateau-1", "Introduction: e50 lost with a plateau of 1 (days; Swedish cohorts to 1950)",
			"around 5", days).Because(thin).On(sweden),
		paper.Number("plateau-none", "Introduction: e50 further lost with no plateau (hours)", "4", hours).Because(thin).
			On(sweden),
		paper.Statement("plateau-negligible", "Introduction: these losses against the narrowest interval",
			"almost a hundredth",
			fmt.Sprintf("%.2g days against %.0f", days, narrowest), days < narrowest/30).On(sweden),
		paper.Statement("plateau-split", "Introduction: the conclusions on compression and postponement hold at any "+
			"plateau", "they hold",
			splitAt(s.ranges[1].Fits, byPlateau), dominates(s.ranges[1].Fits)).On(everywhere),
		paper.Statement("fig9-ages", "Figure 9: fitting ages to 110 makes little difference in the USA", "little",
			fmt.Sprintf("the upper bound moves by up to %.1f years, to cohort 1950", ages), ages < 1).
			Remark("We read \"little\" as under a year").Because(reconstructed).On(usa),
		paper.Number("fig9-plateau", "Figure 9: the most that a plateau of 1 lowers the US intervals (years)",
			"as much as 4", plateau).
			Within(1, readOff).On(usa),
		paper.Statement("fig8-unconditional", "Figure 8: the upper bound is the same without the condition that someone "+
			"reaches the GMA",
			"always the same", fmt.Sprintf("in Ireland it moves by up to %.1f years", upperGap), upperGap < 0.05).
			Because("where under one person is expected to reach the GMA, the condition raises every quantile").
			On(conditional.notes()),
		paper.Statement("priors", "Results: postponement before 1950 is robust to the prior", "robust",
			fmt.Sprintf("it exceeds compression in cohorts 1910-1940 in %s populations (priors A, B, C); "+
				"a decade's figure moves by a median of %.2f years", listed("%d", byPrior),
				median(shifts(s.priors))), 2*slices.Min(byPrior) > len(s.fits)).On(everywhere),
		paper.Statement("backtest", "Results: the Swedish backtests from 1900 and 1950 predict reasonably well",
			"reasonable, not perfect",
			fmt.Sprintf("95%% intervals for the GMA cover %s of later estimates", listed("%.2f", covered)),
			frame.Mean(covered) >= 0.8).
			Remark("We read \"reasonable\" as covering four in five").
			Because("the age effects are taken as fixed and known, but the age pattern drifts").On(sweden),
	}
}

func dominates(fs Fits) bool {
	early, earlyAll := postponing(fs, 1850, earlier)
	late, lateAll := postponing(fs, 1910, 1940)
	return 2*early < earlyAll && 2*late > lateAll
}

func splitAt(fs Fits, shifts []float64) string {
	late, all := postponing(fs, 1910, 1940)
	return fmt.Sprintf("with a plateau of 1, postponement is larger in %d of %d; a decade's figure moves by a median of "+
		"%.2f years",
		late, all, median(shifts))
}
