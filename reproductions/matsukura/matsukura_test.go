package matsukura_test

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/paper"
)

// The values are those of an independent implementation, for women and men.
func TestReferenceValues(t *testing.T) {
	testenv.RealData(t)
	japan := verify.Must(matsukura.Load("JPN", 2012, 2050, &matsukura.Options{Paths: 4000}))
	for i, s := range japan {
		check := func(name string, got, women, men, tolerance float64) {
			if want := []float64{women, men}[i]; !(math.Abs(got/want-1) <= tolerance) {
				t.Errorf("%v: %s is %v, want %v", s.Identity, name, got, want)
			}
		}
		walk, tests := verify.Must(s.LeeCarter.Forecast(2050, nil)).Walk, verify.Must(s.Slopes.Tests())
		check("drift", walk.Drift, -3.0725, -2.4641, 1e-4)
		check("sd", walk.SD, 3.9655, 2.8028, 1e-4)
		check("b(80)", s.LeeCarter.B[80], 0.00914, 0.00790, 1e-3)
		check("r(1950)", s.Slopes.R[0], 0.11730, 0.08543, 1e-4)
		check("r(2000)", s.Slopes.R[50], 0.12552, 0.10371, 1e-4)
		check("t", tests.T, 0.25, 0.60, 0.02)
		check("F", tests.F, 16.1, 64.7, 3e-3)
		fitted := verify.Must(japan.Frailty().Where("sex", s.Sex).Floats("estimate"))
		check("σ²", fitted[0], 0.130, 0.081, 6e-3)
		check("P", fitted[1], 1.028, 0.976, 6e-4)
		check("central count", verify.Must(s.Central.AtLeast(100)).At(2050)[0], 983_912, 200_370, 1e-5)
		check("mean count", frame.Mean(verify.Must(s.AtLeast(100)).At(2050)), 1.104e6, 0.260e6, 0.04)
		check("mean life span", frame.Mean(verify.Must(s.LifeSpan()).At(2050)), 123.1, 117.1, 2e-3)
		fixed := matsukura.ScenarioChart(verify.Must(matsukura.Load("JPN", 2012, 2050, &matsukura.Options{Paths: 1}))).Frame().
			Where("sex", s.Sex).Where("scenario", "rates fixed at 2013").Where("year", 2050)
		check("fixed rates", verify.Must(fixed.Value("mean")), 273_069, 43_523, 2e-5)
	}
}

func TestObservedRatesRecoverTheCounts(t *testing.T) {
	testenv.RealData(t)
	left := verify.Must(verify.Must(matsukura.Load("JPN", 2012, 2050, nil)).ErrorSources().Where("observed_rates", "all").Floats("error"))
	if len(left) != 2 || math.Abs(left[0]) > 1 || math.Abs(left[1]) > 1 {
		t.Errorf("with observed rates the projection is off by %v%%", left)
	}
}

func TestEveryCountryAndOrigin(t *testing.T) {
	testenv.RealData(t)
	for _, country := range datasets.HMDCountries() {
		for _, sex := range []surface.Sex{surface.Female, surface.Male, surface.Total} {
			observed, population := verify.Must(datasets.HMD(country, sex)), verify.Must(datasets.HMDPopulation(country, sex))
			for _, origin := range []int{max(1975, observed.FirstYear()+15), 2005, observed.LastYear()} {
				outlook, err := matsukura.Forecast(observed.Until(origin), population, origin+30, &matsukura.Options{Paths: 3})
				if err != nil {
					t.Errorf("%s %s from %d: %v", country, sex, origin, err)
					continue
				}
				n := verify.Must(outlook.AtLeast(100)).Estimate(origin + 30).Value
				if !(n > 0 && n < population.AtLeast(65, min(origin, 2010))) {
					t.Errorf("%s %s from %d: %v centenarians", country, sex, origin, n)
				}
			}
		}
	}
}

func TestStandInsCheckNothing(t *testing.T) {
	testenv.StandIns(t)
	result := verify.Must(matsukura.Paper.Run(paper.Settings{}))
	if err := result.Check(); err != nil {
		t.Fatal(err)
	}
	if checked := result.Claims.Only(paper.Reproduced, paper.Close, paper.Differs); len(checked) != 5 {
		t.Errorf("only three sums and two records need no more than is embedded, but got\n%v", checked.Frame())
	}
	for _, figure := range result.Figures {
		if !figure.Chart.Notes().Simulated() {
			t.Errorf("%s does not say that it is simulated", figure.ID)
		}
	}
	slopes := result.Tables[len(result.Tables)-1].Frame
	if strings.Join(slopes.Names(), ",") != "sex,cohort,r" || slopes.Nrow() != 102 {
		t.Errorf("the slopes are\n%v", slopes)
	}
}

func TestFiguresOfASmallCountry(t *testing.T) {
	testenv.StandIns(t)
	ss := verify.Must(matsukura.Load("IRL", 2005, 2040, &matsukura.Options{Paths: 50}))
	for _, c := range []*chart.Chart{matsukura.CountChart(ss.History()), matsukura.GrowthChart(ss.History()),
		matsukura.RateChart(ss[1]), matsukura.ForecastChart(ss[1]), matsukura.ScenarioChart(ss), matsukura.AgeChart(ss),
		matsukura.LifeSpanChart(ss), matsukura.ScoreChart(ss.Score()), matsukura.MisfitChart(ss)} {
		if _, err := c.SVG(); err != nil {
			t.Error(err)
		}
	}
}

func TestForecastDependsOnlyOnItsSeed(t *testing.T) {
	testenv.StandIns(t)
	counts := func(seed uint64, processors int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		women := verify.Must(matsukura.Load("JPN", 2012, 2050, &matsukura.Options{Paths: 100, Seed: seed}))[0]
		return append(verify.Must(women.AtLeast(100)).At(2050), verify.Must(women.ByAge(2050).Floats("population"))...)
	}
	if one := counts(1, 1); !slices.Equal(one, counts(1, 4)) || slices.Equal(one, counts(2, 1)) {
		t.Error("paths must follow the seed alone")
	}
}

func TestBadInput(t *testing.T) {
	observed, population, _ := invented()
	failure := func(_ *matsukura.Outlook, err error) error { return err }
	for want, err := range map[string]error{
		"no surface":       failure(matsukura.Forecast(nil, population, 2050, nil)),
		"no population":    failure(matsukura.Forecast(observed, nil, 2050, nil)),
		"give more years":  failure(matsukura.Forecast(observed.Since(2005), population, 2050, nil)),
		"forecast to 2000": failure(matsukura.Forecast(observed, population, 2000, nil)),
		"not 2001":         failure(matsukura.Forecast(observed.Until(2000), population, 2050, nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkForecast(b *testing.B) {
	testenv.RealData(b)
	women, population := verify.Must(datasets.HMD("JPN", surface.Female)), verify.Must(datasets.HMDPopulation("JPN", surface.Female))
	for _, size := range []struct {
		name  string
		paths int
	}{{"1000", 1000}, {"10x", 10_000}, {"100x", 100_000}} {
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				verify.Must(verify.Must(matsukura.Forecast(women.Until(2012), population, 2050, &matsukura.Options{Paths: size.paths})).AtLeast(100))
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB-reserved")
		})
	}
}
