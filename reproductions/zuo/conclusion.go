package zuo

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// These are the paper's tests of one population, in our reading.

func onlyA25Rises(f *front.Front) bool {
	first := steps[0].of(f).Trend().Value
	return !slices.ContainsFunc(steps[1:], func(s span) bool { return !(math.Abs(s.of(f).Trend().Value) <= first/3) })
}

func equalSpeeds(f *front.Front) bool {
	ends, err := front.New(append(f.Tables[:1:1], f.Tables[len(f.Tables)-1]), f.Base, nil) // they alone decide a speed
	if err != nil {
		return false
	}
	middle := wholeSpeed(ends)
	return !slices.ContainsFunc(surface.Span(25, 90), func(q int) bool {
		return !(math.Abs(ends.Age(float64(q)).Speed().Value-middle) <= middle/3)
	})
}

func (s span) steady(f *front.Front) bool { return math.Abs(s.of(f).Trend().Value) <= 1/generation }

func spreadRises(f *front.Front) bool { return f.Spread().Trend().Value > 0 }

func movingSpreadStays(f *front.Front) bool {
	return f.MovingSpread().Trend().Value < f.Spread().Trend().Value/2
}

// weakestLink is the lowest correlation between the annual changes of neighbouring percentiles.
func weakestLink(f *front.Front) float64 {
	weakest := 1.0
	for _, s := range steps[1:] {
		weakest = min(weakest, togetherness(f, s))
	}
	return weakest
}

// mainClaims are the front's constant shape and the four predictions that follow from it.
func mainClaims(fs Fronts) paper.Claims {
	weakest := slices.Min(measure(fs, weakestLink))
	clearlyRising := count(fs, func(f *front.Front) bool { return f.Spread().NeweyWestTrend(lags).Lower > 0 })
	claims := paper.Claims{
		everywhere("only-a25-rises", "In Japan, Sweden and the US, A25 − 65 rises and the higher distances hardly do (Figure 1C, D)",
			fs.In("JPN", "SWE", "USA"), onlyA25Rises).Remark("We ask that no other trend reach a third of the first"),
		everywhere("equal-speeds", "Every percentile from A25 to A90 advances at nearly the same speed (Results)", fs, equalSpeeds).
			Remark("We ask that each lie within a third of the front's speed"),
		paper.Statement("together", "Prediction 1: annual changes of neighbouring percentiles correlate (Figure 2C, D)",
			"strongly, everywhere", fmt.Sprintf("r of at least %.2f", weakest), weakest > strong).Remark("We call r above 0.7 strong"),
	}
	for _, sex := range surface.Sexes() {
		for _, s := range steps {
			claims = append(claims, expectancyClaim(fs.Of(sex), s))
		}
	}
	return append(claims,
		everywhere("spread-rises", "Prediction 3: the spread s65 rises (Figure 4)", fs, spreadRises).
			Remark(fmt.Sprintf("Allowing for autocorrelation, the rise is significant in %d", clearlyRising)),
		everywhere("moving-spread", "Prediction 4: the spread past a moving age rises little or not at all (Figure 4)", fs, movingSpreadStays).
			Remark("We ask for less than half the trend of s65"),
	).On(fs.set().Notes())
}

// expectancyClaim is the second prediction for one sex and distance.
func expectancyClaim(fs Fronts, s span) paper.Claim {
	r, p := fs.withExpectancy(s)
	id := fmt.Sprintf("e65-a%g-%s", s.to, fs[0].Sex)
	text := fmt.Sprintf("Prediction 2: speeds of e65 and of %s across countries, %s (Figure 3)", s.of(fs[0]).Name, people(fs[0].Sex))
	if s.from == 0 {
		return paper.Statement(id, text, "strongly correlated", fmt.Sprintf("r = %.2f, p = %.2g", r, p), r > strong)
	}
	undetected := math.Tanh(1.96 / math.Sqrt(float64(len(fs)-3))) // by Fisher's transformation
	return paper.Number(id, text, "uncorrelated: 0", r).RoundedTo(2*nearlyZero).
		Within(undetected, "so few countries cannot tell this from zero, nor from a moderate correlation").
		Remark(fmt.Sprintf("We call r within %g of zero uncorrelated; p = %.2g", nearlyZero, p)).
		DueTo(paper.InPaper, "the correlation is significant at 5%, and the paper prints no coefficient or test")
}

func conclude(fs Fronts, claims paper.Claims, walls *wallStudy) paper.Conclusion {
	speed := func(q float64) float64 {
		return frame.Mean(measure(fs, func(f *front.Front) float64 { return f.Age(q).Speed().Value }))
	}
	c := paper.Conclusion{
		Stated: "Old-age deaths move to higher ages as a front of nearly constant shape, with no sign of a limit to life.",
		Found: fmt.Sprintf("From %d to %d, the age by which a quarter of 65-year-olds have died rose by %.3f years a year on average, "+
			"and the age by which nine tenths have by %.3f. All the percentiles between kept nearly the same speed in %d of %d populations.",
			FirstYear, LastYear, speed(25), speed(90), count(fs, equalSpeeds), len(fs)),
		Added:  walls.String(),
		Figure: "walls",
	}
	for _, claim := range claims {
		if slices.Contains([]string{"only-a25-rises", "equal-speeds", "together", "spread-rises", "moving-spread"}, claim.ID) ||
			strings.HasPrefix(claim.ID, "e65-") {
			c.Claims = append(c.Claims, claim.ID)
		}
	}
	return c
}
