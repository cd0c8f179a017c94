package coherent_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/coherent"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/functional"
	"github.com/lexis/lexis/lib/internal/invented"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

var women, men = invented.Population(surface.Female, 1e6), invented.Population(surface.Male, 1e6)

func ExampleLiLee() {
	models, _ := coherent.LiLee(many.Of(women, men), nil)
	forecasts, _ := coherent.Forecast(models, 2200, nil)
	female, male := forecasts.Values()[0].Central(), forecasts.Values()[1].Central()
	for _, year := range []int{2150, 2200} {
		fmt.Printf("men's rate over women's in %d: %.1f\n", year, male.Rate(65, year)/female.Rate(65, year))
	}
	// Output:
	// men's rate over women's in 2150: 1.4
	// men's rate over women's in 2200: 1.4
}

func TestTheGapStaysBoundedOnEveryPath(t *testing.T) {
	both := many.Of(women, men)
	for name, models := range map[string]many.Set[*coherent.Model]{
		"Li-Lee":        verify.Must(coherent.LiLee(both, &coherent.LiLeeOptions{Smooth: true})),
		"product-ratio": verify.Must(coherent.ProductRatio(both, &functional.Options{Terms: 2})),
	} {
		forecasts := verify.Must(coherent.Forecast(models, 2300, &ensemble.ForecastOptions{Paths: 200, Period: arima.Order(0, 1, 0)})).Values()
		female, gaps := verify.Must(forecasts[0].Rate(65)).At(2300), verify.Must(forecasts[1].Rate(65)).At(2300)
		for i := range gaps {
			gaps[i], female[i] = math.Log(gaps[i]/female[i]), math.Log(female[i])
		}
		if mean, sd := stat.MeanStdDev(gaps, nil); math.Abs(mean-0.36) > 0.1 || sd > 0.1 || sd < 0.02 || stat.StdDev(female, nil) < 0.2 {
			t.Errorf("%s: the gap is %.3f ± %.3f, and women's rate ± %.3f", name, mean, sd, stat.StdDev(female, nil))
		}
		if m := models.Values()[1]; m.Explained < 0.99 || m.ExplainedCommon >= m.Explained {
			t.Errorf("%s explains %v and %v", name, m.ExplainedCommon, m.Explained)
		}
	}
}

func TestADivergingPopulationEarnsAWarning(t *testing.T) {
	leaving := men.WithDeaths(func(age, year int) float64 { return women.Deaths(age, year) * math.Exp(math.Exp(float64(year-2025)/8)) })
	f := verify.Must(verify.Must(coherent.LiLee(many.Of(women, leaving), nil)).Values()[1].Forecast(2050, nil))
	if !strings.Contains(strings.Join(f.Notes.Warnings, " "), "does not revert") {
		t.Error(f.Notes.Warnings)
	}
}

func TestThreePopulationsInFiveYearSteps(t *testing.T) {
	var all []*surface.Surface
	for _, s := range []*surface.Surface{women, men, invented.Population(surface.Total, 1e5)} {
		all = append(all, verify.Must(surface.FromFrame(s.Frame().Drop("deaths", "exposure").Where("year", 1980, 1985, 1990, 1995, 2000, 2005, 2010, 2015))))
	}
	for _, models := range []many.Set[*coherent.Model]{verify.Must(coherent.LiLee(many.Of(all...), nil)), verify.Must(coherent.ProductRatio(many.Of(all...), nil))} {
		central := verify.Must(models.Values()[0].Forecast(2025, nil)).Central()
		verify.Near(t, "ln m", math.Log(central.Rate(70, 2025)), invented.LogRate(surface.Female, 70, 2025), 0.06)
	}
}

func TestAmongSeesNoLaterYears(t *testing.T) {
	cut := func(s *surface.Surface) *surface.Surface { return s.Years(1985, 2005).Ages(65, 90) }
	got := verify.Must(coherent.Among(many.Of(women, men), coherent.LiLee, "country")(cut(men), nil))
	want := verify.Must(coherent.LiLee(many.Of(cut(women), cut(men)), nil)).Values()[1]
	verify.Near(t, "fitted", got.Fitted().Rate(70, 2005), want.Fitted().Rate(70, 2005), 1e-12)
}

func TestBadInput(t *testing.T) {
	fit := func(all ...*surface.Surface) error {
		models, err := coherent.LiLee(many.Of(all...), nil)
		if (models.Err() == nil) != (err == nil) {
			t.Errorf("the set holds %v", models.Err())
		}
		return err
	}
	for want, err := range map[string]error{
		"no populations":     fit(),
		"at least 2":         fit(women),
		"ages differ":        fit(women, men.Ages(60, 90)),
		"fewer than 3 years": fit(women.Until(1999), men.Since(1998)),
		"fit with smoothing": fit(women, invented.Population(surface.Male, 100)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func france(t testing.TB) many.Set[*surface.Surface] {
	testenv.RealData(t)
	read := func(sex surface.Sex) *surface.Surface {
		return verify.Must(datasets.HMD("FRATNP", sex)).Years(1950, 2019).OpenAt(100)
	}
	return many.Of(read(surface.Female), read(surface.Male))
}

func TestReferenceValues(t *testing.T) {
	both := france(t)
	for i, m := range verify.Must(coherent.LiLee(both, nil)).Values() {
		f := verify.Must(m.Forecast(2039, &ensemble.ForecastOptions{JumpOff: ensemble.FromObserved}))
		verify.Near(t, "B(65)", m.B[0][65], 0.008987929, 1e-9)
		verify.Near(t, "K(2019)", m.K[0][69], -66.38587, 1e-5)
		verify.Near(t, "φ", verify.Must(f.Parameters().Where("parameter", "phi1").Value("estimate")), []float64{0.9594309, 0.9783761}[i], 1e-7)
		verify.Near(t, "fitted", m.Fitted().Rate(65, 2019), []float64{0.005771476, 0.01263959}[i], 1e-8)
		verify.Near(t, "forecast", f.Central().Rate(65, 2039), []float64{0.004180727, 0.009699366}[i], 1e-9)
	}
	for i, m := range verify.Must(coherent.ProductRatio(both, &functional.Options{Unsmoothed: true})).Values() {
		f := verify.Must(m.Forecast(2039, &ensemble.ForecastOptions{Period: arima.Order(0, 1, 0)}))
		verify.Near(t, "product-ratio", f.Central().Rate(65, 2039), []float64{0.004383387, 0.009977431}[i], 1e-9)
	}
}

func BenchmarkFitAndForecast(b *testing.B) {
	both := france(b)
	b.Run("Li-Lee", func(b *testing.B) {
		for b.Loop() {
			verify.Must(coherent.Forecast(verify.Must(coherent.LiLee(both, nil)), 2039, nil))
		}
	})
	b.Run("product-ratio", func(b *testing.B) {
		for b.Loop() {
			verify.Must(coherent.Forecast(verify.Must(coherent.ProductRatio(both, nil)), 2039, nil))
		}
	})
}
