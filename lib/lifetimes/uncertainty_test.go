package lifetimes_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
)

var plateau = law.Exponential{Rate: 0.7, Origin: 110}

// A generalised Pareto law of shape 0 is the exponential, but takes the general route.
func TestBootstrapShortcutMatchesRefitting(t *testing.T) {
	for _, c := range []struct {
		n   int
		gap bool
	}{{300, false}, {300, true}, {4, false}} {
		r, opts := listed(plateau, c.n, 60, c.gap, 5), &infer.BootstrapOptions{Replicates: 60, Seed: 9}
		quick := verify.Must(verify.Must(lifetimes.Fit(r, exponential, from110)).Bootstrap(opts)).Column("rate")
		slow := verify.Must(verify.Must(lifetimes.Fit(r, pareto.Fix("shape", 0), from110)).Bootstrap(opts)).Column("scale")
		if len(quick) != len(slow) {
			t.Fatalf("%d replicates against %d", len(quick), len(slow))
		}
		for i := range quick {
			verify.Near(t, "rate × scale", quick[i]*slow[i], 1, 1e-5)
		}
	}
}

func TestBootstrapSpreadIsTheStandardError(t *testing.T) {
	truncated := listed(plateau, 400, 3, false, 6)
	censored := listed(plateau, 400, 100, false, 6).Untruncated()
	for i, p := range censored.People {
		if p.Age > 111 {
			censored.People[i].Age, censored.People[i].Upper = 111, inf
		}
	}
	for _, r := range []lifetimes.Records{truncated, censored} {
		m := verify.Must(lifetimes.Fit(r, exponential, from110))
		got, want := verify.Must(m.Bootstrap(nil)).Estimate("rate"), m.Estimate("rate")
		verify.Near(t, "centre", got.Value, want.Value, 0.2*want.SE)
		verify.Near(t, "spread", got.SE, want.SE, 0.1*want.SE)
	}
}

func TestPosteriorIsGammaWithoutTruncation(t *testing.T) {
	m := verify.Must(lifetimes.Fit(lifetimes.FromAges(110.2, 110.5, 111, 111.3, 112, 113, 114, 110.5), exponential, from110))
	truth := distuv.Gamma{Alpha: 8, Beta: 12.5}
	grid := verify.Must(m.Grid(&lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior})).Estimate("rate")
	verify.Near(t, "mean", grid.Value, truth.Mean(), 1e-5)
	verify.Near(t, "sd", grid.SE, truth.StdDev(), 1e-4)
	verify.Near(t, "lower", grid.Lower, truth.Quantile(0.025), 2e-3)
	verify.Near(t, "upper", grid.Upper, truth.Quantile(0.975), 2e-3)
	chains := verify.Must(m.Metropolis(&infer.MetropolisOptions{LogPrior: lifetimes.VaguePrior}))
	verify.Near(t, "mean of draws", stat.Mean(chains.Column("rate"), nil), truth.Mean(), 4*truth.StdDev()/math.Sqrt(chains.ESS[0]))
}

func TestGridOfTwoAgreesWithMetropolis(t *testing.T) {
	m := verify.Must(lifetimes.Fit(listed(plateau, 150, 30, false, 7), pareto, from110))
	grid, chains := verify.Must(m.Grid(nil)), verify.Must(m.Metropolis(nil))
	for i, name := range m.Names {
		e := grid.Estimate(name)
		verify.Near(t, name, stat.Mean(chains.Column(name), nil), e.Value, 4*e.SE/math.Sqrt(chains.ESS[i]))
	}
	confined := verify.Must(m.Grid(&lifetimes.GridOptions{Within: map[string][2]float64{"shape": {-1, 0}}}))
	if upper := confined.Estimate("shape").Upper; upper > 0 {
		t.Errorf("a shape confined below 0 reaches %v", upper)
	}
}

func TestEndpoint(t *testing.T) {
	r := listed(law.GeneralisedPareto{Scale: 2, Shape: -0.2, Origin: 110}, 2000, 30, false, 8)
	limit, free := verify.Must(lifetimes.Endpoint(r, from110)), verify.Must(lifetimes.Fit(r, pareto, from110))
	verify.Near(t, "limit", limit.Value, free.Law.(law.GeneralisedPareto).Endpoint(), 1e-3)
	if !limit.Covers(120) || limit.Lower < r.Oldest() || limit.Upper > 125 || limit.Unlimited.P > 1e-6 {
		t.Errorf("a limit of 120 is estimated as %v, %v", limit.Estimate, limit.Unlimited)
	}
	for _, deviance := range verify.Must(limit.Profile(limit.Lower, limit.Upper).Floats("deviance")) {
		verify.Near(t, "deviance at an end", deviance, 3.841459, 1e-3)
	}

	r = listed(law.GeneralisedPareto{Scale: 1.2, Shape: 0.15, Origin: 110}, 1000, 30, false, 8)
	limit = verify.Must(lifetimes.Endpoint(r, from110))
	if limit.Value != inf || limit.Upper != inf || !(limit.Lower > r.Oldest()) || len(limit.Notes.Warnings) != 1 {
		t.Errorf("no limit is estimated as %v, with %q", limit.Estimate, limit.Notes.Warnings)
	}
}

func TestEndpointInSmallSamples(t *testing.T) {
	covered := 0
	for seed := range uint64(100) {
		r := listed(law.GeneralisedPareto{Scale: 2, Shape: -0.2, Origin: 110}, 60, 30, false, seed)
		limit, err := lifetimes.Endpoint(r, from110)
		if err != nil || !(limit.Lower > r.Oldest()) {
			t.Fatalf("seed %d: %v, %v", seed, limit, err)
		}
		if limit.Covers(120) {
			covered++
		}
	}
	verify.Near(t, "intervals that cover the limit", float64(covered), 95, 7)
}

func TestMaximum(t *testing.T) {
	known := verify.Must(lifetimes.NewMaximum(lifetimes.Known(plateau, 110), []float64{1000}, nil))
	s := math.Exp(-0.7 * 10)
	verify.Near(t, "exceeds", known.Exceeds(120), 1-math.Pow(1-s, 1000), 1e-12)
	verify.Near(t, "density", known.Density(120), 1000*0.7*s*math.Pow(1-s, 999), 1e-12)
	verify.Near(t, "far tail", known.Exceeds(200)/(1000*math.Exp(-0.7*90)), 1, 1e-9)
	verify.Near(t, "median", known.Quantile(0.5), 110-math.Log(1-math.Pow(0.5, 0.001))/0.7, 1e-6)

	// Against people simulated one by one, with the law and their number both uncertain.
	laws := []law.Distribution{plateau, law.GeneralisedPareto{Scale: 2, Shape: -0.2, Origin: 110}}
	mixed := verify.Must(lifetimes.NewMaximum(
		lifetimes.Mixture{Threshold: 110, Laws: []law.Law{laws[0], laws[1]}, Weights: []float64{3, 1}},
		[]float64{5, 25}, &lifetimes.MaximumOptions{Multiplier: func(law.Law) float64 { return 2 }}))
	const draws = 20000
	rng, byHand, inverted := infer.Rand(1, 0), 0.0, 0.0
	for _, drawn := range mixed.Simulate(&lifetimes.SimulateOptions{Draws: draws, Seed: 2}) {
		l, oldest := laws[rng.IntN(4)/3], 0.0
		for range 10 + 40*rng.IntN(2) {
			oldest = max(oldest, l.Rand(rng))
		}
		if oldest > 116 {
			byHand++
		}
		if drawn > 116 {
			inverted++
		}
	}
	verify.Near(t, "share of simulated lives", byHand/draws, mixed.Exceeds(116), 0.014)
	verify.Near(t, "share of drawn maxima", inverted/draws, mixed.Exceeds(116), 0.014)
	verify.Near(t, "slope", (mixed.Exceeds(115.9999)-mixed.Exceeds(116.0001))/0.0002, mixed.Density(116), 1e-6)
}
