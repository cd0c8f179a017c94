package smooth_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/smooth"
	"github.com/lexis/lexis/lib/surface"
)

// gompertz is the hazard at mid-age under a law whose modal age is 85 in 2000, and rises by 0.2 a year.
func gompertz(age, year int) float64 {
	return 0.1 * math.Exp(0.1*(float64(age)+0.5-85-0.2*float64(year-2000)))
}

// expected has exactly the deaths that the law expects, at ages 50-110+ of a stationary population.
func expected(years int, people float64) *surface.Surface {
	g := surface.Grid{FirstYear: 2000, LastYear: 1999 + years, Ages: surface.Span(50, 110), LastWidth: math.Inf(1)}
	var deaths, exposure []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			alive := people * math.Exp(-10*gompertz(age, year))
			deaths, exposure = append(deaths, alive*gompertz(age, year)), append(exposure, alive)
		}
	}
	return verify.Must(surface.New(surface.Identity{}, g, deaths, exposure))
}

// drawn has deaths about those of s, with dispersion times the Poisson variance.
func drawn(s *surface.Surface, seed int, dispersion float64) *surface.Surface {
	source := infer.Rand(1, seed)
	return s.WithDeaths(func(age, year int) float64 {
		return dispersion * distuv.Poisson{Lambda: s.Deaths(age, year) / dispersion, Src: source}.Rand()
	})
}

func fives(first, last int) (ages []int) {
	for age := first; age <= last; age += 5 {
		ages = append(ages, age)
	}
	return ages
}

// The penalty leaves Gompertz's law free, so every method must return it, across gaps too.
func TestGompertzIsRecovered(t *testing.T) {
	full := expected(8, 1e5)
	s := full.WithDeaths(func(age, year int) float64 {
		if year == 2003 || age == 70 || age > 105 {
			return math.NaN()
		}
		return full.Deaths(age, year)
	})
	for _, method := range []smooth.Method{smooth.PSpline, smooth.Whittaker, smooth.Henderson} {
		m := verify.Must(smooth.Fit(s.Period(2000), &smooth.Options{Method: method}))
		within(t, method.String(), 1e-5, m.Rate(70).Value, gompertz(70, 2000), m.Schedule().Mx[60], gompertz(110, 2000), m.ModalAge().Value, 85)
		sheet := verify.Must(smooth.FitSurface(s, &smooth.Options{Method: method, Penalty: 10, Criterion: smooth.REML}))
		within(t, method.String()+" by year", 1e-5, sheet.Fitted().Rate(70, 2003), gompertz(70, 2003),
			verify.Must(sheet.ModalAges().Where("year", 2005).Value("mode")), 86)
	}
}

func TestIntervalsMatchTheScatter(t *testing.T) {
	s := expected(1, 1e5).Ages(50, 100)
	for _, dispersion := range []float64{1, 4} {
		var modes, modeErrors, rates, rateErrors []float64
		for i := range 200 {
			m := verify.Must(smooth.Fit(drawn(s, i, dispersion).Period(2000), &smooth.Options{Penalty: 1e-3, Intervals: 4, Overdispersed: dispersion > 1}))
			modes, modeErrors = append(modes, m.ModalAge().Value), append(modeErrors, m.ModalAge().SE)
			rates, rateErrors = append(rates, m.Rate(65).Value), append(rateErrors, m.Rate(65).SE)
		}
		within(t, fmt.Sprint("dispersion ", dispersion), 0.15, frame.Mean(modeErrors), stat.StdDev(modes, nil), frame.Mean(rateErrors), stat.StdDev(rates, nil))
	}
}

// Under heavy penalties the fit is a Poisson regression on age, year and their product. With equal weights, the
// variance of a fitted value is the product of the leverages of two straight lines, over the deaths in a cell.
func TestSurfaceIntervalsAreThoseOfARegression(t *testing.T) {
	leverage := func(n float64) float64 { return 1/n + 3*(n-1)/(n*(n+1)) } // at either end
	for _, shape := range [][2]int{{40, 8}, {8, 40}} {
		g := surface.Grid{FirstYear: 1, LastYear: shape[1], Ages: surface.Span(61, 60+shape[0])}
		s := verify.Must(surface.New(surface.Identity{}, g, slices.Repeat([]float64{100}, 320), slices.Repeat([]float64{1e4}, 320)))
		m := verify.Must(smooth.FitSurface(s, &smooth.Options{Penalty: 1e9, YearPenalty: 1e9}))
		within(t, fmt.Sprint(shape), 1e-3, m.Dimension, 4, m.Rate(61, 1).SE, 0.01*math.Sqrt(leverage(40)*leverage(8)/100))
	}
}

func TestSparseDeathsKeepTheirTotal(t *testing.T) {
	s := drawn(expected(12, 20), 0, 1)
	for _, f := range []frame.Frame{verify.Must(smooth.Fit(s.Period(2000), nil)).Frame(), verify.Must(smooth.FitSurface(s, nil)).Frame()} {
		fitted := f.Derive("expected", func(r frame.Row) float64 { return r.Float("fitted") * r.Float("exposure") })
		within(t, "deaths", 1e-6, frame.Sum(verify.Must(fitted.Floats("expected"))), frame.Sum(verify.Must(f.Floats("deaths"))))
	}
}

func TestInfantsAndOpenGroupsKeepTheirRates(t *testing.T) {
	s := expected(1, 1e5).OpenAt(90).Period(2000)
	s.Age, s.Mx = surface.Span(0, 40), nil
	s.Deaths[0] *= 30
	m := verify.Must(smooth.Fit(s, nil))
	within(t, "rates", 1e-6, m.Rate(0).Value, s.Rates()[0], m.Rate(1).Value, s.Rates()[1], m.Rate(40).Value, s.Rates()[40])
}

func TestUngroupingRecoversSingleAges(t *testing.T) {
	s := expected(1, 1e5)
	single, groups := s.Period(2000), s.GroupAges(fives(50, 90)...).Period(2000)
	known := verify.Must(smooth.Ungroup(groups, &smooth.UngroupOptions{Exposure: single.Exposure}))
	within(t, "with exposures", 1e-5, known.Rate(67).Value, gompertz(67, 2000), known.Rate(100).Value, gompertz(100, 2000))
	m := verify.Must(smooth.Ungroup(groups, nil))
	within(t, "without", 0.01, m.Rate(67).Value, gompertz(67, 2000), m.ModalAge().Value, 85, verify.Must(m.Frame().Where("age", 72).Value("deaths")), single.Deaths[22])
	c := verify.Must(smooth.UngroupCounts(groups.Age, groups.Deaths, nil))
	within(t, "counts", 0.01, c.Count(67).Value, single.Deaths[17])
	within(t, "their total", 1e-6, frame.Sum(verify.Must(c.Frame().Floats("count"))), frame.Sum(groups.Deaths))
}

func TestModelsAreKept(t *testing.T) {
	m := verify.Must(smooth.FitSurface(expected(5, 1e5), &smooth.Options{Penalty: 1, YearPenalty: 1}))
	var kept smooth.SurfaceModel
	if err := kept.GobDecode(verify.Must(m.GobEncode())); err != nil || kept.Rate(70, 2002) != m.Rate(70, 2002) {
		t.Errorf("the kept rate is %v, want %v (%v)", kept.Rate(70, 2002), m.Rate(70, 2002), err)
	}
}

func TestErrors(t *testing.T) {
	s := expected(2, 1e5)
	one, groups := s.Period(2000), s.GroupAges(fives(50, 90)...).Period(2000)
	swapped := one
	swapped.Deaths, swapped.Exposure, swapped.Mx = one.Exposure, one.Deaths, nil
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"in 2 years":         failure(smooth.FitSurface(s, nil)),
		"at 2 ages":          failure(smooth.Fit(one.Ages(60, 61), nil)),
		"at 0 ages":          failure(smooth.Fit(s.OpenAt(50).Period(2000), nil)),
		"no surface":         failure(smooth.FitSurface(nil, nil)),
		"use smooth.Ungroup": failure(smooth.Fit(groups, nil)),
		"swapped":            failure(smooth.Fit(swapped, nil)),
		"penalties are -1":   failure(smooth.Fit(one, &smooth.Options{Penalty: -1})),
		"too many":           failure(smooth.FitSurface(expected(400, 1e5), &smooth.Options{Method: smooth.Whittaker})),
		"2 groups":           failure(smooth.UngroupCounts([]int{0, 50}, []float64{5, 9}, nil)),
		"ages must rise":     failure(smooth.UngroupCounts([]int{5, 0}, []float64{5, 9}, nil)),
		"last age is 80":     failure(smooth.Ungroup(groups, &smooth.UngroupOptions{LastAge: 80})),
		"from 50 to 110":     failure(smooth.Ungroup(groups, &smooth.UngroupOptions{Exposure: groups.Exposure})),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
