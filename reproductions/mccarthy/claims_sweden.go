package mccarthy

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/reproductions/paper"
)

// steadyGMA is our reading of "barely changed": a drift of under this many years.
const steadyGMA = 2.5

func (s *study) swedes() (women, men *cohort.Model) { return s.sweden[0].Fits[0], s.sweden[0].Fits[1] }

func (s *study) swedishLineClaims() paper.Claims {
	women, men := s.swedes()
	f, m := women.Mode(), men.Mode()
	fLevel, fSlope, mLevel, mSlope := f.Lambda(), f.Delta(), m.Lambda(), m.Delta()
	moves := func(id, text string, mode *cohort.Sample, from, to int, slopeRises bool) paper.Claim {
		level, slope, published := rise(mode.Lambda(), from, to), rise(mode.Delta(), from, to), "λ and δ fall"
		if slopeRises {
			published = "λ falls and δ rises"
		}
		return paper.Statement(id, fmt.Sprintf("%s born %d-%d", text, from, to), published,
			fmt.Sprintf("λ %+.2f, δ %+.4f", level, slope), level < 0 && (slope > 0) == slopeRises).Because(reconstructed)
	}
	apart := frame.Mean(over(women.FirstCohort, later, func(c int) float64 {
		return indicator(at(fLevel, c) < at(mLevel, c) && at(fSlope, c) > at(mSlope, c))
	}))
	opposed := func(level, slope *infer.Paths) float64 {
		return stat.Correlation(over(1775, later, func(c int) float64 { return at(level, c) }),
			over(1775, later, func(c int) float64 { return at(slope, c) }), nil)
	}
	slopes := s.column(s.sweden[0].Fits.Frame().Between("cohort", 0, later), "delta")
	return paper.Claims{
		moves("fig5-before", "Figure 5: compression in Swedish men", m, 1880, 1910, true),
		paper.Statement("fig5-after", "Figure 5: for Swedish men born 1910-1950, λ falls further than in 1880-1910 and δ "+
			"rises less",
			"a larger fall, little rise", fmt.Sprintf("λ %+.2f against %+.2f; δ %+.4f against %+.4f",
				rise(mLevel, 1910, later), rise(mLevel, 1880, 1910), rise(mSlope, 1910, later), rise(mSlope, 1880, 1910)),
			rise(mLevel, 1910, later) < rise(mLevel, 1880, 1910) && rise(mSlope, 1910, later) < rise(mSlope, 1880,
				1910)).Because(reconstructed),
		paper.Statement("fig6-sexes", "Figure 6A: Swedish women have a lower λ and a higher δ than men of their cohort",
			"as a rule",
			fmt.Sprintf("in %.0f%% of cohorts to 1950", 100*apart), apart > 0.75),
		paper.Number("fig6-lowest-delta", "Figure 6A: the lowest Swedish δ, to 1950", "0.07", lowest(slopes)),
		paper.Number("fig6-highest-delta", "Figure 6A: the highest Swedish δ, to 1950", "0.10", highest(slopes)),
		paper.Statement("fig6-opposed", "Figure 6A: from 1775 on, δ rises as λ falls", "the dominant pattern",
			fmt.Sprintf("correlation %.2f for women, %.2f for men", opposed(fLevel, fSlope), opposed(mLevel, mSlope)),
			max(opposed(fLevel, fSlope), opposed(mLevel, mSlope)) < -0.5),
		moves("fig6-first-episode", "Figure 6A: postponement in Swedish women", f, 1855, 1875, false),
		moves("fig6-second-women", "Figure 6A: postponement in Swedish women", f, 1920, 1945, false),
		moves("fig6-second-men", "Figure 6A: postponement in Swedish men", m, 1902, 1930, false),
		moves("fig6-resumes-women", "Figure 6A: compression resumes in Swedish women", f, 1945, women.LastCohort, true),
		moves("fig6-resumes-men", "Figure 6A: compression resumes in Swedish men", m, 1945, men.LastCohort, true),
	}
}

func (s *study) swedishGainClaims() paper.Claims {
	table := Sensitivity(s.sweden[:1])
	gain, share := s.column(table, "gain"), s.column(table, "postponed")
	lower, upper := s.column(table, "last_lower"), s.column(table, "last_upper")
	if s.err != nil {
		return nil
	}
	const men = "the paper's figures for men need another prior or no age effects, and either moves the women's away: " +
		"see the sensitivity table"
	gains := s.swedishSummary.Gains
	late := func(part string) []float64 {
		return s.column(gains.Where("part", part).Where("cohort", 1960), "median")
	}
	compression, postponement := late("compression"), late("postponement")
	inside := s.column(gains.Where("part", "total").Join(s.swedishObserved, "country", "sex", "cohort").
		Derive("inside", func(r frame.Row) float64 {
			return indicator(r.Float("lower95") <= r.Float("gain") && r.Float("gain") <= r.Float("upper95"))
		}), "inside")
	return paper.Claims{
		paper.Number("gain-women", "Results: gain in e50 of Swedish women, born 1900 to 1950 (years)", "7.5", gain[0]).
			Within(0.7, reconstructed),
		paper.Number("gain-men", "Results: the same for men", "9.5", gain[1]).Within(0.7, reconstructed).Because(men),
		paper.Number("share-women", "Results: share of the women's gain due to postponement", "60%", share[0]).
			Within(10, reconstructed),
		paper.Number("share-men", "Results: the same for men", "70%", share[1]).Within(10, reconstructed).Because(men),
		paper.Statement("postponement-ends", "Figure 6B: postponement, but not compression, ends for Swedes born after 1950",
			"it ends", fmt.Sprintf("in 1950-1960, postponement of %s years (women, men) and compression of %s",
				listed("%.2f", postponement), listed("%.2f", compression)),
			highest(postponement) < 0.25 && lowest(compression) > 0.25).
			Remark("We read \"ends\" as under a quarter of a year a decade").
			Because(reconstructed),
		paper.Statement("observed-gains", "Figure 6B: the observed gains of extinct Swedish cohorts lie within the "+
			"intervals", "always",
			fmt.Sprintf("%.0f of %d", frame.Sum(inside), len(inside)), frame.Mean(inside) == 1).Because(reconstructed),
		paper.Number("last-lower", "Results: the last Swedish woman born in 1950, lower end of the 95% interval",
			"117.1", lower[0]).
			Within(1.5, reconstructed),
		paper.Number("last-upper", "Results: the same, upper end", "125.5", upper[0]).Within(1.5, reconstructed),
	}
}

func (s *study) swedishAgeClaims() paper.Claims {
	women, men := s.swedes()
	f, m := women.Mode().GMA(), men.Mode().GMA()
	steady := func(id, text string, gma *infer.Paths, last int) paper.Claim {
		series := over(1701, last, func(c int) float64 { return at(gma, c) })
		_, slope := stat.LinearRegression(over(1701, last, func(c int) float64 { return float64(c) }), series, nil, false)
		drift := slope * float64(last-1701)
		return paper.Statement(id, text, "barely changed", fmt.Sprintf("a trend of %+.1f years in all; range %.1f-%.1f",
			drift, lowest(series), highest(series)), math.Abs(drift) < steadyGMA).
			Remark(fmt.Sprintf("We read this as a trend of under %g years", steadyGMA)).
			Because("the GMA drifts up by about two years a century, which is slow only beside its later rise")
	}
	gap := frame.Mean(over(1701, 1860, func(c int) float64 { return math.Abs(at(f, c) - at(m, c)) }))
	fLast, mLast := rise(women.Mode().LastSurvivor(), 1750, earlier), rise(men.Mode().LastSurvivor(), 1750, earlier)
	return paper.Claims{
		steady("gma-men", "Figure 6C: the GMA of Swedish men born 1700-1900", m, earlier),
		steady("gma-women", "Figure 6C: the GMA of Swedish women born 1700-1860", f, 1860),
		paper.Statement("gma-sexes", "Figure 6C: the two sexes' GMAs in those years", "very similar",
			fmt.Sprintf("%.1f years apart on average", gap), gap < steadyGMA),
		paper.Number("gma-first-rise", "Figure 6C: the first rise in Swedish women's GMA, 1860-1900 (years)", "around 5",
			rise(f, 1860, earlier)).Within(1.5, readOff),
		paper.Statement("last-rises", "Figure 6C: the last survivor's age rises even before 1900", "rises",
			fmt.Sprintf("by %.1f years for women and %.1f for men, 1750-1900", fLast, mLast), min(fLast, mLast) > 0),
	}
}
