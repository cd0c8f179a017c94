package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

func (s *study) countryClaims() paper.Claims {
	women := frame.Median(gmaRises(s.fits.Of(surface.Female), 1850, earlier))
	men := frame.Median(gmaRises(s.fits.Of(surface.Male), 1850, earlier))
	rises := gmaRises(s.fits, 1910, later)
	gains := measure(s.fits, func(m *cohort.Model) float64 { return rise(m.Mode().Expectancy(), 1910, later) })
	const understated = "the text understates its authors' own saved estimates, in which the GMA rises by up to 32.5 years and e50 by up to 14.2"
	saved := func(id, text string, theirs, ours float64) paper.Claim {
		return paper.Number("saved-"+id, savedEstimates+text+", cohorts 1910-1950 (years)", fmt.Sprintf("%.1f", theirs), ours).
			Within(theirs/10, "a tenth of the value, since "+otherData).DueTo(paper.InData, otherData)
	}
	return paper.Claims{
		paper.Statement("first-episode", "Discussion: the first episode was stronger in women", "stronger",
			fmt.Sprintf("median GMA %+.1f years for women, %+.1f for men, cohorts 1850-1900", women, men), women > men),
		paper.Number("gma-most", "Discussion: the largest rise in the GMA, cohorts 1910-1950 (years)", "as much as 10", highest(rises)).
			DueTo(paper.InPaper, understated),
		paper.Number("e50-most", "Discussion: the largest gain in e50, cohorts 1910-1950 (years)", "as much as 8", highest(gains)).
			DueTo(paper.InPaper, understated),
		saved("gma-most", "the largest rise in the GMA", 32.5, highest(rises)),
		saved("gma-median", "the median rise in the GMA", 14.0, frame.Median(rises)),
		saved("e50-most", "the largest gain in e50", 14.2, highest(gains)),
		saved("e50-median", "the median gain in e50", 8.7, frame.Median(gains)),
	}
}

func (s *study) recordClaims() paper.Claims {
	highPlateau, errPlateau := recordFalls(s.ranges[1].Fits, 2053, 2071)
	leader, errLeader := surface.Identify(s.summary.LastSurvivor().Where("cohort", 1920).By().Highest("median"))
	s.err = cmp.Or(s.err, errPlateau, errLeader)
	return paper.Claims{
		s.listsClaim(),
		paper.Statement("records-high-plateau", "Results: cohorts of the 1930s and 1940s can break the record even with a plateau of 1",
			"significant potential", fmt.Sprintf("probability %.3f that a woman passes %g in 2053-2071", highPlateau, Record),
			highPlateau > 0.5),
		paper.Statement("japan-leads", "Results: Japanese women are at the forefront", "JPN female",
			fmt.Sprintf("%v has the oldest last survivor of the cohort of 1920", leader),
			leader == surface.Identity{Country: "JPN", Sex: surface.Female}),
	}
}

// listsClaim sets the oldest people on record against the last survivors' intervals.
func (s *study) listsClaim() paper.Claim {
	cover := RecordCoverage(s.summary.LastSurvivor(), s.oldest, "country").Between("cohorts", 5, math.Inf(1))
	people := func(side string) float64 {
		return frame.Sum(s.column(cover.Derive("n", func(r frame.Row) float64 { return r.Float(side) * r.Float("cohorts") }), "n"))
	}
	below, inside, above := people("below"), people("inside"), people("above")
	poor, err := cover.Keep(func(r frame.Row) bool { return r.Float("inside") < 0.8 }).Strings("country")
	s.err = cmp.Or(s.err, err)
	countries := cover.Nrow()
	good := countries - len(poor)
	surelyAbove := above / frame.Sum(s.column(cover, "fitted"))
	cause, why := paper.Unexplained, "too many lie above the interval for gaps in the lists to explain"
	if surelyAbove <= 0.025 {
		cause, why = paper.InData, "the lists miss some people, and in a small country hold only those who passed 110"
	}
	return paper.Statement("fig8-records", "Figure 8: the last survivors' intervals fit the IDL and GRG records",
		"very well in almost all countries",
		fmt.Sprintf("%.0f records inside, %.0f below and %.0f above; at least 80%% inside in %d of %d countries",
			inside, below, above, good, countries), 5*good >= 4*countries).
		Remark(fmt.Sprintf("Deaths in the cohorts of 1875-1899, in countries with five or more; we read \"almost all\" as four in five. "+
			"Of all those cohorts, on record or not, %.1f%% are known to lie above", 100*surelyAbove)).
		DueTo(cause, "under 80% lie inside in "+strings.Join(poor, ", ")+"; "+why).On(s.oldest.Notes)
}
