package mccarthy

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

const daysInYear = 365.25

func (s *study) plateauClaims() paper.Claims {
	swedish := s.ranges.In("SWE")
	none, err := swedish[0].Fits.WithTail(3, cohort.Abrupt) // nobody lives to a hazard of 3
	s.err = cmp.Or(s.err, err)
	e50 := func(fs Fits) float64 { return frame.Mean(s.column(fs.Frame().Between("cohort", 0, later), "ex")) }
	days := daysInYear * (e50(swedish[0].Fits) - e50(swedish[1].Fits))
	hours := 24 * daysInYear * (e50(swedish[1].Fits) - e50(none))
	narrowest := daysInYear * lowest(s.column(s.swedish.Gains.
		Derive("width", func(r frame.Row) float64 { return r.Float("upper95") - r.Float("lower95") }), "width"))
	compressing, postponing := dominance(s.ranges[1].Fits)
	const overstated = "the text overstates what its authors' own saved estimates give, 0.04 days: few live to the plateau"
	return append(paper.Claims{
		paper.Number("plateau-1", "Introduction: e50 lost with a plateau of 1 (days; Swedish cohorts to 1950)", "around 5", days).
			DueTo(paper.InPaper, overstated),
		paper.Number("plateau-none", "Introduction: e50 further lost with no plateau (hours)", "4", hours).DueTo(paper.InPaper, overstated),
		paper.Statement("plateau-negligible", "Introduction: those 5 days against the narrowest interval", "almost a hundredth",
			fmt.Sprintf("1/%.0f of %.0f days; our own loss is 1/%.0f", narrowest/5, narrowest, narrowest/days), narrowest/5 > 30).
			Remark("We read this as under 1/30 of the narrowest interval in Figure 6B").DueTo(paper.InPaper, overstated),
	}.On(swedish.set().Notes()),
		paper.Statement("plateau-split", "Introduction: the conclusions on compression and postponement hold at any plateau", "they hold",
			fmt.Sprintf("with a plateau of 1, compression is larger before 1900 in %v, and postponement after it in %v", compressing, postponing),
			compressing.most() && postponing.most()).On(s.fits.set().Notes()),
		paper.Number("plateau-probability", "Methods: the yearly chance of dying at a hazard of 2/3", "around 0.5", -math.Expm1(-Plateau)).
			Analytic().As(paper.Input))
}

// upperShifts is the most that each later variant moves the last survivor's upper bound, in the cohorts of 1880-1950.
func (s *study) upperShifts(last frame.Frame, vs Variants) (shifts []float64) {
	last = last.Between("cohort", 1880, later)
	base := s.column(last.Where("variant", vs[0].Name), "upper95")
	for _, v := range vs[1:] {
		shifts = append(shifts, floats.Distance(base, s.column(last.Where("variant", v.Name), "upper95"), math.Inf(1)))
	}
	return shifts
}

func (s *study) robustnessClaims() paper.Claims {
	ireland := s.fits.In("IRL")
	unconditional, err := s.data.In("IRL").fit(s.options.with(func(o *cohort.Options, _ surface.Identity) { o.Unconditional = true }))
	if s.err = cmp.Or(s.err, err); s.err != nil {
		return nil
	}
	usa := s.ranges[:3].In("USA")
	inUSA := s.upperShifts(s.usa, usa)
	byPlateau, byAges := inUSA[0], inUSA[1]
	conditions := Variants{{"conditional", ireland}, {"unconditional", unconditional}}
	byCondition := s.upperShifts(s.lastSurvivors(conditions, 1880, later), conditions)[0]
	covered := s.column(Coverage(s.swedishTests, "origin"), "covered")
	return paper.Claims{
		paper.Statement("fig9-ages", "Figure 9: fitting ages to 110 makes little difference in the USA", "little",
			fmt.Sprintf("the upper bound moves by up to %.1f years, to cohort 1950", byAges), byAges < 1).
			Remark("We read \"little\" as under a year").On(usa.set().Notes()).
			DueTo(paper.InReading, "the shift is small only beside that from the plateau"),
		paper.Number("fig9-plateau", "Figure 9: the most that a plateau of 1 lowers the US intervals (years)", "as much as 4", byPlateau).
			Within(1, readOff).On(usa.set().Notes()),
		paper.Statement("fig8-unconditional", "Figure 8: the upper bound is the same without the condition that someone reaches the GMA",
			"always the same", fmt.Sprintf("in Ireland it moves by up to %.1f years", byCondition), byCondition < 0.05).
			DueTo(paper.InPaper, "where under one person is expected to reach the GMA, the condition raises every quantile").
			On(ireland.set().Notes()),
		s.priorClaim(),
		paper.Statement("backtest", "Results: the Swedish backtests from 1900 and 1950 predict reasonably well", "reasonable, not perfect",
			fmt.Sprintf("95%% intervals for the GMA cover %s of later estimates", listed("%.2f", covered)), frame.Mean(covered) >= 0.8).
			Remark("We read \"reasonable\" as covering four in five").On(s.swedishTests.Notes).
			DueTo(paper.InReading, "the paper gives no measure of its backtests, and by ours the intervals are too narrow"),
	}
}

// priorClaim leaves out prior B where a series is so short that it is prior A.
func (s *study) priorClaim() paper.Claim {
	var shifts []float64
	inside := 0
	for _, v := range s.priors[1:] {
		for i, m := range v.Fits {
			if m.Prior.Drift == s.fits[i].Prior.Drift {
				continue
			}
			under, a := gained(m.Mode(), 1910, later).postponement.Value, s.recent[i].postponement
			if shifts = append(shifts, math.Abs(under-a.Value)); a.Covers(under) {
				inside++
			}
		}
	}
	return paper.Statement("priors", "Results: postponement before 1950 is robust to the prior", "robust",
		fmt.Sprintf("in cohorts 1910-1950, priors B and C move it by a median of %.2f years and at most %.1f; "+
			"inside A's 95%% interval in %d of %d fits",
			frame.Median(shifts), highest(shifts), inside, len(shifts)), 5*inside >= 4*len(shifts)).
		Remark("We ask for four in five, among the fits whose prior is not the same as A").On(s.fits.set().Notes()).
		DueTo(paper.InReading, "the paper gives no measure of robustness, and by ours the prior matters")
}
