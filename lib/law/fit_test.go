package law_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// expected is the single ages from 80 to 104, with exactly the deaths that a law expects.
func expected(l law.Law, size float64) surface.Schedule {
	s := surface.Schedule{Age: surface.Span(80, 104)}
	for _, age := range s.Age {
		exposure := size * math.Exp(-0.2*float64(age-80))
		s.Exposure, s.Deaths = append(s.Exposure, exposure), append(s.Deaths, exposure*l.Hazard(float64(age)+0.5))
	}
	return s
}

func noisy(l law.Law, size float64, seed int) surface.Schedule {
	s, rng := expected(l, size), infer.Rand(7, seed)
	for i, mean := range s.Deaths {
		s.Deaths[i] = distuv.Poisson{Lambda: mean, Src: rng}.Rand()
	}
	return s
}

var gompertz = law.Gompertz{A: 0.05, B: 0.1, Origin: 80}

func TestEveryFamilyRecoversItsParameters(t *testing.T) {
	truths := [][]float64{
		{0.05, 0.1}, {0.04, 0.12, 0.01}, {0.05, 0.13}, {0.05, 0.14, 0.2}, {0.04, 0.14, 0.2, 0.01}, {88, 10}, {0.7},
		{9, -0.2},
	}
	for i, family := range law.Families() {
		m := verify.Must(law.Fit(expected(family.Law(80, truths[i]), 1e6), family, nil))
		for j, want := range truths[i] {
			near(t, family.Name+" "+m.Names[j], m.Values[j], want, 1e-5)
		}
		if m.Deviance > 1e-8 || m.Notes.Warnings != nil {
			t.Error(m)
		}
	}
}

func TestGompertzIsAPoissonRegression(t *testing.T) {
	s := noisy(gompertz, 300, 0)
	if !slices.Contains(s.Deaths, 0) {
		t.Fatal("the test needs an age without deaths")
	}
	m := verify.Must(law.Fit(s, law.GompertzFamily(), nil))
	var logLik, score, i00, i01, i11 float64
	for i, age := range s.Age {
		x := float64(age-80) + 0.5
		mean := s.Exposure[i] * m.Law.Hazard(80+x)
		logLik += distuv.Poisson{Lambda: mean}.LogProb(s.Deaths[i])
		score += x * (s.Deaths[i] - mean)
		i00, i01, i11 = i00+mean, i01+mean*x, i11+mean*x*x
	}
	near(t, "log-likelihood", m.LogLik, logLik, 1e-12)
	near(t, "score + 1", score+1, 1, 1e-4)
	near(t, "se of b", m.Estimate("b").SE, math.Sqrt(i00/(i00*i11-i01*i01)), 1e-4)
	near(t, "se of the hazard at 80", m.Hazard(80).SE, m.Values[0]*math.Sqrt(i11/(i00*i11-i01*i01)), 1e-4)

	birth := verify.Must(law.Fit(s, law.GompertzFamily().At(0), nil))
	near(t, "a at birth", birth.Law.(law.Gompertz).A, m.Law.Hazard(0), 1e-5)
	own := verify.Must(law.Fit(s, law.Define("mine", func(x float64, p []float64) float64 { return math.Exp(p[0] + p[1]*x) },
		infer.Real("level", 0), infer.Real("slope", 0)), nil))
	near(t, "own law's AIC", own.AIC, m.AIC, 1e-10)
	near(t, "own law's e90", own.Expectancy(90).Upper, m.Expectancy(90).Upper, 1e-4)
	fixed := verify.Must(law.Fit(s, law.GammaGompertzFamily().Fix("gamma", 0), nil))
	near(t, "AIC with gamma fixed", fixed.AIC, m.AIC, 1e-10)
}

func TestGroupedAndOpenAges(t *testing.T) {
	// One cohort under a Gompertz law, its person-years summed by the midpoint rule.
	s := surface.Schedule{Age: []int{80, 85, 90, 95, 100}, LastWidth: math.Inf(1)}
	for i, age := range s.Age {
		start, end, lived := float64(age), min(float64(age)+s.Width(i), 140), 0.0
		for x := start + 0.0005; x < end; x += 0.001 {
			lived += 0.001 * gompertz.Survival(x)
		}
		s.Deaths = append(s.Deaths, 1e5*(gompertz.Survival(start)-gompertz.Survival(end)))
		s.Exposure = append(s.Exposure, 1e5*lived)
	}
	m := verify.Must(law.Fit(s, law.GompertzFamily(), nil))
	near(t, "a", m.Values[0], 0.05, 1e-6)
	near(t, "b", m.Values[1], 0.1, 1e-6)
}

func TestIntervalsCoverAndTheBoundaryTestHoldsItsSize(t *testing.T) {
	const n = 600
	var covered, rejected, onBound float64
	for seed := range n {
		s := noisy(gompertz, 2e4, seed)
		null, full := verify.Must(law.Fit(s, law.GompertzFamily(), nil)), verify.Must(law.Fit(s, law.GammaGompertzFamily(), nil))
		if null.Hazard(100).Covers(gompertz.Hazard(100)) {
			covered++
		}
		if verify.Must(infer.LikelihoodRatio(null.Fit, full.Fit, &infer.TestOptions{Boundary: true})).P < 0.1 {
			rejected++
		}
		onBound += float64(len(full.Boundary))
	}
	near(t, "coverage", covered/n, 0.95, 0.03)
	near(t, "size", rejected/n, 0.1, 0.35)
	near(t, "share on the bound", onBound/n, 0.5, 0.15)
}

func TestCompare(t *testing.T) {
	c := verify.Must(law.Compare(noisy(law.Kannisto{A: 0.05, B: 0.14, Origin: 80}, 1e6, 0),
		law.GompertzFamily(), law.Family{}, law.KannistoFamily()))
	near(t, "Kannisto's weight", verify.Must(c.Frame().Head(1).Where("law", "Kannisto").Value("weight")), 1, 1e-6)
	warnings := strings.Join(c.Notes.Warnings, "\n")
	if c.Rates().Nrow() != 50 || c.Parameters().Nrow() != 4 || !strings.Contains(warnings, "left out") ||
		!strings.Contains(warnings, "Gompertz: deaths vary") {
		t.Error(c.Frame(), c.Parameters())
	}
}

func TestClosing(t *testing.T) {
	s := expected(gompertz, 1e5)
	for name, closing := range map[string]lifetable.Closing{
		"model":  verify.Must(law.Fit(s.Ages(80, 95), law.GompertzFamily(), nil)).Close,
		"family": law.GompertzFamily().Closing(80, 95),
	} {
		table := verify.Must(lifetable.New(s, &lifetable.Options{Closing: closing}))
		near(t, name+": e110", table.Ex[30], gompertz.Expectancy(110), 1e-6)
		near(t, name+": m107", table.Mx[27], gompertz.Hazard(107.5), 1e-6)
		near(t, name+": e80", table.Ex[0], gompertz.Expectancy(80), 2e-3)
	}
	if len(s.Age) != 25 || s.Mx != nil {
		t.Error("closing changed its input")
	}
}

func TestBadInput(t *testing.T) {
	s := expected(gompertz, 1e3)
	short := law.Define("short", func(_ float64, p []float64) float64 { return p[1] }, infer.Real("a", 1))
	for want, c := range map[string]struct {
		s      surface.Schedule
		family law.Family
	}{
		"no deaths":        {expected(law.Exponential{}, 10), law.GompertzFamily()},
		"only 2 age":       {s.Ages(80, 81), law.MakehamFamily()},
		"exposure":         {surface.Schedule{Age: s.Age, Mx: s.Rates()}, law.GompertzFamily()},
		"declare each":     {s, short},
		"choose from a, b": {s, law.GompertzFamily().Fix("c", 0)},
	} {
		if _, err := law.Fit(c.s, c.family, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	s.Deaths[3], s.Deaths[24], s.Exposure[24] = math.NaN(), 0, 0
	m := verify.Must(law.Fit(s, law.GompertzFamily(), nil))
	if len(m.Notes.Warnings) != 1 || !strings.HasPrefix(m.Notes.Warnings[0], "2 of 25") || m.Frame().Nrow() != 25 {
		t.Error(m)
	}
}

func BenchmarkFit(b *testing.B) {
	s := noisy(law.Kannisto{A: 0.05, B: 0.14, Origin: 80}, 1e5, 0)
	for b.Loop() {
		verify.Must(law.Fit(s, law.KannistoFamily(), nil))
	}
}
