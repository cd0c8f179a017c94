package law_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/surface"
)

// frenchMen are converged optima from a separate implementation.
var frenchMen = []struct {
	family            law.Family
	year, first, last int
	logLik            float64
	values            []float64
}{
	{law.SilerFamily(), 1970, 0, 90, -1196.7001, []float64{0.098977, 3.1607, 0.00047666, 9.3765e-5, 0.088423}},
	{law.ThieleFamily(), 1970, 0, 90, -1088.0389, []float64{0.082418, 2.7734, 0.00061838, 0.0059384, 20.757, 0.00010112, 0.087554}},
	{law.HeligmanPollardFamily(), 1970, 0, 90, -539.0262, []float64{0.0013334, 0.0082997, 0.11264, 0.0010128, 12.751, 20.37, 9.8329e-5, 1.0932}},
	{law.LogQuadraticFamily(), 2019, 80, 104, -157.5083, []float64{-3.2264, 0.14759, -0.0012209}},
}

func TestLawsOfFrenchMen(t *testing.T) {
	testenv.RealData(t)
	men := verify.Must(datasets.HMD("FRATNP", surface.Male))
	for _, c := range frenchMen {
		m := verify.Must(law.Fit(men.Period(c.year).Ages(c.first, c.last), c.family, nil))
		verify.Near(t, c.family.Name, m.LogLik, c.logLik, 1e-4)
		for i, want := range c.values {
			near(t, c.family.Name+" "+m.Names[i], m.Values[i], want, 1e-4)
		}
	}
}

func TestWholeLifeLawsAreRecoveredAndKept(t *testing.T) {
	for _, c := range frenchMen {
		truth := c.family.Law(float64(c.first), c.values)
		s := surface.Schedule{Age: surface.Span(c.first, c.last)}
		for _, age := range s.Age {
			s.Deaths, s.Exposure = append(s.Deaths, 1e6*truth.Hazard(float64(age)+0.5)), append(s.Exposure, 1e6)
		}
		var m law.Model
		if err := m.GobDecode(verify.Must(verify.Must(law.Fit(s, c.family, nil)).GobEncode())); err != nil {
			t.Fatal(err)
		}
		for i, want := range c.values {
			near(t, c.family.Name+" "+m.Names[i], m.Values[i], want, 1e-4)
		}
		near(t, c.family.Name+" e85", m.Expectancy(85).Value, truth.Expectancy(85), 1e-4)
	}
}

func TestHeligmanPollardGivesItsOdds(t *testing.T) {
	h := law.HeligmanPollard{A: 0.001, B: 0.01, C: 0.1, D: 0.001, E: 10, F: 20, G: 1e-4, H: 1.1}
	alive, lived := 1.0, 0.0
	for x := 0.0; x < 150; x++ {
		odds := math.Pow(h.A, math.Pow(x+h.B, h.C)) + h.D*math.Exp(-h.E*math.Pow(math.Log(x/h.F), 2)) + h.G*math.Pow(h.H, x)
		near(t, "survival", h.Survival(x), alive, 1e-10)
		lived += alive * odds / (1 + odds) / math.Log1p(odds)
		alive /= 1 + odds
	}
	near(t, "e0", h.Expectancy(0), lived, 1e-10)
	near(t, "the median", h.Survival(h.Quantile(0.5)), 0.5, 1e-10)
	near(t, "from mid-year", law.From(h, 60.5).Survival(70.25), h.Survival(70.25)/h.Survival(60.5), 1e-10)
	near(t, "a group's rate", law.Rate(h, 80, 5),
		(h.Survival(80)-h.Survival(85))/(h.Survival(80)*h.Expectancy(80)-h.Survival(85)*h.Expectancy(85)), 1e-10)
}

// Each fit must be as good as one from a random start, in famine, war and recent years.
func TestWholeLifeStartsOnRealData(t *testing.T) {
	testenv.RealData(t)
	for _, c := range []struct {
		country string
		year    int
	}{{"SWE", 1773}, {"SWE", 1860}, {"FRATNP", 1915}, {"ITA", 1918}, {"JPN", 1950}, {"USA", 1990}, {"FRATNP", 2019}, {"USA", 2021}, {"IRL", 2015}} {
		for _, sex := range surface.Sexes() {
			s := verify.Must(datasets.HMD(c.country, sex)).Period(c.year).Ages(0, 95)
			for _, family := range []law.Family{law.SilerFamily(), law.ThieleFamily(), law.HeligmanPollardFamily()} {
				m, err := law.Fit(s, family, nil)
				if err != nil {
					t.Error(err)
					continue
				}
				if m.Unidentified != nil {
					t.Errorf("%v: %s leaves %v unidentified", s, family.Name, m.Unidentified)
				}
				p, rng := m.Problem(), infer.Rand(1, c.year)
				p.Parameters = slices.Clone(p.Parameters)
				for j, q := range p.Parameters {
					if lower, upper := q.Bounds(); !math.IsInf(upper, 1) {
						p.Parameters[j].Start = lower * math.Pow(upper/lower, rng.Float64())
					}
				}
				if other, err := infer.Maximise(p, nil); err == nil && other.LogLik > m.LogLik+0.05 {
					t.Errorf("%v: %s reaches %.2f at %.3g, not just %.2f", s, family.Name, other.LogLik, other.Values, m.LogLik)
				}
			}
		}
	}
}
