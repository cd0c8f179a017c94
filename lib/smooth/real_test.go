package smooth_test

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/smooth"
	"github.com/lexis/lexis/lib/surface"
)

// The values for French men are converged optima from a separate implementation.
func frenchMen(t testing.TB) *surface.Surface {
	testenv.RealData(t)
	return verify.Must(datasets.HMD("FRATNP", surface.Male))
}

// within compares pairs of what was got and what is wanted, to a share of the latter.
func within(t *testing.T, what string, share float64, pairs ...float64) {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		verify.Near(t, fmt.Sprintf("%s, number %d", what, i/2+1), pairs[i], pairs[i+1], share*math.Abs(pairs[i+1]))
	}
}

func TestCurvesOfFrenchMen(t *testing.T) {
	s := frenchMen(t).Period(2019).Ages(30, 100)
	fit := func(o smooth.Options) *smooth.Model { return verify.Must(smooth.Fit(s, &o)) }
	m := fit(smooth.Options{Penalty: 100})
	within(t, "P-spline", 1e-5, m.Deviance, 60.3817, m.Dimension, 12.1672, m.BIC, 112.2466, m.Rate(65).Value, 0.01340764,
		m.Rate(100).Value, 0.4797936, m.Rate(65).SE/m.Rate(65).Value, 0.0062824, m.ModalAge().Value, 88.7634)
	m = fit(smooth.Options{})
	within(t, "least BIC", 1e-5, m.BIC, 111.5941, m.ModalAge().Value, 88.777)
	within(t, "its penalty", 2e-3, m.Penalty, 187.4, m.Dimension, 11.271)
	m = fit(smooth.Options{Method: smooth.Whittaker, Penalty: 1000})
	within(t, "Whittaker", 1e-6, m.Deviance, 18.79087, m.Dimension, 37.89885, m.Rate(65).Value, 0.01349582, m.Rate(100).Value, 0.4814496)
	m = fit(smooth.Options{Method: smooth.Henderson, Penalty: 1000})
	within(t, "classical", 1e-6, m.Rate(65).Value, 0.01349622, m.Rate(100).Value, 0.4815374)
	m = fit(smooth.Options{Method: smooth.Whittaker, Criterion: smooth.REML})
	within(t, "REML", 2e-3, m.Penalty, 12692, m.Dimension, 19.441)
	within(t, "its rate", 1e-5, m.Rate(65).Value, 0.0134284)
}

func TestSurfaceOfFrenchMen(t *testing.T) {
	s := frenchMen(t).Years(1970, 2019).Ages(50, 100)
	m := verify.Must(smooth.FitSurface(s, &smooth.Options{Penalty: 10, YearPenalty: 100}))
	within(t, "given penalties", 1e-6, m.Deviance, 4830.9266, m.Dimension, 107.3739, m.BIC, 5673.1516,
		m.Rate(65, 1990).Value, 0.02191281, m.Rate(100, 2019).Value, 0.4728709)
	m = verify.Must(smooth.FitSurface(s, nil))
	within(t, "least BIC", 1e-6, m.BIC, 5626.773)
	within(t, "its penalties", 0.01, m.Penalty, 430, m.YearPenalty, 66.7)
}

func TestUngroupingFrenchMen(t *testing.T) {
	s := frenchMen(t).Years(2019, 2019).Ages(30, 110)
	groups := s.GroupAges(fives(30, 85)...).Period(2019)
	for order, want := range map[int][]float64{2: {11.7955, 5474.04, 7157.91, 2123.05}, 3: {11.9556, 5477.52, 9557.63, 550.496}} {
		c := verify.Must(smooth.UngroupCounts(groups.Age, groups.Deaths, &smooth.UngroupOptions{Penalty: 1000, Order: order}))
		within(t, fmt.Sprint("order ", order), 1e-5, c.Dimension, want[0], c.Count(67).Value, want[1], c.Count(90).Value, want[2],
			c.Count(100).Value, want[3])
	}
	m := verify.Must(smooth.Ungroup(groups, &smooth.UngroupOptions{Penalty: 1000, Exposure: s.Period(2019).Exposure}))
	within(t, "rates", 1e-5, m.Dimension, 11.7946, m.Rate(67).Value, 0.0152023, m.Rate(90).Value, 0.159465, m.Rate(100).Value, 0.629593)
}

// The worst differences from the full table are logged, for the docs.
func TestDefaultsKeepLifeExpectancy(t *testing.T) {
	testenv.RealData(t)
	worst := map[string]float64{}
	for _, country := range []string{"SWE", "FRATNP", "JPN", "USA", "IRL"} {
		for _, sex := range surface.Sexes() {
			all := verify.Must(datasets.HMD(country, sex))
			for year := all.LastYear(); year >= all.FirstYear(); year -= 26 {
				s := all.Years(year, year)
				full := verify.Must(lifetable.New(s.Period(year), nil))
				grouped := s.GroupAges(append([]int{0, 1}, fives(5, 85)...)...).Period(year)
				for name, fit := range map[string]func() (*smooth.Model, error){
					"P-spline": func() (*smooth.Model, error) { return smooth.Fit(s.Period(year), nil) },
					"Whittaker": func() (*smooth.Model, error) {
						return smooth.Fit(s.Period(year), &smooth.Options{Method: smooth.Whittaker})
					},
					"ungrouped": func() (*smooth.Model, error) { return smooth.Ungroup(grouped, nil) },
				} {
					m, err := fit()
					if err != nil {
						t.Error(name, err)
						continue
					}
					table := verify.Must(lifetable.New(m.Schedule(), nil))
					verify.Near(t, fmt.Sprint(name, " e0 of ", grouped), table.Ex[0], full.Ex[0], 0.5)
					for _, age := range []int{0, 85} {
						key := fmt.Sprint(name, " e", age)
						worst[key] = max(worst[key], math.Abs(table.Ex[age]-full.Ex[age]))
					}
				}
			}
		}
	}
	t.Log(worst)
}

func TestMissingWarYearsAreFilledIn(t *testing.T) {
	testenv.RealData(t)
	m := verify.Must(smooth.FitSurface(verify.Must(datasets.HMD("BEL", surface.Female)).Years(1905, 1925), &smooth.Options{Overdispersed: true}))
	before, during, after := m.Rate(70, 1912), m.Rate(70, 1916), m.Rate(70, 1921)
	if within(t, "the rate", 0.15, during.Value, (before.Value+after.Value)/2); !(during.SE > before.SE) {
		t.Errorf("the rate in 1916 is %v, surer than that of 1912, %v", during, before)
	}
	if tables := verify.Must(lifetable.Period(m.Fitted(), nil)); len(tables) != 21 {
		t.Errorf("there are %d life tables", len(tables))
	}
}

// BenchmarkSurface chooses both penalties for ages 50-100 in 50 years, with 13 by 13 coefficients.
func BenchmarkSurface(b *testing.B) {
	s := frenchMen(b).Years(1970, 2019).Ages(50, 100)
	for b.Loop() {
		verify.Must(smooth.FitSurface(s, nil))
	}
}

func BenchmarkSimulatedSurface(b *testing.B) {
	for _, years := range []int{30, 300} {
		s := drawn(expected(years, 1e5), 1, 1)
		b.Run(strconv.Itoa(years), func(b *testing.B) {
			for b.Loop() {
				verify.Must(smooth.FitSurface(s, nil))
			}
		})
	}
}
