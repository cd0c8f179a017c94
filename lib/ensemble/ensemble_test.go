package ensemble_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/functional"
	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/internal/invented"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

var women = invented.Population(surface.Female, 1e5)

func ExampleAverage() {
	var forecasts []*ensemble.Forecast
	for _, structure := range []gapc.Structure{gapc.CBD(), gapc.APC()} {
		model, _ := gapc.Fit(women, structure, nil)
		forecast, _ := model.Forecast(2030, &ensemble.ForecastOptions{Paths: 200})
		forecasts = append(forecasts, forecast)
	}
	average, _ := ensemble.Average([]float64{3, 1}, forecasts...)
	e65, _ := lifetable.Expectancy(average, 65, nil)
	fmt.Printf("%v %.0f\n", average.Weights, e65.Estimate(2030).Value)
	// Output: [0.75 0.25] 23
}

func TestEveryModelsViewsAgreeWithItsPaths(t *testing.T) {
	m7 := verify.Must(gapc.Fit(women, gapc.M7(), &gapc.Options{Link: gapc.Logit}))
	for i, model := range []ensemble.Model{m7, verify.Must(m7.Bootstrap(&ensemble.BootstrapOptions{Replicates: 4, Residuals: true})),
		verify.Must(leecarter.Fit(women, nil)), verify.Must(functional.Fit(women, &functional.Options{Terms: 2}))} {
		opts := ensemble.ForecastOptions{Paths: 41, FirstYear: 2015, Noise: i != 2, JumpOff: ensemble.FromObserved}
		all := verify.Must(model.Forecast(2030, &opts))
		opts.FirstAge = 80
		old := verify.Must(model.Forecast(2035, &opts))
		rates := verify.Must(old.Rate(85)).At(2030)
		verify.Near(t, "a rate", rates[7], old.Path(7).Rate(85, 2030), 0)
		verify.Near(t, "with other ages and years", rates[7], all.Path(7).Rate(85, 2030), 0)
		verify.Near(t, "history", old.Path(7).Rate(85, 2016), women.Rate(85, 2016), 0)
		verify.Near(t, "a bound", verify.Must(old.Frame().Where("age", 85).Where("year", 2030).Value("upper80")), infer.Quantiles(rates, 0.9)[0], 1e-12)
		for _, path := range []int{-1, 41} {
			if err := all.Path(path).Check(); err == nil || !strings.Contains(err.Error(), "choose from 0-40") {
				t.Errorf("path %d gave %v", path, err)
			}
		}
	}
}

func TestAKeptAverageGivesTheSamePaths(t *testing.T) {
	rh, hu := verify.Must(gapc.Fit(women, gapc.HuntVillegas(), nil)), verify.Must(functional.Fit(women, &functional.Options{Terms: 2}))
	var keptRH gapc.Model
	var kept ensemble.Mixture
	average := verify.Must(ensemble.Average(nil, verify.Must(rh.Forecast(2030, nil)), verify.Must(hu.Forecast(2030, nil))))
	if err := errors.Join(kept.GobDecode(verify.Must(average.GobEncode())), keptRH.GobDecode(verify.Must(rh.GobEncode()))); err != nil {
		t.Fatal(err)
	}
	for path := range 2 {
		verify.Near(t, "a kept path", kept.Path(path).Rate(70, 2030), average.Path(path).Rate(70, 2030), 0)
	}
	verify.Near(t, "a kept model's path", verify.Must(keptRH.Forecast(2030, nil)).Path(0).Rate(70, 2030), average.Path(0).Rate(70, 2030), 0)
}

func TestTrendFromChosenYears(t *testing.T) {
	shocked := women.WithDeaths(func(age, year int) float64 {
		if year >= 2018 {
			return 1.3 * women.Deaths(age, year)
		}
		return women.Deaths(age, year)
	})
	m := verify.Must(leecarter.Fit(shocked, nil))
	k := func(year int) float64 { return m.K[year-1980] }
	for _, period := range []*arima.Options{nil, arima.Order(0, 1, 0)} {
		forecast := func(trend ensemble.Trend) *ensemble.Forecast {
			return verify.Must(m.Forecast(2030, &ensemble.ForecastOptions{Trend: &trend, Period: period, JumpOff: ensemble.FromObserved}))
		}
		f := forecast(ensemble.Trend{Since: 1990, Until: 2010})
		verify.Near(t, "a drift of chosen years", math.Log(f.Central().Rate(70, 2030)/shocked.Rate(70, 2019)), m.B[10]*11*(k(2010)-k(1990))/20, 1e-9)
		f = forecast(ensemble.Trend{Without: surface.Span(2018, 2022)})
		verify.Near(t, "without the shock", math.Log(f.Central().Rate(70, 2030)/shocked.Rate(70, 2017)), m.B[10]*13*(k(2017)-k(1980))/37, 1e-9)
		sd := verify.Must(f.Parameters().Where("parameter", "sd").Value("estimate"))
		verify.Near(t, "three years of shocks", stat.StdDev(f.Index().At(2020), nil)/sd, math.Sqrt(3), 0.12)
		if text := strings.Join(f.Notes.Conventions, "; "); !strings.Contains(text, "without 2018, 2019") || !strings.Contains(text, "rates of 2017") {
			t.Error(text)
		}
	}
}

func TestNoiseIsPoissons(t *testing.T) {
	m := verify.Must(leecarter.Fit(women, nil))
	rates := func(noise bool) []float64 {
		return verify.Must(verify.Must(m.Forecast(2020, &ensemble.ForecastOptions{Noise: noise, Paths: 4000})).Rate(60)).At(2020)
	}
	z := rates(true)
	for i, rate := range rates(false) {
		z[i] = (z[i] - rate) / math.Sqrt(rate/1e5)
	}
	verify.Near(t, "mean", stat.Mean(z, nil), 0, 0.05)
	verify.Near(t, "sd", stat.StdDev(z, nil), 1, 0.04)
}

func TestAverageDealsPathsByWeight(t *testing.T) {
	forecast := func(s *surface.Surface, year int) *ensemble.Forecast {
		return verify.Must(verify.Must(leecarter.Fit(s, nil)).Forecast(year, &ensemble.ForecastOptions{Paths: 100}))
	}
	a, b := forecast(women.Ages(60, 90), 2030), forecast(women.Ages(70, 99).Until(2015), 2040)
	average := verify.Must(ensemble.Average([]float64{7, 3}, a, b))
	if got := average.Path(0).String(); got != "Invented female, years 2020-2030, ages 70-90" {
		t.Error(got)
	}
	rates, fromA := verify.Must(average.Rate(80)).At(2025), 0.0
	for i, rate := range rates {
		if rate == a.Path(i).Rate(80, 2025) {
			fromA++
		} else {
			verify.Near(t, "the other's path", rate, b.Path(i).Rate(80, 2025), 0)
		}
	}
	verify.Near(t, "paths of the first", fromA, 70, 0)
	verify.Near(t, "median", verify.Must(average.Frame().Where("age", 80).Where("year", 2025).Value("mx")), infer.Quantiles(rates, 0.5)[0], 0)

	failure := func(weights []float64, members ...*ensemble.Forecast) error {
		_, err := ensemble.Average(weights, members...)
		return err
	}
	_, trend := verify.Must(leecarter.Fit(women, nil)).Forecast(2030, &ensemble.ForecastOptions{Trend: &ensemble.Trend{Since: 2018}})
	_, series := a.Series("gamma")
	for want, err := range map[string]error{
		"nothing to average": failure(nil),
		"has no paths":       failure(nil, a, nil),
		"none negative":      failure([]float64{2, -1}, a, b),
		"each of the 2":      failure([]float64{1}, a, b),
		"one population":     failure(nil, a, forecast(invented.Population(surface.Male, 1e4), 2030)),
		"shares no age":      failure(nil, a, forecast(women.Ages(95, 99), 2030)),
		"keeps 2 of":         trend,
		"choose from k":      series,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
