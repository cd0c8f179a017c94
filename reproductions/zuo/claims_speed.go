package zuo

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

func speedClaims(fs, raw Fronts) paper.Claims {
	speed, japan := frame.Mean(fs.each(wholeSpeed)), fs.In("JPN").Of(surface.Female)[0]
	width := func(f *front.Front) float64 { return frame.Mean(f.Distance(25, 90).Values) }
	bySex := func(measure func(*front.Front) float64) (women, men float64) {
		return frame.Mean(fs.Of(surface.Female).each(measure)), frame.Mean(fs.Of(surface.Male).each(measure))
	}
	womenSpeed, menSpeed := bySex(wholeSpeed)
	womenWidth, menWidth := bySex(width)
	var skewed, tested int
	for _, f := range fs {
		for _, q := range marks {
			changes := f.Age(q).Changes().Values
			skew, kurtosis := stat.Skew(changes, nil), stat.ExKurtosis(changes, nil)
			jarqueBera := float64(len(changes)) / 6 * (skew*skew + kurtosis*kurtosis/4)
			if tested++; math.Exp(-jarqueBera/2) < 0.05 {
				skewed++
			}
		}
	}
	tail := func(f *front.Front) infer.Estimate { return f.Distance(90, 99).Trend() }
	wider := len(raw.keep(func(f *front.Front) bool { return tail(f).Lower > 0 }))
	narrower := len(raw.keep(func(f *front.Front) bool { return tail(f).Upper < 0 }))

	return paper.Claims{
		everywhere("only-a25-rises", "In Japan, Sweden and the US, A25 − 65 rises and the higher distances hardly do (Figure 1C, D)",
			fs.In("JPN", "SWE", "USA"), func(f *front.Front) bool {
				return !slices.ContainsFunc(steps[1:], func(s span) bool {
					return math.Abs(s.of(f).Trend().Value) > steps[0].of(f).Trend().Value/3
				})
			}).Remark("We ask that no other trend reach a third of the first"),
		paper.Number("speed-japan", "Long-term speed of Japanese women's front, years a year (Figure 2A)", "0.2", wholeSpeed(japan)).
			On(japan.Notes),
		paper.Number("speed", "Long-term speed of the front over all countries, years a year (Discussion)", "about 0.12", speed).
			Within(0.012, aboutWhy).On(fs.notes()),
		paper.Number("generation", "Years that the front advances in a generation (Discussion)", "about 3", generation*speed).
			Within(0.3, aboutWhy).Remark("We take a generation as 25 years").On(fs.notes()),
		everywhere("equal-speeds", "Every percentile from A25 to A90 advances at nearly the same speed (Results)", fs,
			func(f *front.Front) bool {
				middle := wholeSpeed(f)
				return !slices.ContainsFunc(surface.Span(25, 90), func(q int) bool {
					return !(math.Abs(f.Age(float64(q)).Speed().Value-middle) <= middle/3)
				})
			}).Remark("We ask that each lie within a third of the front's speed"),
		everywhere("volatile-tail", "Annual speeds vary most at the oldest ages (Figure 2A, B)", raw, func(f *front.Front) bool {
			return f.Age(99).Volatility() > f.Age(50).Volatility()
		}).Remark("We compare A99 with A50"),
		paper.Statement("normal-speeds", "Annual speeds are symmetric and about normal (Methods)", "all",
			fmt.Sprintf("normality rejected in %d of %d series", skewed, tested), 10*skewed <= tested).
			Remark("Jarque-Bera tests at 5%; we allow one rejection in ten").On(fs.notes()),
		paper.Statement("tail", "A99 − A90 widens in some countries, narrows in some and has no trend in others (Results)", "all three occur",
			fmt.Sprintf("%d widen, %d narrow, %d neither", wider, narrower, len(raw)-wider-narrower),
			wider > 0 && narrower > 0 && wider+narrower < len(raw)).
			Because(fmt.Sprintf("We test least-squares trends. Judged by the end years alone, as in Figure 2, %d of %d widen",
				len(raw.keep(func(f *front.Front) bool { return f.Distance(90, 99).Speed().Value > 0 })), len(raw))).On(raw.notes()),
		paper.Statement("men-slower", "Men's front is slower than women's (Results)", "slower",
			fmt.Sprintf("%.3f against %.3f", menSpeed, womenSpeed), menSpeed < womenSpeed).On(fs.notes()),
		paper.Statement("men-wider", "Men's front is more dispersed than women's (Results)", "wider",
			fmt.Sprintf("A90 − A25 is %.1f against %.1f", menWidth, womenWidth), menWidth > womenWidth).On(fs.notes()),
	}
}
