package mccarthy

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/reproductions/paper"
)

// steadyGMA is our reading of "barely changed": a drift of under this many years.
const steadyGMA = 2.5

// A path is the modal λ and δ of one population's cohorts.
type path struct{ level, slope *infer.Paths }

func modalPath(m *cohort.Model) path { return path{m.Mode().Lambda(), m.Mode().Delta()} }

// A move is the change in λ and δ from one cohort to another.
type move struct {
	from, to     int
	level, slope float64
}

func (p path) move(from, to int) move {
	return move{from, to, rise(p.level, from, to), rise(p.slope, from, to)}
}

func (m move) String() string { return fmt.Sprintf("λ %+.2f, δ %+.4f", m.level, m.slope) }

func (m move) compresses(id, text string) paper.Claim {
	return paper.Statement(id, fmt.Sprintf("%s born %d-%d", text, m.from, m.to), "λ falls and δ rises", m.String(), m.level < 0 && m.slope > 0)
}

func (m move) postpones(id, text string) paper.Claim {
	return paper.Statement(id, fmt.Sprintf("%s born %d-%d", text, m.from, m.to), "λ and δ fall", m.String(), m.level < 0 && m.slope < 0)
}

// correlation is that of λ and δ over the cohorts of 1775-1950.
func (p path) correlation() float64 {
	return stat.Correlation(between(p.level, 1775, later), between(p.slope, 1775, later), nil)
}

func (s *study) swedishLineClaims() paper.Claims {
	f, m := s.swedes()
	women, men := modalPath(f), modalPath(m)
	before, after := men.move(1880, 1910), men.move(1910, later)
	var apart []float64
	for born := f.FirstCohort; born <= later; born++ {
		apart = append(apart, indicator(at(women.level, born) < at(men.level, born) && at(women.slope, born) > at(men.slope, born)))
	}
	slopes := s.column(s.modes.Where("country", "SWE").Between("cohort", 0, later), "delta")
	womenR, menR := women.correlation(), men.correlation()
	return paper.Claims{
		before.compresses("fig5-before", "Figure 5: compression in Swedish men"),
		paper.Statement("fig5-after", "Figure 5: for Swedish men born 1910-1950, λ falls further than in 1880-1910 and δ rises less",
			"a larger fall, little rise", fmt.Sprintf("%v against %v", after, before), after.level < before.level && after.slope < before.slope),
		paper.Statement("fig6-sexes", "Figure 6A: Swedish women have a lower λ and a higher δ than men of their cohort", "as a rule",
			fmt.Sprintf("in %.0f%% of cohorts to 1950", 100*frame.Mean(apart)), frame.Mean(apart) > 0.75),
		paper.Number("fig6-lowest-delta", "Figure 6A: the lowest Swedish δ, to 1950", "0.07", lowest(slopes)),
		paper.Number("fig6-highest-delta", "Figure 6A: the highest Swedish δ, to 1950", "0.10", highest(slopes)),
		paper.Statement("fig6-opposed", "Figure 6A: from 1775 on, δ rises as λ falls", "the dominant pattern",
			fmt.Sprintf("correlation %.2f for women, %.2f for men", womenR, menR), max(womenR, menR) < -0.5),
		women.move(1855, 1875).postpones("fig6-first-episode", "Figure 6A: postponement in Swedish women"),
		women.move(1920, 1945).postpones("fig6-second-women", "Figure 6A: postponement in Swedish women"),
		men.move(1902, 1930).postpones("fig6-second-men", "Figure 6A: postponement in Swedish men"),
		women.move(1945, f.LastCohort).compresses("fig6-resumes-women", "Figure 6A: compression resumes in Swedish women"),
		men.move(1945, m.LastCohort).compresses("fig6-resumes-men", "Figure 6A: compression resumes in Swedish men"),
	}
}

// A printedGain is the gain in e50 of Swedes born from 1900 to 1950, and the share of it postponed.
type printedGain struct{ total, share string }

var (
	gainsInText = [2]printedGain{{"7.5", "60%"}, {"9.5", "70%"}} // women, then men
	gainsSaved  = [3][2]printedGain{                             // under priors A, B and C
		{{"7.63", "54%"}, {"7.56", "42%"}}, {{"7.97", "57%"}, {"7.55", "42%"}}, {{"7.99", "57%"}, {"7.72", "44%"}},
	}
)

func (p printedGain) claims(id, source, whose string, g gain, cause paper.Cause, why string) paper.Claims {
	return paper.Claims{
		paper.Number(fmt.Sprintf(id, "gain"), source+"gain in e50 from cohort 1900 to 1950, Swedish "+whose+" (years)", p.total, g.total.Value).
			Within(g.total.SE, oneSD).DueTo(cause, why),
		paper.Number(fmt.Sprintf(id, "share"), source+"share of that gain due to postponement, Swedish "+whose, p.share, 100*g.share.Value).
			Within(100*g.share.SE, oneSD).DueTo(cause, why),
	}
}

func (s *study) swedishGainClaims() paper.Claims {
	const overstated = "the text disagrees with its authors' own saved estimates, which have 7.56 years and 42% for men, and 7.63 and 54% for women"
	var text, saved paper.Claims
	for k, prior := range s.priors.In("SWE") {
		for i, people := range []string{"women", "men"} {
			g := gained(prior.Fits[i].SampleSince(earlier), earlier, later)
			if k == 0 {
				text = append(text, gainsInText[i].claims("%s-"+people, "Results: ", people, g, paper.InPaper, overstated)...)
			}
			id := fmt.Sprintf("saved-%%s-%s-%c", people, 'a'+k)
			saved = append(saved, gainsSaved[k][i].claims(id, savedEstimates, people+", "+prior.Name, g, paper.InData, otherData)...)
		}
	}
	gains := s.swedish.Gains
	compression := s.column(gains.Where("part", "compression").Where("cohort", 1960), "median")
	postponement := s.column(gains.Where("part", "postponement").Where("cohort", 1960), "median")
	observed := gains.Where("part", "total").Join(s.swedishObserved, "country", "sex", "cohort")
	inside := observed.Keep(func(r frame.Row) bool {
		return r.Float("lower95") <= r.Float("gain") && r.Float("gain") <= r.Float("upper95")
	}).Nrow()
	return slices.Concat(text, saved, paper.Claims{
		paper.Statement("postponement-ends", "Figure 6B: postponement, but not compression, ends for Swedes born after 1950", "it ends",
			fmt.Sprintf("in 1950-1960, postponement of %s years (women, men) and compression of %s",
				listed("%.2f", postponement), listed("%.2f", compression)),
			highest(postponement) < 0.25 && lowest(compression) > 0.25).
			Remark("We read \"ends\" as under a quarter of a year a decade"),
		paper.Statement("observed-gains", "Figure 6B: the observed gains of extinct Swedish cohorts lie within the intervals", "always",
			fmt.Sprintf("%d of %d", inside, observed.Nrow()), inside == observed.Nrow()).DueTo(paper.InData, otherData),
	})
}

func steadyClaim(id, text string, gma *infer.Paths, last int) paper.Claim {
	series := between(gma, 1701, last)
	cohorts := make([]float64, len(series))
	for i := range cohorts {
		cohorts[i] = float64(i)
	}
	_, slope := stat.LinearRegression(cohorts, series, nil, false)
	drift := slope * float64(last-1701)
	return paper.Statement(id, text, "barely changed",
		fmt.Sprintf("a trend of %+.1f years in all; range %.1f-%.1f", drift, lowest(series), highest(series)), math.Abs(drift) < steadyGMA).
		Remark(fmt.Sprintf("We read this as a trend of under %g years", steadyGMA)).
		DueTo(paper.InReading, "the GMA drifts up by about two years a century, which is slow only beside its later rise")
}

// savedGMAClaim takes the authors' GMAs of the cohorts of 1800, 1850, 1900, 1925 and 1950.
func (s *study) savedGMAClaim(m *cohort.Model, people string, theirs ...float64) paper.Claim {
	rows := s.summary.Ages.Where("country", m.Country).Where("sex", m.Sex).Where("quantity", gmaName).
		Where("cohort", 1800, 1850, 1900, 1925, 1950)
	ours, lower, upper := s.column(rows, "median"), s.column(rows, "lower80"), s.column(rows, "upper80")
	inside := len(ours) == len(theirs)
	for i := range ours {
		inside = inside && lower[i] <= theirs[i] && theirs[i] <= upper[i]
	}
	return paper.Statement("saved-gma-"+people, savedEstimates+"the GMA of Swedish "+people+" born in 1800, 1850, 1900, 1925 and 1950",
		listed("%.2f", theirs), listed("%.2f", ours), inside).
		Remark("We ask that each lie in our 80% interval").DueTo(paper.InData, otherData)
}

func (s *study) swedishAgeClaims() paper.Claims {
	women, men := s.swedes()
	f, m := women.Mode().GMA(), men.Mode().GMA()
	var gaps []float64
	for born := 1701; born <= 1860; born++ {
		gaps = append(gaps, math.Abs(at(f, born)-at(m, born)))
	}
	fLast, mLast := rise(women.Mode().LastSurvivor(), 1750, earlier), rise(men.Mode().LastSurvivor(), 1750, earlier)
	young := women.SampleSince(later).Until(later)
	last, doubt := young.LastSurvivor().Estimate(later), young.GMA().Estimate(later).SE
	const ofGMA = "one posterior standard deviation of the GMA, since " + otherData
	return paper.Claims{
		paper.Number("last-lower", "Results: the last Swedish woman born in 1950, lower end of the 95% interval", "117.1", last.Lower).
			Within(doubt, ofGMA).DueTo(paper.InData, otherData),
		paper.Number("last-upper", "Results: the same, upper end", "125.5", last.Upper).Within(doubt, ofGMA).DueTo(paper.InData, otherData),
		steadyClaim("gma-men", "Figure 6C: the GMA of Swedish men born 1700-1900", m, earlier),
		steadyClaim("gma-women", "Figure 6C: the GMA of Swedish women born 1700-1860", f, 1860),
		paper.Statement("gma-sexes", "Figure 6C: the two sexes' GMAs in those years", "very similar",
			fmt.Sprintf("%.1f years apart on average", frame.Mean(gaps)), frame.Mean(gaps) < steadyGMA),
		paper.Number("gma-first-rise", "Figure 6C: the first rise in Swedish women's GMA, 1860-1900 (years)", "around 5", rise(f, 1860, earlier)).
			Within(1.5, readOff),
		paper.Statement("last-rises", "Figure 6C: the last survivor's age rises even before 1900", "rises",
			fmt.Sprintf("by %.1f years for women and %.1f for men, 1750-1900", fLast, mLast), min(fLast, mLast) > 0),
		s.savedGMAClaim(women, "women", 100.94, 99.56, 103.90, 106.96, 113.99),
		s.savedGMAClaim(men, "men", 100.03, 99.86, 100.80, 105.68, 110.38),
	}
}
