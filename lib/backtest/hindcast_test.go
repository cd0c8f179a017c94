package backtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// improving has Gompertz rates that fall by 2% a year, and are multiplied by a factor after 2000.
func improving(factor float64) many.Set[*surface.Surface] {
	g := surface.Grid{Ages: surface.Span(60, 99), FirstYear: 1971, LastYear: 2015}
	var deaths, exposure []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			m := 0.01 * math.Exp(0.1*float64(age-60)-0.02*float64(year-1971))
			if year > 2000 {
				m *= factor
			}
			deaths, exposure = append(deaths, 1e6*m), append(exposure, 1e6)
		}
	}
	return many.Of(verify.Must(surface.New(surface.Identity{Country: "Simulated", Sex: surface.Female}, g, deaths, exposure)))
}

func TestHindcastFindsATrueModelAndSeesNoFuture(t *testing.T) {
	run := func(factor float64) frame.Frame {
		return verify.Must(Hindcast(improving(factor), []Candidate{{Model: gapc.CBD(), Years: 20}}, 65, &HindcastOptions{Origins: []int{2000}})).Frame()
	}
	same, shocked := run(1), run(2)
	if misses := verify.Must(same.Floats("error")); len(misses) != 3 || slices.Max(misses) > 1e-4 || slices.Min(misses) < -1e-4 {
		t.Errorf("the true model misses by %v", misses)
	}
	if !slices.Equal(verify.Must(same.Floats("median")), verify.Must(shocked.Floats("median"))) || slices.Min(verify.Must(shocked.Floats("error"))) < 3 {
		t.Errorf("a later shock should move the outcomes alone:\n%v\n%v", same, shocked)
	}
}

func TestYearsLivedUnderAConstantHazard(t *testing.T) {
	for m, want := range map[float64]float64{0: 35, 0.05: -math.Expm1(-35*0.05) / 0.05} {
		s := improving(1).Values()[0].WithRates(func(int, int) float64 { return m })
		if got := yearsLived(s, 65, 99, 2000); !(math.Abs(got-want) < 1e-9) {
			t.Errorf("at a hazard of %v the years lived are %v, not %v", m, got, want)
		}
	}
}

// The CRPS is proper, so if outcomes come from a mixture of the models, its weights are the best.
func TestStackRecoversATrueMixture(t *testing.T) {
	h, rng := &Hindcasts{methods: []string{"low", "high", "wrong"}, draws: make([][][]float64, 3)}, infer.Rand(1, 0)
	centres := []float64{0, 4, 12}
	for i := range 2000 {
		h.cases = append(h.cases, outcome{observed: centres[min(i%4, 1)] + rng.NormFloat64(), seed: uint64(i)})
		for m, centre := range centres {
			draws := make([]float64, 20)
			for p := range draws {
				draws[p] = centre + rng.NormFloat64()
			}
			h.draws[m] = append(h.draws[m], draws)
		}
	}
	weights := h.Stack()
	for i, want := range []float64{0.25, 0.75, 0} {
		if got := verify.Must(weights.Floats("weight"))[i]; math.Abs(got-want) > 0.02 {
			t.Errorf("%s has the weight %v, not %v", h.methods[i], got, want)
		}
	}
	// A true forecast scores ½E|X − X′|: within one part that is 2/√π, and between the two all but 4.
	want := (0.625*2/math.Sqrt(math.Pi) + 0.375*4) / 2
	got := verify.Must(verify.Must(h.WithAverage("mixed", weights)).Scores().Only("mixed").Summary().Value("crps"))
	if math.Abs(got-want) > 0.04 {
		t.Errorf("the average scores %v, not %v", got, want)
	}
	if _, err := h.WithAverage("mixed", frame.New(frame.Column("method", []string{"other"}), frame.Column("weight", []float64{1}))); err == nil {
		t.Error("a weight for an unknown model was accepted")
	}
}

func TestHindcastRefusesBadInput(t *testing.T) {
	cbd := Candidate{Model: gapc.CBD()}
	for want, try := range map[string]struct {
		models []Candidate
		opts   *HindcastOptions
	}{
		"give models":      {},
		"its own Name":     {models: []Candidate{cbd, cbd}},
		"positive number":  {models: []Candidate{{Model: gapc.CBD(), Years: -1}}},
		"single ages":      {[]Candidate{cbd}, &HindcastOptions{FirstAge: 50}},
		"nothing was obse": {[]Candidate{cbd}, &HindcastOptions{Origins: []int{2014}}},
	} {
		if _, err := Hindcast(improving(1), try.models, 65, try.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, which lacks %q", err, want)
		}
	}
}
