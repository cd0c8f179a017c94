package infer_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
)

func TestBootstrapOfAMean(t *testing.T) {
	sample := normalSample(4, 100, 0, 3)
	run := func(processors int) *infer.Sample {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return verify.Must(infer.Bootstrap([]string{"mean"}, func(rng *rand.Rand) ([]float64, error) {
			return []float64{stat.Mean(infer.Resample(rng, sample), nil)}, nil
		}, &infer.BootstrapOptions{Replicates: 4000, Seed: 1}))
	}
	one := run(1)
	verify.Near(t, "se", one.Estimate("mean").SE, stat.PopStdDev(sample, nil)/10, 0.012)
	if !reflect.DeepEqual(one, run(4)) {
		t.Error("the replicates depend on the number of processors")
	}
}

func TestBootstrapReportsFailures(t *testing.T) {
	failure := errors.New("no fit")
	failing := func(share float64) (*infer.Sample, error) {
		return infer.Bootstrap([]string{"x"}, func(rng *rand.Rand) ([]float64, error) {
			if rng.Float64() < share {
				return nil, failure
			}
			return []float64{1}, nil
		}, nil)
	}
	if s := verify.Must(failing(0.1)); len(s.Notes.Warnings) != 1 || s.Frame().Nrow() > 950 {
		t.Errorf("%d replicates, warnings %q", len(s.Values), s.Notes.Warnings)
	}
	if _, err := failing(0.9); !errors.Is(err, failure) {
		t.Error("got", err)
	}
}

func TestMetropolisMatchesConjugatePosterior(t *testing.T) {
	run := func(processors int) *infer.Posterior {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return verify.Must(infer.Metropolis(poisson(4, 10), &infer.MetropolisOptions{
			LogPrior: func(p []float64) float64 { return -math.Log(p[0]) }, Draws: 10000, Seed: 5}))
	}
	post, exact := run(1), distuv.Gamma{Alpha: 4, Beta: 10}
	e := post.Estimate("rate")
	verify.Near(t, "median", e.Value, exact.Quantile(0.5), 0.01)
	verify.Near(t, "lower", e.Lower, exact.Quantile(0.025), 0.01)
	verify.Near(t, "upper", e.Upper, exact.Quantile(0.975), 0.03)
	verify.Near(t, "acceptance", post.Acceptance, 0.44, 0.08)
	if post.Notes.Warnings != nil || post.Frame().Where("chain", 4).Nrow() != 10000 || !post.Parameters().Has("rhat") {
		t.Error(post.Parameters())
	}
	if !reflect.DeepEqual(post, run(3)) {
		t.Error("the draws depend on the number of processors")
	}
}

func TestMetropolisWithItsModeOnABound(t *testing.T) {
	// x is half-normal, and y follows it closely.
	post := verify.Must(infer.Metropolis(problem(func(p []float64) float64 { return -(p[0]*p[0] + sq(10*(p[1]-p[0]))) / 2 },
		infer.NonNegative("x", 1), infer.Real("y", 0)), &infer.MetropolisOptions{Draws: 5000}))
	verify.Near(t, "mean", stat.Mean(post.Column("y"), nil), math.Sqrt(2/math.Pi), 0.05)
	if post.Notes.Warnings != nil {
		t.Error(post.Notes.Warnings)
	}
	if short := verify.Must(infer.Metropolis(poisson(4, 10), &infer.MetropolisOptions{Draws: 20})); short.Notes.Warnings == nil {
		t.Error("80 draws earned no warning")
	}
}

func TestDiagnosticsOfAutoregressiveChains(t *testing.T) {
	const phi, n = 0.8, 20000
	chains := make([][]float64, 4)
	for i := range chains {
		chains[i] = normalSample(uint64(i), n, 0, 1)
		for j := 1; j < n; j++ {
			chains[i][j] += phi * chains[i][j-1]
		}
	}
	verify.Near(t, "ESS over its theoretical value", infer.ESS(chains)/(4*n*(1-phi)/(1+phi)), 1, 0.1)
	verify.Near(t, "R-hat", infer.RHat(chains), 1, 0.003)
	for name, odd := range map[string][]float64{"centre": normalSample(9, n, 2, 1.7), "spread": normalSample(9, n, 0, 6)} {
		if r := infer.RHat(append(chains[:3:3], odd)); !(r > 1.05) {
			t.Errorf("a chain with another %s gave R-hat %g", name, r)
		}
	}
	if !math.IsNaN(infer.RHat(nil)) || !math.IsNaN(infer.ESS([][]float64{{1, 1, 1, 1}})) {
		t.Error("no draws and constant draws must give NaN")
	}
}

func TestQuantiles(t *testing.T) {
	for i, q := range infer.Quantiles([]float64{10, 1, 4, 2}, 0, 0.25, 0.5, 0.9, 1) {
		verify.Near(t, "quantile", q, []float64{1, 1.75, 3, 8.2, 10}[i], 1e-12)
	}
	verify.Near(t, "with an infinite draw", infer.Quantiles([]float64{1, math.Inf(1), math.Inf(1)}, 0.75)[0], math.Inf(1), 0)
	for _, q := range [][]float64{infer.Quantiles(nil, 0.5), infer.Quantiles([]float64{1, math.NaN()}, 1),
		infer.Quantiles([]float64{1}, 2)} {
		if !math.IsNaN(q[0]) {
			t.Error("want NaN, got", q)
		}
	}
}

func TestEstimates(t *testing.T) {
	e := infer.Wald(1, 0.5, 0.9)
	verify.Near(t, "upper", e.Upper, 1+0.5*1.644853627, 1e-9)
	mapped := e.Map(func(x float64) float64 { return math.Exp(-x) })
	verify.Near(t, "mapped lower", mapped.Lower, math.Exp(-e.Upper), 1e-15)
	verify.Near(t, "mapped se", mapped.SE, 0.5/math.E, 1e-8)
	if !e.Covers(0.2) || e.Covers(0.1) {
		t.Error("wrong coverage of", e)
	}
}

func TestStreamsAreDistinctAndUncorrelated(t *testing.T) {
	seen := map[float64]bool{}
	var firsts []float64
	for seed := range uint64(50) {
		for stream := range 200 {
			x := infer.Rand(seed, stream).Float64()
			seen[x], firsts = true, append(firsts, x)
		}
	}
	verify.Near(t, "distinct values", float64(len(seen)), 10000, 0)
	verify.Near(t, "correlation of neighbours", stat.Correlation(firsts[1:], firsts[:9999], nil), 0, 0.04)
}

func TestPaths(t *testing.T) {
	p := infer.NewPaths("e0", []int{2030, 2031}, 101)
	for i := range 101 {
		p.Values[0][i], p.Values[1][i] = float64(i), float64(2*i)
	}
	verify.Near(t, "upper80", verify.Must(p.Frame().Where("year", 2031).Value("upper80")), 180, 1e-9)
	verify.Near(t, "lower", p.Estimate(2030).Lower, 2.5, 1e-9)
	verify.Near(t, "a draw", verify.Must(p.Draws().Where("path", 4).Where("year", 2031).Value("value")), 6, 0)
	if p.Values[1] = nil; p.Frame().Err == nil || !math.IsNaN(p.Estimate(1999).Value) {
		t.Error("ragged paths must fail, and a missing year be NaN")
	}
}
