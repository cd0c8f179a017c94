package record_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
)

func plateau(hazard float64) lifetimes.Mixture {
	return lifetimes.Known(law.Exponential{Rate: hazard, Origin: 110}, 110)
}

// steady has the same number reach 110 in every year of 1980-2099.
func steady(yearly float64, laws lifetimes.Mixture) *record.Forecast {
	arrivals := infer.NewPaths("", surface.Span(1981, 2100), 1)
	for _, year := range arrivals.Values {
		year[0] = yearly
	}
	return verify.Must(record.FromArrivals(arrivals, 1, laws))
}

func holder(t, age float64) oldest.Succession {
	return oldest.Succession{Reigns: []oldest.Reign{{End: t, EndAge: age, Living: true}}}
}

func TestConditioningHasAClosedForm(t *testing.T) {
	const yearly, hazard = 300, 0.7
	f := steady(yearly, plateau(hazard))
	verify.Near(t, "those older", f.Older(2025.3, 116), yearly*math.Exp(-6*hazard)/hazard, 1e-6)
	earliest, rate := 2025.3+record.Age-116, yearly*math.Exp(-hazard*(record.Age-110))
	without := verify.Must(verify.Must(f.GivenNobodyOlder(holder(2025.3, 116))).Falls(record.Age))
	with := verify.Must(verify.Must(f.Given(holder(2025.3, 116))).Falls(record.Age))
	verify.Near(t, "before anybody can", with.By(2030).Value, 0, 0)
	standing := math.Exp(-rate * (2041 - earliest))
	verify.Near(t, "without the holder", without.By(2040).Value, 1-standing, 1e-9)
	verify.Near(t, "with the holder", with.By(2040).Value, 1-standing*(1-math.Exp(-hazard*(record.Age-116))), 1e-9)
}

func TestConditioningWeighsThePaths(t *testing.T) {
	laws := lifetimes.Mixture{Threshold: 110, Laws: slices.Concat(plateau(0.5).Laws, plateau(0.8).Laws)}
	var total, want float64
	for _, h := range []float64{0.5, 0.8} {
		density := 20 * math.Exp(-5*h)
		likelihood := density * math.Exp(-density/h)
		alone := verify.Must(verify.Must(steady(20, plateau(h)).Given(holder(2025, 115))).Falls(record.Age))
		total, want = total+likelihood, want+likelihood*alone.By(2060).Value
	}
	both := verify.Must(verify.Must(steady(20, laws).Given(holder(2025, 115))).Falls(record.Age))
	verify.Near(t, "the posterior mean", both.By(2060).Value, want/total, 1e-6)
}

func TestDrawsFollowGumbelAndPoisson(t *testing.T) {
	const yearly, hazard = 300, 0.7
	f, opts := steady(yearly, plateau(hazard)), &record.Options{Draws: 2000}
	f.FirstYear, f.LastYear = 2040, 2041
	const euler = 0.5772
	verify.Near(t, "the mean oldest age", frame.Mean(verify.Must(f.Oldest(opts)).At(2040)), 110+(math.Log(yearly/hazard)+euler)/hazard, 0.13)
	verify.Near(t, "the mean count", frame.Mean(verify.Must(f.Count(opts)).At(2040)), yearly/hazard, 1.5)
	given := verify.Must(f.Given(holder(2030, 118)))
	ages := verify.Must(given.Oldest(opts)).At(2031)
	still := len(slices.DeleteFunc(slices.Clone(ages), func(age float64) bool { return age < 119 }))
	if slices.Max(ages) > 119 || math.Abs(float64(still)/2000-math.Exp(-hazard)) > 0.035 {
		t.Errorf("a year on the highest age is %v, and the holder lives in %d draws", slices.Max(ages), still)
	}
}

func TestStationaryProjections(t *testing.T) {
	const hazard, yearly = 0.5, 20.0
	g := surface.Grid{FirstYear: 2020, LastYear: 2020, Ages: surface.Span(90, projection.OldestAge)}
	var counts []float64
	for _, age := range g.Ages {
		counts = append(counts, yearly*math.Exp(-hazard*float64(age-110))*-math.Expm1(-hazard)/hazard)
	}
	start := verify.Must(surface.NewPopulation(surface.Identity{}, g, counts))
	g.LastYear = 2060
	rates := verify.Must(surface.FromRates(surface.Identity{}, g, slices.Repeat([]float64{hazard}, g.Size())))
	p := verify.Must(projection.New(start, rates, nil))
	both := many.Each(many.Over("copy", 1, 2), func(int) *projection.Projection { return p })
	f := verify.Must(record.FromProjections(both))
	reaching, h := f.Thinning(2055) // a cohort too young to be projected, and not followed to its end
	verify.Near(t, "reaching 110", reaching, 2*yearly, 1e-6)
	verify.Near(t, "the hazard", h, hazard, 1e-9)
	verify.Near(t, "those alive at the start", f.Older(2020, 110), 2*yearly/hazard, 0.01)
	verify.Near(t, "the record", verify.Must(f.Falls(record.Age)).By(2029).Value, -math.Expm1(-10*2*yearly*math.Exp(-hazard*(record.Age-110))), 1e-6)
	reaching, h = verify.Must(verify.Must(f.WithTail(plateau(0.9))).Scaled(0.5)).Thinning(2030)
	verify.Near(t, "halved", reaching, yearly, 1e-6)
	verify.Near(t, "the new hazard", h, 0.9, 1e-9)
}

func TestMixAveragesProbabilities(t *testing.T) {
	forecasts := many.Each(many.Over("plateau", 0.6, 0.9), func(h float64) *record.Forecast { return steady(100, plateau(h)) })
	by := func(f *record.Forecast) float64 { return verify.Must(f.Falls(record.Age)).By(2000).Value }
	weights := frame.New(frame.Column("plateau", []float64{0.9, 0.6}), frame.Column("weight", []float64{3, 1}))
	verify.Near(t, "the mixture", by(verify.Must(record.Mix(forecasts, weights))), by(forecasts.Values()[0])/4+3*by(forecasts.Values()[1])/4, 1e-12)
	if _, err := record.Mix(forecasts, weights.Head(1)); err == nil || !strings.Contains(err.Error(), "give each one weight") {
		t.Errorf("a missing weight gives %v", err)
	}
}

func TestBadInput(t *testing.T) {
	f := steady(100, plateau(0.7))
	for want, try := range map[string]func() error{
		"give a forecast":     func() error { _, err := new(record.Forecast).Falls(record.Age); return err },
		"110 or more":         func() error { _, err := f.Falls(math.NaN()); return err },
		"Draws is":            func() error { _, err := f.Oldest(&record.Options{Draws: 1e9}); return err },
		"before the forecast": func() error { _, err := f.Given(holder(2200, 115)); return err },
		"already conditioned": func() error { _, err := verify.Must(f.Given(holder(2020, 115))).Given(holder(2025, 115)); return err },
		"give paths":          func() error { _, err := record.FromArrivals(nil, 5, plateau(0.7)); return err },
	} {
		if err := try(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestTitleholdersAgreeWithTheirOwnIntegral(t *testing.T) {
	truth := oldest.Trend{Alpha: 0.015, K: 2.4e-5, B: 0.09, Gamma: 0.09}
	truth.Births, _ = oldest.World(0)
	m := &oldest.Model{Fit: &infer.Fit{}, Process: truth.Process(), Succession: holder(2025.3, 115.7)}
	alone, opts := &oldest.Average{Models: []*oldest.Model{m}, Weights: []float64{1}}, &oldest.ForecastOptions{Known: true, Draws: 2, Record: record.Age}
	want, got := verify.Must(alone.RecordFalls(2100, opts)), verify.Must(verify.Must(record.FromTitleholders(alone, 2100, opts)).Falls(record.Age))
	if year := want.Year(0.5); math.IsNaN(year) || year < 2034 {
		t.Fatalf("the median year %v is no test", year)
	}
	for _, year := range want.Years {
		verify.Near(t, "the probability", got.By(year).Value, want.By(year).Value, 0.005)
	}
}
