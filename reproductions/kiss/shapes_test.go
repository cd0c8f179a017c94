package kiss_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/kiss"
	"github.com/lexis/lexis/reproductions/paper"
)

// The expected numbers are from an independent implementation.
func TestTheTrendBends(t *testing.T) {
	all := holders()
	then, now := verify.Must(oldest.FitShapes(all.Until(kiss.SampleEnd), nil)), verify.Must(oldest.FitShapes(all, nil))
	verify.Near(t, "likelihood ratio on 63 deaths", then.Bend.Statistic, 0.12, 0.005)
	verify.Near(t, "likelihood ratio on 69 deaths", now.Bend.Statistic, 5.33, 0.005)
	record, holder := all.Record().EndAge, all.Reigns[len(all.Reigns)-1]
	earliest := holder.End + record - holder.EndAge
	quadratic := now.Models[oldest.Quadratic]
	verify.Near(t, "falls by 2060", quadratic.Process.Reaches(record, earliest, 2060), 0.35, 0.01)
	verify.Near(t, "exceeds in 2060", quadratic.Exceeds(2060, record).Value, 0.02, 0.005)
	for _, m := range now.Models {
		verify.Near(t, "the quick likelihood against the general one", m.LogLik, m.Process.LogLik(all), 1e-5)
	}
	successors := then.Models[oldest.Straight].Surprise(all, &oldest.ForecastOptions{Draws: 4000}).Head(1)
	verify.Near(t, "p at the estimates", verify.Must(successors.Value("p_known")), 5.9e-5, 1e-6)
	verify.Near(t, "p", verify.Must(successors.Value("p")), 0.0024, 0.0008)
}

func TestAnAverageMixesItsModels(t *testing.T) {
	shapes, known, want := verify.Must(oldest.FitShapes(holders(), nil)), &oldest.ForecastOptions{Known: true}, 0.0
	for i, m := range shapes.Models {
		want += shapes.Weights[i] * verify.Must(m.RecordFalls(2060, known)).By(2060).Value
	}
	verify.Near(t, "by 2060", verify.Must(shapes.RecordFalls(2060, known)).By(2060).Value, want, 1e-3)
	if _, err := shapes.Forecast(2060, &oldest.ForecastOptions{Draws: 1e9}); err == nil || !strings.Contains(err.Error(), "at most") {
		t.Error("a billion draws:", err)
	}
}

// In this invented world mortality rises from cohort to cohort, and births come in bursts.
func TestMainClaimsFailOnDistortedData(t *testing.T) {
	births, _ := oldest.World(0)
	world := oldest.Trend{Alpha: -0.008, K: 4e-4, B: kiss.Ageing, Gamma: 0.086, Births: births}.Process()
	world.Births = func(t float64) float64 { return births.At(t) * math.Exp(4*math.Sin(t)) }
	s := verify.Must(world.Simulate(1955, 2018, infer.Rand(1, 0)))
	s.Reigns[10].Name, s.Reigns[12].Name = "Jeanne Calment", "Sarah Knauss"
	s.Notes = meta.From(meta.Source{Name: "distorted titleholders"}) // or the claims would not be checked
	m := verify.Must(oldest.Fit(s, nil))
	distorted, sound := verify.Must(kiss.ClaimsOf(m, m)), verify.Must(kiss.Claims())
	for i, c := range distorted {
		if slices.Contains([]string{"good-fit", "rising", "broken-by-2060", "table-2-e0-alpha"}, c.ID) &&
			(c.Verdict() != paper.Differs || sound[i].Verdict() != paper.Reproduced) {
			t.Errorf("%s goes from %s to %s (%s)", c.ID, sound[i].Verdict(), c.Verdict(), c.Measured())
		}
	}
}

// A reader may drop Calment, or end the sample before her. The forecast's claims are still about her age.
func TestClaimsOfASuccessionWithoutCalment(t *testing.T) {
	for _, s := range []oldest.Succession{holders().Without("Jeanne Calment"), holders().Until("1985-12-31")} {
		m := verify.Must(oldest.Fit(s, nil))
		byID := map[string]paper.Claim{}
		for _, c := range verify.Must(kiss.ClaimsOf(m, m)) {
			if byID[c.ID] = c; strings.Contains(c.Measured(), "NaN") {
				t.Errorf("%s measures %s", c.ID, c.Measured())
			}
		}
		if c, ok := byID["outliers"]; !ok || c.Verdict() != paper.NotChecked {
			t.Errorf("the claims on the outliers are %v", c)
		}
		exceeds := verify.Must(strconv.ParseFloat(byID["exceeds-2060"].Measured(), 64))
		verify.Near(t, "past Calment's age in 2060", exceeds, m.Process.At(2060).Exceeds(122.45), 0.01)
	}
}
