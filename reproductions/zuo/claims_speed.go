package zuo

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// normal reports whether Jarque and Bera's test at 5% lets the values pass as normal.
func normal(values []float64) bool {
	skew, kurtosis := stat.Skew(values, nil), stat.ExKurtosis(values, nil)
	statistic := float64(len(values)) / 6 * (skew*skew + kurtosis*kurtosis/4)
	return math.Exp(-statistic/2) >= 0.05
}

func speedClaims(fs Fronts) paper.Claims {
	women, men := fs.Of(surface.Female), fs.Of(surface.Male)
	speed, japan := frame.Mean(measure(fs, wholeSpeed)), wholeSpeed(women.In("JPN")[0])
	womenSpeed, menSpeed := frame.Mean(measure(women, wholeSpeed)), frame.Mean(measure(men, wholeSpeed))
	width := func(f *front.Front) float64 { return frame.Mean(f.Distance(25, 90).Values) }
	womenWidth, menWidth := frame.Mean(measure(women, width)), frame.Mean(measure(men, width))
	skewed, tested := 0, len(fs)*len(marks)
	for _, q := range marks {
		skewed += count(fs, func(f *front.Front) bool { return !normal(f.Age(q).Changes().Values) })
	}
	return paper.Claims{
		paper.Number("speed-japan", "Long-term speed of Japanese women's front, years a year (Figure 2A)", "0.2", japan),
		paper.Number("speed", "Long-term speed of the front over all countries, years a year (Discussion)", "about 0.12", speed).
			Within(0.012, aboutWhy),
		paper.Number("generation", "Years that the front advances in a generation (Discussion)", "about 3", generation*speed).
			Within(0.3, aboutWhy).Remark("We take a generation as 25 years").As(paper.Input),
		paper.Statement("normal-speeds", "Annual speeds are symmetric and about normal (Methods)", "all",
			fmt.Sprintf("normality rejected in %d of %d series", skewed, tested), 10*skewed <= tested).
			Remark("Jarque-Bera tests at 5%; we allow one rejection in ten").
			DueTo(paper.InReading, "the paper gives no test, and ours asks for more than \"about\" may mean"),
		paper.Statement("men-slower", "Men's front is slower than women's (Results)", "slower",
			fmt.Sprintf("%.3f against %.3f", menSpeed, womenSpeed), menSpeed < womenSpeed),
		paper.Statement("men-wider", "Men's front is more dispersed than women's (Results)", "wider",
			fmt.Sprintf("A90 − A25 is %.1f against %.1f", menWidth, womenWidth), menWidth > womenWidth),
	}
}

// tailClaims are about the percentiles above the 90th, which the paper judges by their long-term speeds.
func tailClaims(raw Fronts) paper.Claims {
	const slow, tail = 0.005, "A99 − A90 widens in some countries, narrows in some and has little trend in others (Results)"
	top := span{90, 99}
	wider := count(raw, func(f *front.Front) bool { return top.of(f).Speed().Value > slow })
	narrower := count(raw, func(f *front.Front) bool { return top.of(f).Speed().Value < -slow })
	neither := len(raw) - wider - narrower
	clearlyWider := count(raw, func(f *front.Front) bool { return top.of(f).NeweyWestTrend(lags).Lower > 0 })
	clearlyNarrower := count(raw, func(f *front.Front) bool { return top.of(f).NeweyWestTrend(lags).Upper < 0 })
	return paper.Claims{
		everywhere("volatile-tail", "Annual speeds vary most at the oldest ages (Figure 2A, B)", raw,
			func(f *front.Front) bool { return f.Age(99).Volatility() > f.Age(50).Volatility() }).Remark("We compare A99 with A50"),
		paper.Statement("tail", tail, "all three occur", fmt.Sprintf("%d widen, %d narrow, %d neither", wider, narrower, neither),
			min(wider, narrower, neither) > 0).
			Remark(fmt.Sprintf("By the end years alone, as in the paper, and with \"little\" as under half a year a century. "+
				"By least squares, allowing for autocorrelation, %d widen and %d narrow", clearlyWider, clearlyNarrower)).
			DueTo(paper.Unexplained, "the oldest deaths are compressed nearly everywhere").On(raw.set().Notes()),
	}
}
