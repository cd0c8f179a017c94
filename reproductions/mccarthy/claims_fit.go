package mccarthy

import (
	"fmt"
	"math"
	"strings"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// Reasons that several claims share.
const (
	reconstructed = "the prior and the weights are our reconstruction, and the HMD has revised its files since 2021 " +
		"(a tolerance set after first results were known)"
	readOff = "the paper gives a round figure, read off a chart"
	noSSE   = "the paper does not say which residuals its criteria use; ours are those of unweighted lines"
)

func (s *study) dataClaims() paper.Claims {
	agree := count(s.fits, func(m *cohort.Model) bool {
		row, _ := printed(m.Country)
		return m.FirstCohort+50 == row.start && m.LastYear == row.end && m.LastYear-100 == row.lastExtinct &&
			m.LastYear-90 == row.lastPriorCohort && (m.FirstCohort == row.firstCohort || m.Country == "SWE")
	})
	return paper.Claims{
		paper.Statement("table1", "Table 1: years of data, extinct cohorts and cohorts behind the prior (but for "+
			"Sweden's first)",
			"as printed", fmt.Sprintf("the same for %d of %d populations", agree, len(s.fits)), agree == len(s.fits)),
		paper.Number("table1-sweden", "Table 1: Sweden's first cohort", "1709", float64(s.fits.In("SWE")[0].FirstCohort)).
			Because("probably a misprint: those aged 50 in 1751 were born in 1701, and Table 2's penalties count from 1701"),
	}
}

func (s *study) goodnessClaims() paper.Claims {
	extinct := Extinct(s.fits)
	typical := func(column string, first, last float64) float64 {
		return median(s.column(extinct.Between("cohort", first, last), column))
	}
	bump := func(decade float64) paper.Claim {
		before, then := 100*typical("rmse", decade-20, decade-11), 100*typical("rmse", decade, decade+9)
		return paper.Statement(fmt.Sprintf("rmse-bump-%.0f", decade),
			fmt.Sprintf("Figure 4: the RMSE rises for cohorts born around %.0f", decade),
			"a rise", fmt.Sprintf("median %.1f%% in the %.0fs, %.1f%% two decades before", then, decade, before),
			then > before).
			Because("the median over the populations shows no such rise")
	}
	const bins = "the commonest of the bins 0.005 wide"
	early, late := typical("r_squared", 0, 1799), typical("r_squared", 1900, 1919)
	return paper.Claims{
		paper.Number("r2-all", "Results: modal R² of extinct cohorts", "0.9925",
			commonestBin(s.column(extinct, "r_squared"))).
			Remark("The middle of " + bins),
		paper.Number("r2-1910s", "Results: modal R² of those born in the 1910s", "0.9975",
			commonestBin(s.column(extinct.Where("decade", 1910), "r_squared"))).Remark("The middle of " + bins),
		paper.Statement("r2-rises", "Figure 3: R² rises over the cohorts", "rises",
			fmt.Sprintf("median %.3f before 1800, %.3f from 1900", early, late), late > early),
		paper.Number("rmse-earliest", "Results: RMSE of the earliest cohorts (median, born before 1750)", "around 20%",
			100*typical("rmse", 0, 1749)).Within(4, readOff),
		paper.Number("rmse-1910s", "Results: RMSE of those born in the 1910s (median)", "around 7%",
			100*typical("rmse", 1910, 1919)).Within(2, readOff),
		bump(1850), bump(1890),
	}
}

// commonestBin is the middle of the fullest of the bins 0.005 wide that end at 1.
func commonestBin(r2 []float64) float64 {
	const width = 0.005
	counts, best := map[int]int{}, 0
	for _, v := range known(r2) {
		bin := int((1 - v) / width)
		if counts[bin]++; counts[bin] > counts[best] {
			best = bin
		}
	}
	return 1 - (float64(best)+0.5)*width
}

func (s *study) criteriaClaims() paper.Claims {
	var variable, agree [2]int
	var gaps []string
	var levels []float64
	for _, m := range s.fits {
		ours, theirs := bothCriteria(m)
		for k := range 2 {
			variable[k] += int(indicator(ours.prefers(k) == "variable"))
			agree[k] += int(indicator(ours.prefers(k) == theirs.prefers(k)))
		}
		if max(math.Abs(ours[2]-ours[0]-theirs[2]+theirs[0]), math.Abs(ours[3]-ours[1]-theirs[3]+theirs[1])) > 4 {
			gaps = append(gaps, m.Identity.String())
		}
		for k := range ours {
			levels = append(levels, 100*math.Abs(ours[k]/theirs[k]-1))
		}
	}
	sweden := Table2(s.fits.In("SWE"))
	margin := lowest(s.column(sweden.Derive("margin",
		func(r frame.Row) float64 { return r.Float("constant") - r.Float("variable") }), "margin"))
	return paper.Claims{
		paper.Number("table2-aic", "Table 2: populations in which AIC prefers a variable δ", "38", float64(variable[0])),
		paper.Number("table2-bic", "Table 2: populations in which BIC prefers a variable δ", "31", float64(variable[1])).
			Because(noSSE),
		paper.Number("table2-bic-each", "Table 2: populations in which BIC chooses as printed", "38", float64(agree[1])).
			Because(noSSE),
		paper.Statement("table2-values", "Table 2: the 152 values of AIC and BIC", "as printed",
			fmt.Sprintf("off by a median of %.0f%%, and at most %.0f%%", median(levels), highest(levels)),
			highest(levels) < 0.01).Because(noSSE),
		paper.Number("table2-penalties", "Table 2: populations whose BIC − AIC, which counts cohorts and cells, is "+
			"within 4 of ours",
			"38", float64(len(s.fits)-len(gaps))).
			Because("the paper's values imply another number of cohorts or cells for " + strings.Join(gaps, " and ")),
		paper.Statement("sweden-slope", "Results: AIC and BIC decisively reject a constant δ for both Swedish sexes",
			"decisively",
			fmt.Sprintf("by at least %.0f", margin), margin > 10).Because(noSSE),
	}
}
