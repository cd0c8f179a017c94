package doublelogistic_test

import (
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
	"github.com/lexis/lexis/lib/projection/fiveyear"
)

var brief = &doublelogistic.Options{Warmup: 8, Draws: 16, Thin: 1}

func TestFitRecoversTheCurvesAndTheNoise(t *testing.T) {
	m := inventedFit()
	covered := 0
	for c := range 80 {
		at70 := m.Gains(fmt.Sprint("C", c)).Where("ex", 70)
		if truth := inventedCurve(c).Gain(70); verify.Must(at70.Value("lower95")) < truth && truth < verify.Must(at70.Value("upper95")) {
			covered++
		}
	}
	if covered < 72 {
		t.Errorf("95%% intervals cover the true gain at 70 in %d of 80 countries", covered)
	}
	for _, e0 := range []float64{55, 70, 85} {
		verify.Near(t, fmt.Sprint("noise at ", e0), verify.Must(m.Scale().Where("ex", e0).Value("sd"))/inventedNoise(e0), 1, 0.15)
	}
	verify.Near(t, "spread of the residuals", stat.StdDev(verify.Must(m.Residuals().Floats("residual")), nil), 0.95, 0.08)
	verify.Near(t, "mean R-hat of the forecasts", frame.Mean(verify.Must(m.Mixing().Floats("rhat"))), 1, 0.01)
	if rows := m.Draws().Nrow(); rows != 13*1000 {
		t.Errorf("the traces have %d rows", rows)
	}
}

func TestFitRecoversTheGap(t *testing.T) {
	gap := inventedFit().Gap
	truth := map[string]float64{"intercept": 0.6, "e0_1950": 0, "gap": 0.9, "e0": 0, "e0_above_75": -0.07, "scale": 0.25, "df": 4}
	for name, want := range truth {
		row := gap.Frame().Where("parameter", name)
		verify.Near(t, name, verify.Must(row.Value("estimate")), want, 3*verify.Must(row.Value("se")))
	}
	verify.Near(t, "the walk", gap.WalkSD, 0.4, 0.06)
}

func TestForecastsFollowTheTrueCurve(t *testing.T) {
	last := inventedWorld(80).Where("year", 2015).Where("sex", "female")
	var errors []float64
	for c, start := range verify.Must(last.Floats("ex")) {
		e := verify.Must(inventedFit().Simulate(fmt.Sprint("C", c), 2030, nil))
		if !reflect.DeepEqual(e.Male.Years, []int{2020, 2025}) {
			t.Fatalf("the periods are %v", e.Male.Years)
		}
		first := e.Female.Estimate(2020)
		verify.Near(t, "spread of the first step", first.SE/inventedNoise(start), 1.1, 0.35)
		errors = append(errors, first.Value-start-inventedCurve(c).Gain(start))
		for i, female := range e.Female.At(2025) {
			if gap := female - e.Male.At(2025)[i]; gap < 0 || gap > 18 {
				t.Fatalf("a gap of %v", gap)
			}
		}
	}
	verify.Near(t, "bias of the first step", frame.Mean(errors), 0, 0.08)
}

func TestOnlyTheSeedChangesTheDraws(t *testing.T) {
	run := func(data frame.Frame, processors int, seed uint64) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		o := *brief
		o.Seed = seed
		return verify.Must(verify.Must(doublelogistic.Fit(data, &o)).Simulate("C1", 2050, &fiveyear.PathOptions{Paths: 9})).Male.At(2045)
	}
	data := inventedWorld(12)
	if !reflect.DeepEqual(run(data, 1, 0), run(data.Sort("-ex"), 4, 0)) {
		t.Error("processors or the order of the rows changed the forecast")
	}
	if reflect.DeepEqual(run(data, 1, 0), run(data, 1, 1)) {
		t.Error("the seed changed nothing")
	}
}

func TestShortChainsEarnWarnings(t *testing.T) {
	m := verify.Must(doublelogistic.Fit(inventedWorld(12), brief))
	for _, f := range []frame.Frame{m.Parameters(), m.CountryParameters("C3"), verify.Must(m.Simulate("C3", 2050, nil)).Frame()} {
		if !strings.Contains(strings.Join(f.Notes.Warnings, " "), "not mixed") {
			t.Errorf("no warning under\n%v", f)
		}
	}
}

func TestBadInputIsExplained(t *testing.T) {
	data := inventedWorld(12)
	fit := func(data frame.Frame, o *doublelogistic.Options) error {
		_, err := doublelogistic.Fit(data, o)
		return err
	}
	simulate := func(data frame.Frame, country string, year int) error {
		_, err := verify.Must(doublelogistic.Fit(data, brief)).Simulate(country, year, nil)
		return err
	}
	for want, err := range map[string]error{
		`"ex"`:                 fit(data.Drop("ex"), brief),
		"add countries":        fit(inventedWorld(2), brief),
		"repeats C0 female":    fit(frame.Bind(data, data), brief),
		"five-year periods":    fit(data.Derive("year", func(r frame.Row) float64 { return r.Float("year") / 5 }), brief),
		"give it in years":     fit(data.Derive("ex", func(r frame.Row) float64 { return 365 * r.Float("ex") }), brief),
		"no female":            fit(data.Where("sex", "male"), brief),
		"write female or male": fit(data.Drop("sex").Tag("sex", "F"), brief),
		"cannot be negative":   fit(data, &doublelogistic.Options{Thin: -1}),
		"too few":              fit(data, &doublelogistic.Options{Draws: 3}),
		`no country "JPN"`:     simulate(data, "JPN", 2100),
		"from 2025 to":         simulate(data, "C1", 2020),
		"no male":              simulate(data.Where("sex", "female"), "C1", 2100),
		"empty":                new(doublelogistic.Model).Frame().Err,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkFit runs one chain. An iteration updates every parameter; the UN's data have 180 countries.
func BenchmarkFit(b *testing.B) {
	for _, countries := range []int{200, 2000} {
		b.Run(fmt.Sprintf("countries=%d", countries), func(b *testing.B) {
			const iterations = 50 + 100 + 250 // the pilot, the warm-up and the draws
			data := inventedWorld(countries)
			for b.Loop() {
				verify.Must(doublelogistic.Fit(data, &doublelogistic.Options{Chains: 1, Warmup: 100, Draws: 250, Thin: 1}))
			}
			b.ReportMetric(float64(b.N*iterations)/b.Elapsed().Seconds(), "iterations/s")
		})
	}
}
