package functional_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/functional"
	"github.com/lexis/lexis/lib/internal/invented"
	"github.com/lexis/lexis/lib/surface"
)

func ExampleFit() {
	model, _ := functional.Fit(invented.Population(surface.Female, 1e5), nil)
	forecast, _ := model.Forecast(2040, nil)
	fmt.Printf("the first term has %.0f%%; m(65) in 2040 is %.3f\n", 100*model.Shares[0], forecast.Central().Rate(65, 2040))
	// Output: the first term has 100%; m(65) in 2040 is 0.005
}

func TestSmoothingRecoversTheRatesOfASmallPopulation(t *testing.T) {
	small := invented.Population(surface.Male, 200)
	s := small.WithDeaths(func(age, year int) float64 {
		if year == 2000 || age == 80 && year == 1990 {
			return math.NaN()
		}
		return small.Deaths(age, year)
	})
	m := verify.Must(functional.Fit(s, nil))
	fitted, misses := m.Fitted(), []float64(nil)
	for _, year := range []int{1980, 1990, 2010, 2019} {
		for age := 60; age < 100; age++ {
			misses = append(misses, math.Log(fitted.Rate(age, year))-invented.LogRate(surface.Male, age, year))
		}
	}
	// The raw log rates are off by about 0.35.
	verify.Near(t, "root mean square error", floats.Norm(misses, 2)/math.Sqrt(160), 0, 0.12)
	if _, err := functional.Fit(s, &functional.Options{Unsmoothed: true}); err == nil || !strings.Contains(err.Error(), "fit with smoothing") {
		t.Errorf("zeros gave %v", err)
	}
}

func TestSmoothedRatesDoNotFallAtOldAges(t *testing.T) {
	s := invented.Population(surface.Male, 1e5).Until(1985)
	fitted := verify.Must(functional.Fit(s.WithDeaths(func(age, year int) float64 { return s.Deaths(min(age, 180-age), year) }), nil)).Fitted()
	for age := 65; age < 99; age++ {
		if fitted.Rate(age+1, 1983) < 0.9999*fitted.Rate(age, 1983) {
			t.Errorf("the rate falls after %d", age)
		}
	}
}

func TestPathsCountTheScoresAndTheMisfit(t *testing.T) {
	m := verify.Must(functional.Fit(invented.Population(surface.Female, 1e5), &functional.Options{Terms: 1, Unsmoothed: true}))
	f := verify.Must(m.Forecast(2020, &ensemble.ForecastOptions{Period: arima.Order(0, 1, 0), Paths: 4000}))
	logs := verify.Must(f.Rate(62)).At(2020)
	for i := range logs {
		logs[i] = math.Log(logs[i])
	}
	score := m.B[0][2] * verify.Must(f.Parameters().Where("parameter", "sd").Value("estimate"))
	misfit := stat.PopStdDev(verify.Must(m.Residuals().Where("age", 62).Floats("residual")), nil)
	verify.Near(t, "sd", stat.StdDev(logs, nil)/math.Hypot(score, misfit), 1, 0.04)
}

func frenchMen(t testing.TB) *surface.Surface {
	testenv.RealData(t)
	return verify.Must(datasets.HMD("FRATNP", surface.Male)).Years(1950, 2019).OpenAt(100)
}

func TestReferenceValues(t *testing.T) {
	men := frenchMen(t)
	m := verify.Must(functional.Fit(men, &functional.Options{Unsmoothed: true}))
	verify.Near(t, "first share", m.Shares[0], 0.9370147, 1e-7)
	verify.Near(t, "second share", m.Shares[1], 0.02843963, 1e-8)
	verify.Near(t, "fitted", m.Fitted().Rate(65, 2019), 0.01297193, 1e-8)
	central := verify.Must(m.Forecast(2039, &ensemble.ForecastOptions{Period: arima.Order(0, 1, 0)})).Central()
	for age, want := range map[int]float64{0: 0.002049659, 65: 0.009667574, 85: 0.06575602} {
		verify.Near(t, "forecast", central.Rate(age, 2039), want, 1e-6*want)
	}
	smooth := verify.Must(functional.Fit(men, nil))
	verify.Near(t, "the smoothed infant rate", smooth.Fitted().Rate(0, 1980)/men.Rate(0, 1980), 1, 0.05)
	t.Log(verify.Must(smooth.Forecast(2039, nil)).Central().Rate(65, 2039), "against 0.009425 from R's demography, which smooths otherwise")
}

func BenchmarkFitAndForecast(b *testing.B) {
	men := frenchMen(b)
	for b.Loop() {
		verify.Must(verify.Must(functional.Fit(men, nil)).Forecast(2039, nil))
	}
}
