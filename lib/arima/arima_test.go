package arima_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/surface"
)

func Example() {
	k := []float64{10, 9.2, 7.5, 7.1, math.NaN(), 4.6, 4.4, 2.5, 2.2, 0.3, 0.1, -1}
	model, _ := arima.Fit(k, arima.Order(0, 1, 0))
	fmt.Printf("%v goes on %.1f\n", model, model.Mean(3))
	// Output: ARIMA(0,1,0) goes on [-2.0 -3.0 -4.0]
}

// simulate is ARIMA(1,1,1) with shocks of variance 1.
func simulate(n int, phi, theta, drift float64) []float64 {
	rng, values := infer.Rand(1, 0), make([]float64, n)
	var w, e, x float64
	for t := range values {
		next := rng.NormFloat64()
		w, e = phi*w+next+theta*e, next
		x += drift + w
		values[t] = x
	}
	return values
}

func TestRecoversKnownParameters(t *testing.T) {
	m := verify.Must(arima.Fit(simulate(3000, 0.6, 0.3, -1), arima.Order(1, 1, 1)))
	table := m.Frame()
	for name, want := range map[string]float64{"phi1": 0.6, "theta1": 0.3, "drift": -1, "sd": 1} {
		row := table.Where("parameter", name)
		se := verify.Must(row.Value("se"))
		verify.Near(t, name, verify.Must(row.Value("estimate")), want, min(3*se, 0.2))
	}
	verify.Near(t, "the error of the drift", m.DriftSE, 1.3/0.4/math.Sqrt(3000), 0.008)
}

func TestLikelihoodWithGapsIsTheNormalDensity(t *testing.T) {
	values, years := simulate(40, 0.5, 0.4, -1), []int(nil)
	values[10], values[11], values[30] = math.NaN(), math.NaN(), math.NaN()
	m := verify.Must(arima.Fit(values, arima.Order(1, 1, 1)))
	phi, theta := m.Phi[0], m.Theta[0]
	autocovariance := func(lag int) float64 {
		if lag == 0 {
			return m.Variance * (1 + 2*phi*theta + theta*theta) / (1 - phi*phi)
		}
		return m.Variance * (1 + phi*theta) * (phi + theta) / (1 - phi*phi) * math.Pow(phi, math.Abs(float64(lag))-1)
	}
	var rises []float64
	for year, v := range values[1:] {
		if !math.IsNaN(v) {
			years, rises = append(years, year+1), append(rises, v-values[0]-m.Drift*float64(year+1))
		}
	}
	covariance := mat.NewSymDense(len(years), nil)
	for i, a := range years {
		for j, b := range years {
			sum := 0.0
			for pair := range a * b {
				sum += autocovariance(pair%a - pair/a)
			}
			covariance.SetSym(i, j, sum)
		}
	}
	normal, _ := distmv.NewNormal(make([]float64, len(years)), covariance, nil)
	verify.Near(t, "log-likelihood", m.LogLik, normal.LogProb(rises), 1e-7)
}

func TestPathsHaveTheForecastsMeanAndError(t *testing.T) {
	values := append(simulate(60, 0.5, 0.4, -1), math.NaN(), math.NaN())
	for _, o := range []*arima.Options{arima.Order(1, 1, 1), arima.Order(2, 0, 0), arima.Order(0, 2, 1)} {
		m := verify.Must(arima.Fit(values, o))
		for _, h := range []int{1, 10} {
			draws := make([]float64, 4000)
			for i := range draws {
				draws[i] = (m.Simulate(infer.Rand(0, i), h, false)[h-1] - m.Mean(h)[h-1]) / m.SE(h)[h-1]
			}
			mean, sd := stat.MeanStdDev(draws, nil)
			verify.Near(t, m.String()+" mean", mean, 0, 0.05)
			verify.Near(t, m.String()+" sd", sd, 1, 0.04)
		}
		verify.Near(t, "two missing years", m.Mean(1)[0], m.After(values[:60]).Mean(3)[2], 1e-9)
	}
}

func TestChoiceOfOrder(t *testing.T) {
	values := simulate(300, 0.7, 0, -1)
	m := verify.Must(arima.Fit(values, nil))
	if m.D != 1 || len(m.Phi) == 0 || m.AICc != slices.Min(verify.Must(m.Orders().Floats("aicc"))) {
		t.Errorf("chose %v from\n%v", m, m.Orders())
	}
	steps := floats.SubTo(make([]float64, 299), simulate(300, 0, 0, 0)[1:], simulate(299, 0, 0, 0))
	if m := verify.Must(arima.Fit(steps, nil)); m.D != 0 {
		t.Errorf("chose %v for white noise", m)
	}
	for _, o := range []*arima.Options{nil, arima.Order(1, 1, 1)} {
		verify.Near(t, "a straight line", verify.Must(arima.Fit([]float64{1, 2, 3, 4, 5, 6}, o)).Simulate(infer.Rand(0, 0), 2, true)[1], 8, 1e-9)
	}
}

func TestBadInput(t *testing.T) {
	fit := func(o *arima.Options, values ...float64) error { _, err := arima.Fit(values, o); return err }
	for want, err := range map[string]error{
		"0 usable steps":      fit(nil),
		"has 0 usable":        fit(arima.Order(0, 2, 0), 1, math.NaN(), 2, math.NaN(), 3),
		"ARIMA(2,1,2) needs":  fit(arima.Order(2, 1, 2), 1, 3, 2, 5),
		"value 2 is infinite": fit(nil, 1, math.Inf(1), 3),
		"order is (9,1,0)":    fit(arima.Order(9, 1, 0), 1, 2, 3),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func englishIndex(t testing.TB) []float64 {
	testenv.RealData(t)
	return verify.Must(leecarter.Fit(verify.Must(datasets.HMD("GBRTENW", surface.Male)).Years(1961, 2016).Ages(55, 89), nil)).K
}

// The values agree with R's stats::arima.
func TestAgainstR(t *testing.T) {
	k := englishIndex(t)
	for o, want := range map[*arima.Options][]float64{ // φ, θ, drift, σ², log-likelihood, k(2036), its error
		arima.Order(0, 1, 0): {-0.62785, 0.70068, -68.2598, -33.7248, 3.7435},
		arima.Order(1, 1, 0): {-0.23035, -0.63063, 0.66281, -66.7589, -33.7803, 2.9909},
		arima.Order(0, 1, 1): {-0.19336, -0.63206, 0.66707, -66.9269, -33.8527, 2.9856},
		arima.Order(1, 1, 1): {-0.18692, -0.04715, -0.63116, 0.66245, -66.7445, -33.8021, 2.9567},
		arima.Order(1, 1, 2): {0.87006, -1.36917, 0.65714, -0.56909, 0.50216, -59.7617, -29.3244, 5.1107},
	} {
		m := verify.Must(arima.Fit(k, o))
		got := slices.Concat(m.Phi, m.Theta, []float64{m.Drift, m.Variance, m.LogLik, m.Mean(20)[19], m.SE(20)[19]})
		if floats.Distance(got, want, math.Inf(1)) > 1e-4 {
			t.Errorf("%v: got %.5f, want %v", m, got, want)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	k := englishIndex(b)
	for name, o := range map[string]*arima.Options{"1,1,2": arima.Order(1, 1, 2), "chosen": nil} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				verify.Must(arima.Fit(k, o))
			}
		})
	}
}

func BenchmarkSimulated(b *testing.B) {
	for _, years := range []int{60, 600} {
		k := simulate(years, 0.5, 0.3, -1)
		b.Run(strconv.Itoa(years), func(b *testing.B) {
			for b.Loop() {
				verify.Must(arima.Fit(k, arima.Order(1, 1, 1)))
			}
		})
	}
}
