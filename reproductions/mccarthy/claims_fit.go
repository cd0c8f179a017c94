package mccarthy

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// Words that several claims share.
const (
	// savedEstimates starts a claim that is not printed, but computed from the fits that the authors
	// saved in their repository: GitHub polinwang0908/NatureAgingCode, commit d28086b.
	savedEstimates = "The authors' saved estimates: "

	otherData = "we take diagonals of a later release of the HMD, where the authors seem to use its cohort rates"
	oneSD     = "one posterior standard deviation, since " + otherData
	readOff   = "the paper gives a round figure, read off a chart"
)

// firstComplete is the first cohort with deaths at all 51 ages among some rows of [Fits.Frame].
func firstComplete(modes frame.Frame) frame.Frame {
	return modes.Between("cells", allAges, math.Inf(1)).By("country", "sex").Lowest("cohort")
}

func (s *study) dataClaims() paper.Claims {
	agree := count(s.fits, func(m *cohort.Model) bool {
		row, _ := printed(m.Country)
		return m.FirstCohort+50 == row.start && m.LastYear == row.end && m.LastYear-100 == row.lastExtinct &&
			m.LastYear-90 == row.lastPriorCohort
	})
	first := firstComplete(s.modes.Where("sex", surface.Male))
	asPrinted := first.Keep(func(r frame.Row) bool {
		row, _ := printed(r.Text("country"))
		return int(r.Float("cohort")) == row.firstCohort
	}).Nrow()
	const complete = "The table gives the first cohort whose men have deaths at all 51 ages"
	return paper.Claims{
		paper.Statement("table1", "Table 1: years of data, and the last extinct and nearly extinct cohorts", "as printed",
			fmt.Sprintf("the same for %d of %d populations", agree, len(s.fits)), agree == len(s.fits)).DueTo(paper.InData, otherData),
		paper.Number("table1-first", "Table 1: countries whose first cohort is as printed", "19", float64(asPrinted)).
			Remark(complete).DueTo(paper.InData, otherData),
		paper.Number("table1-sweden", "Table 1: Sweden's first cohort", "1709", lowest(s.column(first.Where("country", "SWE"), "cohort"))).
			Remark(complete).DueTo(paper.InData, otherData),
	}.As(paper.Input)
}

func (s *study) goodnessClaims() paper.Claims {
	all := extinct(s.modes)
	typical := func(column string, first, last float64) float64 {
		return frame.Median(s.column(boxed(all).Between("cohort", first, last), column))
	}
	commonest := commonestBin(s.column(all, "r_squared"))
	commonestLately := commonestBin(s.column(all.Where("decade", 1910), "r_squared"))
	early, late := typical("r_squared", 0, 1799), typical("r_squared", 1900, 1919)
	firstError, lastError := 100*typical("rmse", 0, 1719), 100*typical("rmse", 1910, 1919)
	const bins = "The middle of the commonest of the bins 0.005 wide"
	return paper.Claims{
		paper.Number("r2-all", "Results: modal R² of extinct cohorts", "0.9925", commonest).Remark(bins),
		paper.Number("r2-1910s", "Results: modal R² of those born in the 1910s", "0.9975", commonestLately).Remark(bins),
		paper.Statement("r2-rises", "Figure 3: R² rises over the cohorts", "rises",
			fmt.Sprintf("median %.3f before 1800, %.3f from 1900", early, late), late > early),
		paper.Number("rmse-earliest", "Results: RMSE of the earliest cohorts (median, born before 1720)", "around 20%", firstError).
			Within(4, readOff).DueTo(paper.InData, otherData),
		paper.Number("rmse-1910s", "Results: RMSE of those born in the 1910s (median)", "around 7%", lastError).
			Within(2, readOff).DueTo(paper.InData, otherData),
		s.bumpClaim(boxed(all), 1850), s.bumpClaim(boxed(all), 1890),
	}
}

// bumpClaim compares each country with itself, since the countries in Figure 4 change from decade to decade.
func (s *study) bumpClaim(extinct frame.Frame, decade int) paper.Claim {
	mean := func(name string, decade int) frame.Frame {
		return extinct.Where("decade", decade).By("country").Summarise(frame.Stat(name, "rmse", frame.Mean))
	}
	changes := s.column(mean("before", decade-10).Join(mean("then", decade), "country").
		Derive("change", func(r frame.Row) float64 { return 100 * (r.Float("then") - r.Float("before")) }), "change")
	average, sd := stat.MeanStdDev(changes, nil)
	change := infer.Wald(average, stat.StdErr(sd, float64(len(changes))), 0)
	return paper.Statement(fmt.Sprintf("rmse-bump-%d", decade), fmt.Sprintf("Figure 4: the RMSE rises for cohorts born around %d", decade),
		"a rise", fmt.Sprintf("%+.1f points (standard error %.1f) since the decade before, over %d countries",
			change.Value, change.SE, len(changes)), change.Lower > 0).
		Remark("We ask for a rise of two standard errors").
		DueTo(paper.InReading, "any rise is within the scatter between countries")
}

// commonestBin is the middle of the fullest of the bins 0.005 wide that end at 1.
func commonestBin(r2 []float64) float64 {
	const width = 0.005
	counts, best := map[int]int{}, 0
	for _, v := range r2 {
		if math.IsNaN(v) {
			continue
		}
		bin := int((1 - v) / width)
		if counts[bin]++; counts[bin] > counts[best] {
			best = bin
		}
	}
	return 1 - (float64(best)+0.5)*width
}

func (s *study) criteriaClaims() paper.Claims {
	table := Table2(s.fits)
	aic, bic := table.Where("criterion", "AIC"), table.Where("criterion", "BIC")
	aicVaries, bicVaries := aic.Where("prefers", "variable").Nrow(), bic.Where("prefers", "variable").Nrow()
	bicAgrees := bic.Keep(func(r frame.Row) bool { return r.Text("prefers") == r.Text("paper_prefers") }).Nrow()
	margin := lowest(s.column(table.Where("country", "SWE").
		Derive("margin", func(r frame.Row) float64 { return r.Float("constant") - r.Float("variable") }), "margin"))
	var otherCounts []string
	var gaps []float64 // in per cent
	for _, m := range s.fits {
		ours, theirs := bothCriteria(m)
		if max(math.Abs(ours[2]-ours[0]-theirs[2]+theirs[0]), math.Abs(ours[3]-ours[1]-theirs[3]+theirs[1])) > 4 {
			otherCounts = append(otherCounts, m.Identity.String())
		}
		for k := range ours {
			gaps = append(gaps, 100*math.Abs(ours[k]/theirs[k]-1))
		}
	}
	return paper.Claims{
		paper.Number("table2-aic", "Table 2: populations in which AIC prefers a variable δ", "38", float64(aicVaries)).
			DueTo(paper.InData, otherData),
		paper.Number("table2-bic", "Table 2: populations in which BIC prefers a variable δ", "31", float64(bicVaries)).
			DueTo(paper.InData, otherData),
		paper.Number("table2-bic-each", "Table 2: populations in which BIC chooses as printed", "38", float64(bicAgrees)).
			DueTo(paper.InData, otherData),
		paper.Statement("table2-values", "Table 2: the 152 values of AIC and BIC", "as printed",
			fmt.Sprintf("off by a median of %.0f%%, and at most %.0f%%", frame.Median(gaps), highest(gaps)), highest(gaps) < 0.01).
			DueTo(paper.InData, otherData),
		paper.Number("table2-penalties", "Table 2: populations whose BIC − AIC, which counts cohorts and cells, is within 4 of ours",
			"38", float64(len(s.fits)-len(otherCounts))).As(paper.Input).
			DueTo(paper.InData, "the authors start at the first cohort whose women have deaths at all 51 ages, and we at the "+
				"first seen at 50; the counts differ for "+strings.Join(otherCounts, " and ")),
		paper.Statement("sweden-slope", "Results: AIC and BIC decisively reject a constant δ for both Swedish sexes", "decisively",
			fmt.Sprintf("by at least %.0f", margin), margin > 10),
	}
}
