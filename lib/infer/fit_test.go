package infer_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
)

func sq(x float64) float64 { return x * x }

func problem(logLik func(p []float64) float64, parameters ...infer.Parameter) infer.Problem {
	return infer.Problem{Parameters: parameters, LogLik: logLik}
}

// normal is the problem of a normal sample's mean and standard deviation.
func normal(sample []float64) infer.Problem {
	p := problem(func(p []float64) (sum float64) {
		for _, x := range sample {
			sum -= (x-p[0])*(x-p[0])/(2*p[1]*p[1]) + math.Log(p[1])
		}
		return sum
	}, infer.Real("mean", 0), infer.Positive("sd", 1))
	p.Observations = len(sample)
	return p
}

func normalSample(seed uint64, n int, mean, sd float64) []float64 {
	rng, sample := infer.Rand(seed, 0), make([]float64, n)
	for i := range sample {
		sample[i] = mean + sd*rng.NormFloat64()
	}
	return sample
}

// poisson is the problem of a rate, given deaths and exposure.
func poisson(deaths, exposure float64) infer.Problem {
	return problem(func(p []float64) float64 { return deaths*math.Log(p[0]) - exposure*p[0] }, infer.Positive("rate", 1))
}

func TestNormalMatchesClosedFormInAnyUnits(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		unit := math.Pow(10, rapid.Float64Range(-5, 5).Draw(t, "log unit"))
		sample := normalSample(rapid.Uint64().Draw(t, "seed"), 50, 3*unit, unit)
		p := normal(sample)
		if rapid.Bool().Draw(t, "gradient") {
			p.Gradient = func(p, grad []float64) {
				for _, x := range sample {
					z := (x - p[0]) / p[1]
					grad[0], grad[1] = grad[0]+z/p[1], grad[1]+(z*z-1)/p[1]
				}
			}
		}
		fit, err := infer.Maximise(p, nil)
		if err != nil || fit.Notes.Warnings != nil {
			t.Fatal(err, fit)
		}
		mean, sd := stat.PopMeanStdDev(sample, nil)
		verify.Near(t, "mean", fit.Values[0], mean, 1e-6*unit)
		verify.Near(t, "sd", fit.Values[1], sd, 1e-6*unit)
		verify.Near(t, "se of mean", fit.Estimate("mean").SE, sd/math.Sqrt(50), 1e-4*unit)
		verify.Near(t, "se of sd", fit.Estimate("sd").SE, sd/10, 1e-4*unit)
		verify.Near(t, "AIC", fit.AIC, 4+50+100*math.Log(sd), 1e-8)
		verify.Near(t, "BIC", fit.BIC-fit.AIC, 2*math.Log(50)-4, 1e-9)
	})
}

func TestStrongCorrelationIsNotMistakenForARidge(t *testing.T) {
	// A line through the years 2000 to 2004 with unit errors: intercept and slope correlate at −0.9999998.
	fit := verify.Must(infer.Maximise(problem(func(p []float64) (sum float64) {
		for i, y := range []float64{1, 3, 2, 5, 4} {
			sum -= sq(y-p[0]-p[1]*float64(2000+i)) / 2
		}
		return sum
	}, infer.Real("a", 0), infer.Real("b", 0)), nil))
	verify.Near(t, "slope", fit.Values[1], 0.8, 1e-6)
	verify.Near(t, "variance of slope", fit.Covariance().At(1, 1), 0.1, 1e-4)
	verify.Near(t, "covariance", fit.Covariance().At(0, 1), -200.2, 0.2)
	centre := func(p []float64) float64 { return p[0] + 2002*p[1] }
	verify.Near(t, "se at the centre", fit.Delta(centre).SE, math.Sqrt(0.2), 1e-4)
	draws := make([]float64, 4000)
	for i := range draws {
		draws[i] = centre(fit.Draw(infer.Rand(1, i)))
	}
	verify.Near(t, "sd of draws", stat.StdDev(draws, nil), math.Sqrt(0.2), 0.02)
}

func TestCurvedValley(t *testing.T) {
	fit := verify.Must(infer.Maximise(problem(func(p []float64) float64 {
		return -100*sq(p[1]-p[0]*p[0]) - sq(1-p[0])
	}, infer.Real("x", -1.2), infer.Real("y", 1)), nil))
	verify.Near(t, "x", fit.Values[0], 1, 1e-3)
	if fit.Unidentified != nil {
		t.Error("unidentified:", fit.Unidentified)
	}
}

func TestBounds(t *testing.T) {
	for _, c := range []struct {
		p          infer.Parameter
		peak, want float64
	}{
		{infer.NonNegative("x", 1), -1, 0}, {infer.NonNegative("x", 1), 0, 0}, {infer.NonNegative("x", 0), 2, 2},
		{infer.NonNegative("x", 1), 0.025, 0.025}, {infer.Between("x", 0.5, 0, 1), 3, 1},
		{infer.Between("x", 1, 0, 1), 0.3, 0.3},
		{infer.Between("x", -4, math.Inf(-1), 1), 2, 1}, {infer.Between("x", 1, math.Inf(-1), 1), -2, -2},
	} {
		fit := verify.Must(infer.Maximise(problem(func(p []float64) float64 {
			return -(sq(p[0]-c.peak) + sq(p[1]-p[0])) / 2
		}, c.p, infer.Real("y", 0)), nil))
		lower, upper := c.p.Bounds()
		e, onBound := fit.Estimate("x"), c.want == lower || c.want == upper
		verify.Near(t, "x", e.Value, c.want, 1e-5)
		if slices.Contains(fit.Boundary, "x") != onBound || math.IsNaN(e.SE) != onBound || (fit.Notes.Warnings != nil) != onBound {
			t.Errorf("%+v: %v, warnings %q", c, e, fit.Notes.Warnings)
		}
		if !onBound {
			verify.Near(t, "se", e.SE, 1, 1e-4)
		}
		reach := math.Hypot(c.peak-c.want, 1.959963985)
		interval := verify.Must(fit.ProfileInterval("x"))
		verify.Near(t, "lower end", interval.Lower, max(c.peak-reach, lower), 1e-5)
		verify.Near(t, "upper end", interval.Upper, min(c.peak+reach, upper), 1e-5)
	}
}

func TestUnidentifiedParametersAreNamed(t *testing.T) {
	for name, c := range map[string]struct {
		logLik func(p []float64) float64
		want   []string
	}{
		"sum":     {func(p []float64) float64 { return -sq(p[0] + p[1] - 3) }, []string{"a", "b"}},
		"product": {func(p []float64) float64 { return -sq(p[0]*p[1] - 3) }, []string{"a", "b"}},
		"unused":  {func(p []float64) float64 { return -sq(p[0] - 3) }, []string{"b"}},
		"to zero": {func(p []float64) float64 { return -sq(p[0]-3) - p[1] }, []string{"b"}},
		"far off": {func(p []float64) float64 { return -sq(p[0]-3) - 1/p[1] }, []string{"b"}},
	} {
		fit, err := infer.Maximise(problem(func(p []float64) float64 { return c.logLik(p) - sq(p[2]-1)/2 - 40 },
			infer.Real("a", 1), infer.Positive("b", 1), infer.Real("c", 0)), nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if !slices.Equal(fit.Unidentified, c.want) || !math.IsNaN(fit.Estimate("b").SE) || fit.Notes.Warnings == nil {
			t.Errorf("%s: unidentified %v\n%v", name, fit.Unidentified, fit.Frame())
		}
		verify.Near(t, name+": se of c", fit.Estimate("c").SE, 1, 0.02)
	}
}

func TestFailuresAreErrors(t *testing.T) {
	rising := func(p []float64) float64 { return p[0] }
	for want, p := range map[string]infer.Problem{
		"still rising":        problem(func(p []float64) float64 { return math.Log(p[0]) / 100 }, infer.Real("x", 1)),
		"no maximum":          problem(rising, infer.Positive("x", 1)),
		"at the start":        problem(func([]float64) float64 { return math.NaN() }, infer.Real("x", 0)),
		"inside its range":    problem(rising, infer.Positive("x", 0)),
		"name of its own":     problem(rising, infer.Real("x", 0), infer.Real("x", 0)),
		"needs a LogLik":      {},
		"choose from mean, s": normal(nil).Fix("mu", 0),
	} {
		if fit, err := infer.Maximise(p, &infer.Options{MaxSteps: 10}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v, %v", want, err, fit)
		}
	}
	// The upper end of a uniform distribution has its maximum on a cliff, where no standard error holds.
	_, err := infer.Maximise(problem(func(p []float64) float64 {
		if p[0] < 2 {
			return math.Inf(-1)
		}
		return -10 * math.Log(p[0])
	}, infer.Real("end", 5)), nil)
	if !errors.Is(err, infer.ErrNoMaximum) {
		t.Error("a cliff gave", err)
	}
}

func TestProfileOfNormalMean(t *testing.T) {
	sample := normalSample(2, 12, 5, 2)
	mean, sd := stat.PopMeanStdDev(sample, nil)
	fit := verify.Must(infer.Maximise(normal(sample), nil))
	half := sd * math.Sqrt(math.Expm1(3.841458821/12))
	interval := verify.Must(fit.ProfileInterval("mean"))
	verify.Near(t, "lower", interval.Lower, mean-half, 1e-6)
	verify.Near(t, "upper", interval.Upper, mean+half, 1e-6)
	curve := fit.Profile("mean")
	deviance := verify.Must(curve.Floats("deviance"))
	for i, m := range verify.Must(curve.Floats("mean")) {
		verify.Near(t, "deviance", deviance[i], 12*math.Log1p(sq((m-mean)/sd)), 1e-8)
	}
	if len(deviance) != 41 || fit.Profile("sd", -1).Err == nil || fit.Profile("mu").Err == nil {
		t.Error("want 41 values, and errors for a negative sd and an unknown name")
	}
}

func TestProfileIntervalMayBeUnbounded(t *testing.T) {
	// 1/x is normal about 1 with unit variance, so no large x is rejected.
	fit := verify.Must(infer.Maximise(problem(func(p []float64) float64 { return -sq(1/p[0]-1) / 2 },
		infer.Positive("x", 2)), nil))
	interval := verify.Must(fit.ProfileInterval("x"))
	verify.Near(t, "lower", interval.Lower, 1/2.959963985, 1e-6)
	verify.Near(t, "upper", interval.Upper, math.Inf(1), 0)
}

func TestLikelihoodRatio(t *testing.T) {
	sample := normalSample(3, 30, 0.4, 1)
	mean, sd := stat.PopMeanStdDev(sample, nil)
	full, null := verify.Must(infer.Maximise(normal(sample), nil)), verify.Must(infer.Maximise(normal(sample).Fix("mean", 0), nil))
	test := verify.Must(infer.LikelihoodRatio(null, full, nil))
	verify.Near(t, "statistic", test.Statistic, 30*math.Log1p(mean*mean/(sd*sd)), 1e-8)
	verify.Near(t, "p", test.P, math.Erfc(math.Sqrt(test.Statistic/2)), 1e-12)
	verify.Near(t, "p on a boundary", verify.Must(infer.LikelihoodRatio(null, full, &infer.TestOptions{Boundary: true})).P,
		test.P/2, 1e-12)
	verify.Near(t, "p with 2 df", infer.ChiSquared(5, 2).P, math.Exp(-2.5), 1e-12)
	if _, err := infer.LikelihoodRatio(full, null, nil); err == nil {
		t.Error("fits in the wrong order were accepted")
	}
	if _, err := infer.LikelihoodRatio(null, verify.Must(infer.Maximise(normal(sample[1:]), nil)), nil); err == nil {
		t.Error("fits to different data were accepted")
	}
}

func BenchmarkMaximise(b *testing.B) {
	for name, n := range map[string]int{"n=1000": 1000, "n=10000": 10000} {
		p := normal(normalSample(1, n, 0.3, 1.5))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				verify.Must(infer.Maximise(p, nil))
			}
		})
	}
}
