package zuo

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// widthClaims are what the paper says of the trends of one width in one sex.
func widthClaims(fs Fronts, width span, negative, exception string) paper.Claims {
	const forced = "we fit least squares, and the authors may have forced their lines through the 1960 value"
	slopes := measure(fs, func(f *front.Front) float64 { return width.of(f).Trend().Value })
	narrowing := count(fs, func(f *front.Front) bool { return width.of(f).Trend().Value < 0 })
	narrowingAnchored := count(fs, func(f *front.Front) bool { return width.of(f).AnchoredTrend().Value < 0 })
	fastest := fs[slices.Index(slopes, slices.Max(slopes))].Country
	steady := count(fs, width.steady)
	steadyAnchored := count(fs, func(f *front.Front) bool { return math.Abs(width.of(f).AnchoredTrend().Value) <= 1/generation })
	id, what := fmt.Sprintf("a%g-%s", width.to, fs[0].Sex), width.of(fs[0]).Name+", "+people(fs[0].Sex)
	return paper.Claims{
		paper.Number("negative-"+id, "Countries with a negative trend in "+what+" (Results)", negative, float64(narrowing)).
			DueTo(paper.InReading, forced).
			Remark(fmt.Sprintf("A line through the 1960 value gives %d", narrowingAnchored)),
		paper.Statement("fastest-"+id, "The country that widens fastest in "+what+" (Results)", exception, fastest, fastest == exception),
		paper.Number("steady-"+id, "Countries where "+what+" takes a generation or more to change by a year (Results)", "19", float64(steady)).
			DueTo(paper.InReading, forced).
			Remark(fmt.Sprintf("A line through the 1960 value gives %d", steadyAnchored)),
	}
}

func slopeClaims(fs Fronts) paper.Claims {
	women, men := fs.Of(surface.Female), fs.Of(surface.Male)
	significant := func(trend func(front.Track) infer.Estimate) (n int) {
		for _, width := range widths {
			n += count(fs, func(f *front.Front) bool { return !trend(width.of(f)).Covers(0) })
		}
		return n
	}
	plain, forced := significant(front.Track.Trend), significant(front.Track.AnchoredTrend)
	serial := significant(func(t front.Track) infer.Estimate { return t.NeweyWestTrend(lags) })
	share := func(s span) float64 {
		return 100 / frame.Mean(measure(fs, func(f *front.Front) float64 { return frame.Mean(s.of(f).Values) }))
	}
	falling := count(fs, func(f *front.Front) bool { return f.MovingSpread().NeweyWestTrend(lags).Upper < 0 })
	return slices.Concat(
		widthClaims(women, widths[0], "8", "DNK"), widthClaims(women, widths[1], "2", "DNK"),
		widthClaims(men, widths[0], "0", "JPN"), widthClaims(men, widths[1], "0", "JPN"),
		paper.Claims{
			paper.Number("significant", "Trends of the two widths that differ significantly from zero (Results)", "80", float64(plain)).
				DueTo(paper.Unexplained, "no line that we tried makes them all significant").
				Remark(fmt.Sprintf("Lines through the 1960 value give %d. Both take the years as independent; allowing for "+
					"autocorrelation leaves %d", forced, serial)),
			paper.Number("share-a90", "One year as a share of A90 − A25 (Results)", "about 6%", share(widths[0])).Within(0.6, aboutWhy),
			paper.Number("share-a75", "One year as a share of A75 − A25 (Results)", "about 10%", share(widths[1])).Within(1, aboutWhy).
				DueTo(paper.InReading, "the paper's figure may be rounded to the nearest five or ten"),
			paper.Statement("moving-spread-falls", "The spread past a moving age falls in some countries (Results)", "some",
				fmt.Sprintf("significantly in %d of %d populations", falling, len(fs)), falling > 0).Remark("Allowing for autocorrelation"),
		})
}
