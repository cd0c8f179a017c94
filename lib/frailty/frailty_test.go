package frailty_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// expected is a law's deaths at ages 80-98 among a million person-years each.
func expected(law frailty.Law) surface.Schedule {
	s := surface.Schedule{Age: surface.Span(80, 98), Exposure: slices.Repeat([]float64{1e6}, 19)}
	for _, age := range s.Age {
		s.Deaths = append(s.Deaths, 1e6*law.Hazard(float64(age)))
	}
	return s
}

// lawOf is the invented law of those aged 80 in a year.
func lawOf(year int) frailty.Law {
	t := float64(year - 1950)
	return frailty.Law{M80: 0.1 * math.Exp(-0.01*t+0.02*math.Sin(t)), R: 0.1 + 0.005*math.Sin(t*t), Variance: 0.15}
}

// cohorts are the rates of lawOf at ages 80-100 in 1950-1999.
func cohorts() *surface.Surface {
	g := surface.Grid{FirstYear: 1950, LastYear: 1999, Ages: surface.Span(80, 100)}
	var rates []float64
	for year := 1950; year <= 1999; year++ {
		for _, age := range g.Ages {
			rates = append(rates, lawOf(year-age+80).Hazard(float64(age)))
		}
	}
	return verify.Must(surface.FromRates(surface.Identity{}, g, rates))
}

func TestHazardAgainstClosedForms(t *testing.T) {
	verify.Near(t, "r = 0", frailty.Law{M80: 0.1, Variance: 0.5}.Hazard(100), 0.05, 1e-15)
	// With P = 1/2, ∫exp(r√y)dy = 2(exp(r√y)(r√y − 1) + 1)/r².
	root := frailty.Law{M80: 0.1, R: 0.5, Variance: 0.2, Power: 0.5}
	verify.Near(t, "P = 1/2", root.Hazard(96), 0.1*math.Exp(2)/(1+0.2*0.1*8*(math.Exp(2)+1)), 1e-12)
	one := frailty.Law{M80: 0.05, R: 0.12, Variance: 0.15}
	nearOne := one
	nearOne.Power = 1 + 1e-12
	verify.Near(t, "P near 1", nearOne.Hazard(144), one.Hazard(144), 1e-9)
	verify.Near(t, "plateau", one.Hazard(400), 0.8, 1e-12)
}

func TestIndividualUndoesHazard(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		law := frailty.Law{M80: rapid.Float64Range(0.02, 0.15).Draw(t, "m80"), R: rapid.Float64Range(0.05, 0.13).Draw(t, "r"),
			Variance: rapid.Float64Range(0, 0.3).Draw(t, "variance"), Power: rapid.Float64Range(0.9, 1.05).Draw(t, "power")}
		back := verify.Must(frailty.Individual(expected(law), law.Variance))
		for i, age := range back.Age { // the trapezoid rule is the only error
			verify.Near(t, "ratio", back.Mx[i]/law.Baseline(float64(age)), 1, 2e-3)
		}
	})
}

func TestFitRecoversTheLawAndItsErrors(t *testing.T) {
	law := frailty.Law{M80: 0.07, R: 0.1, Variance: 0.15, Power: 1.05}
	exact := verify.Must(frailty.Fit(expected(law), &frailty.Options{FreePower: true})).Law
	verify.Near(t, "variance", exact.Variance, 0.15, 1e-4)
	verify.Near(t, "power", exact.Power, 1.05, 1e-4)

	law.Power = 1
	var estimates, errors []float64
	for i := range 200 {
		s, rng := expected(law), infer.Rand(1, i)
		for at, mean := range s.Deaths { // deaths in fours: twice the Poisson error
			s.Deaths[at] = 4 * distuv.Poisson{Lambda: mean / 4, Src: rng}.Rand()
		}
		e := verify.Must(frailty.Fit(s, nil)).Estimate("variance")
		estimates, errors = append(estimates, e.Value), append(errors, e.SE)
	}
	verify.Near(t, "mean estimate", stat.Mean(estimates, nil), 0.15, 0.002)
	verify.Near(t, "error against spread", stat.Mean(errors, nil)/stat.StdDev(estimates, nil), 1, 0.15)
}

func TestSlopesRecoverEachCohort(t *testing.T) {
	for _, intercept := range []bool{false, true} {
		slopes := verify.Must(frailty.FitSlopes(cohorts(), 0.15, &frailty.SlopeOptions{Intercept: intercept}))
		if !slices.Equal(slopes.Years, surface.Span(1950, 1987)) {
			t.Fatalf("the cohorts are %v", slopes.Years)
		}
		for i, year := range slopes.Years {
			verify.Near(t, "r", slopes.R[i], lawOf(year).R, 5e-5)
		}
	}
}

func TestWalkTestsAgainstArithmetic(t *testing.T) {
	tests := verify.Must((&frailty.Slopes{R: []float64{10, 9, 6, 4}}).Tests())
	verify.Near(t, "t", tests.T, 2*math.Sqrt(3), 1e-12)
	verify.Near(t, "p", tests.DriftP, 1-math.Sqrt(12.0/14), 1e-9)
	verify.Near(t, "F", tests.F, (22.75-14)/7, 1e-12)
}

func TestExtendGivesEachCohortItsLaw(t *testing.T) {
	observed := cohorts()
	slopes := verify.Must(frailty.FitSlopes(observed, 0.15, nil))
	model := verify.Must(leecarter.Fit(observed.Ages(80, 80), &leecarter.Options{Method: leecarter.SVD}))
	young := verify.Must(model.Forecast(2030, &leecarter.ForecastOptions{Paths: 2000}))
	f := verify.Must(slopes.Extend(young, nil))
	path, r := f.Path(3), f.Slopes()
	for _, year := range []int{2000, 2030} {
		for age := 80; age <= 144; age++ {
			cohort := max(year-age+80, 1950)
			law := frailty.Law{M80: observed.Rate(80, cohort), R: r.At(cohort)[3], Variance: 0.15}
			if cohort > 1999 {
				law.M80 = young.Path(3).Rate(80, cohort)
			}
			verify.Near(t, "rate", path.Rate(age, year), law.Hazard(float64(age)), 1e-12)
		}
	}
	verify.Near(t, "spread of r", stat.StdDev(r.At(2012), nil)/f.Walk.SD, 5, 0.25)
	verify.Near(t, "first shocks of r and k", stat.Correlation(r.At(1988), young.Index().At(2000), nil), 0, 0.07)
	verify.Near(t, "median at 80", verify.Must(f.Frame().Where("age", 80).Value("median")), verify.Must(young.Rate(80)).Estimate(2030).Value, 1e-15)
}

func TestCoaleClosingsMeetTheirAssumptions(t *testing.T) {
	gompertz := func(sex surface.Sex, ages []int) surface.Schedule {
		s := surface.Schedule{Identity: surface.Identity{Sex: sex}, Age: ages}
		for _, age := range ages {
			s.Mx = append(s.Mx, 0.05*math.Exp(0.1*float64(age-80)))
		}
		return s
	}
	for _, c := range []struct {
		closing lifetable.Closing
		data    surface.Schedule
		age     int
		want    float64
	}{
		{frailty.CoaleKisker, gompertz(surface.Male, surface.Span(60, 80)), 110, 1},
		{frailty.CoaleKisker, gompertz(surface.Female, surface.Span(60, 100)), 110, 0.8},
		{frailty.CoaleGuo, gompertz(surface.Male, surface.Span(60, 90)), 110, 0.71},
		{frailty.CoaleGuo, gompertz(surface.Male, []int{70, 75, 80, 85}), 105, 0.66 + 0.05*math.Exp(-0.5)},
	} {
		table := verify.Must(lifetable.New(c.data, &lifetable.Options{Closing: c.closing}))
		last, mx := len(table.Age)-1, table.Mx
		verify.Near(t, "last age", float64(table.Age[last]), float64(c.age), 0)
		verify.Near(t, "last rate", mx[last], c.want, 1e-12)
		at80 := slices.Index(table.Age, 80)
		verify.Near(t, "rate at 80", mx[at80], 0.05, 1e-12)
		bend := func(i int) float64 { return math.Log(mx[i+1] * mx[i-1] / (mx[i] * mx[i])) }
		verify.Near(t, "curvature", bend(at80), bend(last-1), 1e-12)
	}
	law := lawOf(1960)
	verify.Near(t, "frailty closing", verify.Must(frailty.Closing(0.15)(expected(law))).Mx[40], law.Hazard(120), 1e-3)
}

func TestBadInput(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	s, slopes := expected(lawOf(1950)), verify.Must(frailty.FitSlopes(cohorts(), 0.15, nil))
	for want, err := range map[string]error{
		"only rates":          failure(frailty.Fit(cohorts().Cohort(1880), nil)),
		"at least 6":          failure(frailty.Fit(s.Ages(80, 83), nil)),
		"rate at age 80":      failure(frailty.Individual(s.Ages(85, 98), 0.1)),
		"frailty is -1":       failure(frailty.FitSlopes(cohorts(), -1, nil)),
		"give more years":     failure(frailty.FitSlopes(cohorts().Until(1955), 0.1, nil)),
		"include ages 80-98":  failure(frailty.FitSlopes(cohorts().Ages(90, 100), 0.1, nil)),
		"age 80 in 2000":      failure(slopes.Extend(cohorts(), nil)),
		"at least one path":   failure(slopes.Extend(nil, nil)),
		"group from 65 needs": failure(frailty.CoaleKisker(s)),
		"two ages in 81-98":   failure(frailty.Closing(0.1)(s.Ages(80, 81))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
