package law_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
)

// near checks a relative error.
func near(t rapid.TB, what string, got, want, tol float64) {
	t.Helper()
	if got != want && !(math.Abs(got/want-1) <= tol) {
		t.Errorf("%s = %.14g, want %.14g within a share of %g", what, got, want, tol)
	}
}

// bare hides all but a law's two basic methods.
type bare struct{ law.Law }

// laws all have their origin at 80.
var laws = []law.Distribution{
	law.Gompertz{A: 0.05, B: 0.11, Origin: 80},
	law.Makeham{A: 0.04, B: 0.12, C: 0.01, Origin: 80},
	law.Kannisto{A: 0.05, B: 0.13, Origin: 80},
	law.GammaGompertz{A: 0.05, B: 0.14, Gamma: 0.2, Origin: 80},
	law.GammaGompertzMakeham{A: 0.04, B: 0.14, Gamma: 0.2, C: 0.01, Origin: 80},
	law.Weibull{Scale: 9, Shape: 2, Origin: 80},
	law.Exponential{Rate: 0.7, Origin: 80},
	law.GeneralisedPareto{Scale: 9, Shape: -0.2, Origin: 80},
	law.GeneralisedPareto{Scale: 2, Shape: 0.1, Origin: 80},
	law.Siler{A1: 0.1, B1: 2, C: 0.01, A2: 0.02, B2: 0.1, Origin: 80},
	law.Thiele{A1: 0.1, B1: 2, A2: 0.05, B2: 0.1, C: 8, A3: 0.02, B3: 0.1, Origin: 80},
	law.LogQuadratic{A: -3.2, B: 0.15, C: -0.0005, Origin: 80},
	law.FromHazard(80, func(x float64) float64 { return 0.05 + 0.002*x*x }),
	law.From(law.Gompertz{A: 2e-5, B: 0.1}, 80),
	law.From(bare{law.Kannisto{A: 0.002, B: 0.1, Origin: 50}}, 80),
}

func TestEveryLawAgreesWithItself(t *testing.T) {
	integral := func(f func(float64) float64, a, b float64) float64 { return quad.Fixed(f, a, b, 400, nil, 0) }
	for _, l := range laws {
		t.Run(fmt.Sprintf("%T", l), func(t *testing.T) {
			for _, p := range []float64{1e-6, 0.1, 0.5, 0.999} {
				age := l.Quantile(p)
				near(t, "deaths by the quantile", -math.Expm1(l.LogSurvival(age)), p, 1e-7)
				near(t, "integral of the hazard", integral(l.Hazard, 80, age), -l.LogSurvival(age), 1e-8)
				near(t, "integral of the density", integral(l.Density, 80, age), p, 1e-7)
				near(t, "life expectancy", l.Expectancy(age),
					integral(l.Survival, age, l.Quantile(1-1e-15))/(1-p), 1e-8)
			}
			rng, draws := infer.Rand(1, 0), make([]float64, 4000)
			for i := range draws {
				draws[i] = l.Rand(rng) - 80
			}
			near(t, "mean of draws", stat.Mean(draws, nil), l.Expectancy(80), 0.06)
			if l.Survival(70) != 1 || l.Density(70) != 0 || l.Quantile(0) != 80 || !math.IsNaN(l.Quantile(1.1)) ||
				l.Survival(math.Inf(1)) != 0 || l.Density(1e5) > 1e-30 {
				t.Error("wrong at the ends:", l.Survival(70), l.Density(70), l.Quantile(0), l.Survival(math.Inf(1)),
					l.Density(1e5))
			}
		})
	}
}

func TestLimits(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		tiny := rapid.SampledFrom([]float64{0, 5e-324, 1e-300, 1e-15}).Draw(t, "tiny")
		age, p := rapid.Float64Range(0.01, 30).Draw(t, "age"), rapid.Float64Range(0.001, 0.999).Draw(t, "p")
		gompertz, exponential := law.Gompertz{A: 0.05, B: 0.1}, law.Exponential{Rate: 0.5}
		for _, pair := range [][2]law.Distribution{
			{law.GammaGompertz{A: 0.05, B: 0.1, Gamma: tiny}, gompertz},
			{law.GammaGompertzMakeham{A: 0.05, B: 0.1, Gamma: tiny, C: tiny}, gompertz},
			{law.GeneralisedPareto{Scale: 2, Shape: -tiny}, exponential},
			{law.Gompertz{A: 0.5, B: tiny}, exponential},
			{law.Kannisto{A: 1, B: tiny}, exponential},
			{law.Weibull{Scale: 2, Shape: 1 + tiny}, exponential},
		} {
			near(t, "density", pair[0].Density(age), pair[1].Density(age), 1e-11)
			near(t, "quantile", pair[0].Quantile(p), pair[1].Quantile(p), 1e-9)
			near(t, "life expectancy", pair[0].Expectancy(age), pair[1].Expectancy(age), 1e-10)
		}
	})
}

func TestTails(t *testing.T) {
	gompertz, frail := law.Gompertz{A: 2e-5, B: 0.1}, law.GammaGompertz{A: 2e-5, B: 0.1, Gamma: 0.2}
	near(t, "Gompertz e(400)", gompertz.Expectancy(400), 1/gompertz.Hazard(400), 1e-10)
	near(t, "plateau", frail.Hazard(1e5), 0.5, 1e-14)
	near(t, "e on the plateau", frail.Expectancy(1e4), 2, 1e-10)
	near(t, "log-survival past overflow", frail.LogSurvival(1e5)-frail.LogSurvival(1e3), -0.5*99000, 1e-12)
	near(t, "Kannisto e(1e4)", law.Kannisto{A: 0.05, B: 0.1}.Expectancy(1e4), 1, 1e-10)
	// With A = B, the Gompertz mean is the Euler-Gompertz constant over B.
	near(t, "Gompertz mean", law.Gompertz{A: 0.1, B: 0.1}.Expectancy(0), 5.963473623231941, 1e-11)
	near(t, "Weibull mean", law.Weibull{Scale: 3, Shape: 0.5}.Expectancy(0), 6, 1e-9)
	near(t, "heavy tail", law.GeneralisedPareto{Scale: 1, Shape: 1.5}.Expectancy(0), math.Inf(1), 0)
	near(t, "immortals' mean", law.Gompertz{A: 0.1, B: -0.1}.Expectancy(0), math.Inf(1), 0)
	near(t, "immortals' quantile", law.Gompertz{A: 0.1, B: -0.1}.Quantile(0.9), math.Inf(1), 0)
	limited := law.GeneralisedPareto{Scale: 2, Shape: -0.1, Origin: 110}
	if limited.Endpoint() != 130 || limited.Survival(131) != 0 || limited.Density(131) != 0 || limited.Expectancy(131) != 0 {
		t.Error("something lives beyond the endpoint")
	}
	step := law.FromHazard(0, func(x float64) float64 { return min(0.1*math.Exp(0.1*x), 0.7) })
	kink := 10 * math.Log(7)
	near(t, "a hazard with a kink", step.LogSurvival(50), -6-0.7*(50-kink), 1e-9)
}
