package zuo

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

func slopeClaims(fs Fronts) paper.Claims {
	var claims paper.Claims
	var significant, significantAnchored int
	for _, c := range []struct {
		sex       surface.Sex
		width     span
		negative  string
		exception string
	}{
		{surface.Female, widths[0], "8", "DNK"}, {surface.Female, widths[1], "2", "DNK"},
		{surface.Male, widths[0], "0", "JPN"}, {surface.Male, widths[1], "0", "JPN"},
	} {
		one, track := fs.Of(c.sex), c.width.of
		count := func(test func(front.Track) bool) int {
			return len(one.keep(func(f *front.Front) bool { return test(track(f)) }))
		}
		significant += count(func(t front.Track) bool { return !t.Trend().Covers(0) })
		significantAnchored += count(func(t front.Track) bool { return !t.AnchoredTrend().Covers(0) })
		id, what := fmt.Sprintf("a%g-%s", c.width.to, c.sex), track(one[0]).Name+", "+people(c.sex)
		slopes := one.each(func(f *front.Front) float64 { return track(f).Trend().Value })
		fastest := one[slices.Index(slopes, slices.Max(slopes))].Country
		steady := count(func(t front.Track) bool { return math.Abs(t.Trend().Value) <= 1/generation })
		claims = append(claims,
			paper.Number("negative-"+id, "Countries with a negative trend in "+what+" (Results)", c.negative,
				float64(count(func(t front.Track) bool { return t.Trend().Value < 0 }))).
				Because(fmt.Sprintf("We fit least squares. A line forced through the 1960 value gives %d, so the authors may have used one",
					count(func(t front.Track) bool { return t.AnchoredTrend().Value < 0 }))),
			paper.Statement("fastest-"+id, "The country that widens fastest in "+what+" (Results)", c.exception, fastest, fastest == c.exception),
			paper.Statement("steady-"+id, "Countries where "+what+" takes a generation or more to change by a year (Results)",
				"19 or more", fmt.Sprint(steady), steady >= 19))
	}
	share := func(s span) float64 {
		return 100 / frame.Mean(fs.each(func(f *front.Front) float64 { return frame.Mean(s.of(f).Values) }))
	}
	return append(claims,
		paper.Number("significant", "Trends of the two widths that differ significantly from zero (Results)", "80", float64(significant)).
			Because(fmt.Sprintf("Unexplained: lines forced through the 1960 value give %d", significantAnchored)),
		paper.Number("share-a90", "One year as a share of A90 − A25 (Results)", "about 6%", share(widths[0])).Within(0.6, aboutWhy),
		paper.Number("share-a75", "One year as a share of A75 − A25 (Results)", "about 10%", share(widths[1])).Within(1, aboutWhy).
			Because("The paper's figure seems rounded to one digit"))
}

func predictionClaims(fs Fronts) paper.Claims {
	var together []float64
	for _, s := range steps[1:] {
		together = append(together, fs.each(func(f *front.Front) float64 { return togetherness(f, s) })...)
	}
	claims := paper.Claims{paper.Statement("together", "Prediction 1: annual changes of neighbouring percentiles correlate (Figure 2C, D)",
		"strongly, everywhere", fmt.Sprintf("r from %.2f to %.2f", slices.Min(together), slices.Max(together)),
		slices.Min(together) > strong).Remark("We call r above 0.7 strong")}
	for _, sex := range surface.Sexes() {
		for i, s := range steps {
			r, p := fs.Of(sex).withExpectancy(s)
			published, holds := "uncorrelated", p >= 0.05
			if i == 0 {
				published, holds = "strongly correlated", r > strong
			}
			claims = append(claims, paper.Statement(fmt.Sprintf("e65-a%g-%s", s.to, sex),
				fmt.Sprintf("Prediction 2: speeds of e65 and of %s across countries, %s (Figure 3)", s.of(fs[0]).Name, people(sex)),
				published, fmt.Sprintf("r = %.2f, p = %.2g", r, p), holds).
				Because("The correlation is significant at 5%. The paper prints no coefficient or test"))
		}
	}
	falling := len(fs.keep(func(f *front.Front) bool { return f.MovingSpread().Trend().Upper < 0 }))
	return append(claims,
		everywhere("spread-rises", "Prediction 3: the spread s65 rises (Figure 4)", fs,
			func(f *front.Front) bool { return f.Spread().Trend().Value > 0 }),
		everywhere("moving-spread", "Prediction 4: the spread past a moving age rises little or not at all (Figure 4)", fs,
			func(f *front.Front) bool { return f.MovingSpread().Trend().Value < f.Spread().Trend().Value/2 }).
			Remark("We ask for less than half the trend of s65"),
		paper.Statement("moving-spread-falls", "The spread past a moving age falls in some countries (Results)", "some",
			fmt.Sprintf("%d of %d populations", falling, len(fs)), falling > 0))
}
