package lifetimes_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

var (
	inf         = math.Inf(1)
	exponential = law.ExponentialFamily()
	pareto      = law.GeneralisedParetoFamily()
	from110     = &lifetimes.Options{Threshold: 110}
)

// listed simulates a register: people reach 110 at random times, and are listed if they die within
// its years. With a gap, a stretch in the middle is missing too. Ages are counted in days.
func listed(l law.Distribution, n int, years float64, gap bool, seed uint64) lifetimes.Records {
	rng := infer.Rand(seed, 0)
	days := func(x float64) float64 { return math.Round(x*lifetimes.DaysPerYear) / lifetimes.DaysPerYear }
	var r lifetimes.Records
	for r.Len() < n {
		opens := 110 + days(10-(years+10)*rng.Float64())
		p := lifetimes.Record{Age: 110 + days(l.Rand(rng)-110), Sex: surface.Sexes()[r.Len()%2]}
		p.Windows = []lifetimes.Window{{From: opens, To: opens + years}}
		if gap {
			p.Windows = []lifetimes.Window{{From: opens, To: opens + years/3}, {From: opens + years/2, To: opens + years}}
		}
		if p.Observable() && opens+years > 110.01 {
			r.People = append(r.People, p)
		}
	}
	return r
}

func TestExponentialClosedForm(t *testing.T) {
	// Three deaths in 1 + 2 + 1.5 + 3 years at risk: one person enters late and one is still alive.
	r := lifetimes.Records{People: []lifetimes.Record{{Age: 111}, {Age: 112}, {Age: 113, Upper: inf},
		{Age: 112.5, Windows: []lifetimes.Window{{From: 111, To: inf}}}, {Age: 109}}}
	m := verify.Must(lifetimes.Fit(r, exponential, from110))
	verify.Near(t, "rate", m.Values[0], 0.4, 1e-6)
	verify.Near(t, "se", m.Estimate("rate").SE, 0.4/math.Sqrt(3), 1e-5)
	verify.Near(t, "loglik", m.LogLik, 3*math.Log(0.4)-3, 1e-9)
	verify.Near(t, "life expectancy", m.Expectancy(115).Value, 2.5, 1e-5)
	verify.Near(t, "n", float64(m.N), 4, 0)
}

func TestDefaultThresholdForgivesCountedDays(t *testing.T) {
	m := verify.Must(lifetimes.Fit(lifetimes.FromAges(38350/365.25, 106, 107), exponential, nil))
	verify.Near(t, "threshold", m.Threshold, 105, 0)
}

func TestAgesLastBirthdayAreGeometric(t *testing.T) {
	var r lifetimes.Records
	for _, age := range []float64{110, 110, 110, 111, 111, 113} {
		r.People = append(r.People, lifetimes.Record{Age: age, Upper: age + 1})
	}
	verify.Near(t, "rate", verify.Must(lifetimes.Fit(r, exponential, nil)).Values[0], -math.Log(5.0/11), 1e-6)
}

func TestLikelihoodAgainstItsDefinition(t *testing.T) {
	r := listed(law.Exponential{Rate: 0.7, Origin: 110}, 3000, 6, true, 1)
	for i := 0; i < r.Len(); i += 3 {
		r.People[i].Age, r.People[i].Upper = max(r.People[i].Age-0.5, 110), r.People[i].Age+0.5
	}
	m := verify.Must(lifetimes.Fit(r, pareto, from110))
	mass := func(p lifetimes.Record, from, to float64) (sum float64) {
		for _, w := range p.Windows {
			sum += max(m.Law.Survival(max(w.From, from))-m.Law.Survival(min(w.To, to)), 0)
		}
		return sum
	}
	want := 0.0
	for _, p := range r.People {
		top := m.Law.Density(p.Age)
		if p.Censored() {
			top = mass(p, p.Age, p.Upper)
		}
		want += math.Log(top / mass(p, 110, inf))
	}
	verify.Near(t, "loglik", m.LogLik, want, 1e-6)
}

func TestRecoversParameters(t *testing.T) {
	linear := law.Define("linear", func(x float64, p []float64) float64 { return p[0] + p[1]*x },
		infer.Positive("a", 1), infer.NonNegative("b", 0.01))
	for _, c := range []struct {
		family law.Family
		theta  []float64
	}{{exponential, []float64{0.7}}, {pareto, []float64{1.5, -0.1}}, {pareto, []float64{1.2, 0.1}},
		{law.GompertzFamily(), []float64{0.5, 0.1}}, {linear, []float64{0.4, 0.2}}} {
		for _, gap := range []bool{false, true} {
			m := verify.Must(lifetimes.Fit(listed(c.family.Law(110, c.theta), 1500, 8, gap, 2), c.family, from110))
			for i, name := range m.Names {
				verify.Near(t, fmt.Sprint(c.family.Name, gap, name), m.Values[i], c.theta[i], 3.5*m.Estimate(name).SE)
			}
		}
	}
}

func TestFitsWholeLives(t *testing.T) {
	truth, rng := law.Gompertz{A: 3e-5, B: 0.1}, infer.Rand(3, 0)
	var ages []float64
	for range 2000 {
		ages = append(ages, truth.Rand(rng))
	}
	for _, family := range []law.Family{law.GompertzFamily(), law.MakehamFamily(), law.KannistoFamily()} {
		m := verify.Must(lifetimes.Fit(lifetimes.FromAges(ages...), family, nil))
		verify.Near(t, family.Name+" hazard at 80", m.Hazard(80).Value, truth.Hazard(80), 0.008)
	}
}

func TestBoundsThatExcludeNobodyChangeNothing(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		ages := rapid.SliceOfN(rapid.Float64Range(110.1, 120), 2, 30).Draw(rt, "ages")
		r := lifetimes.FromAges(ages...)
		for i := range r.People {
			split := rapid.Float64Range(105, 125).Draw(rt, "split")
			r.People[i].Windows = []lifetimes.Window{{From: 100, To: split}, {From: split, To: 1e4}}
		}
		got, want := verify.Must(lifetimes.Fit(r, exponential, from110)).Values[0], 1/(stat.Mean(ages, nil)-110)
		if math.Abs(got/want-1) > 1e-5 {
			rt.Fatalf("rate %v, want %v", got, want)
		}
	})
}

func TestGroups(t *testing.T) {
	r := lifetimes.FromAges(111, 111, 111, 113, 113, 113).WithTrait("long", func(p lifetimes.Record) string {
		return fmt.Sprint(p.Age > 112)
	})
	g := verify.Must(lifetimes.FitGroups(r, exponential, "long", from110))
	statistic := 2 * (6*math.Log(2) - 3*math.Log(3))
	verify.Near(t, "statistic", g.Statistic, statistic, 1e-7)
	verify.Near(t, "BIC", verify.Must(g.Frame().Value("bic")), math.Log(6)-statistic, 1e-7)
	verify.Near(t, "rate", verify.Must(g.Parameters().Where("long", "true").Value("estimate")), 1.0/3, 1e-5)
}

func TestCompareRanksTheTrueLawFirst(t *testing.T) {
	r := listed(law.Gompertz{A: 0.2, B: 0.5, Origin: 110}, 2000, 10, false, 4)
	laws := verify.Must(lifetimes.Compare(r, []law.Family{exponential, pareto, law.GompertzFamily()}, from110).Strings("law"))
	if laws[0] != "Gompertz" || laws[2] != "exponential" {
		t.Errorf("ranking %v", laws)
	}
}

func TestErrors(t *testing.T) {
	fit := func(r lifetimes.Records, threshold float64) error {
		_, err := lifetimes.Fit(r, exponential, &lifetimes.Options{Threshold: threshold})
		return err
	}
	one := func(p lifetimes.Record) lifetimes.Records { return lifetimes.Records{People: []lifetimes.Record{p}} }
	some := lifetimes.FromAges(111, 112)
	_, oneGroup := lifetimes.FitGroups(some, exponential, "sex", nil)
	_, noFamily := lifetimes.Fit(some, law.Family{}, nil)
	_, noLaws := lifetimes.NewMaximum(lifetimes.Mixture{}, []float64{1}, nil)
	_, noRate := lifetimes.NewMaximum(lifetimes.Known(law.Exponential{Rate: -1}, 110), []float64{1}, nil)
	for want, err := range map[string]error{
		"no records":           fit(lifetimes.Records{}, 0),
		"lower the threshold":  fit(some, 115),
		"threshold is NaN":     fit(some, math.NaN()),
		"record 2: the age":    fit(lifetimes.FromAges(111, math.NaN()), 0),
		"none of the 1":        fit(one(lifetimes.Record{Age: 111.5, Upper: inf}), 0),
		"(X): the age 111 is":  fit(one(lifetimes.Record{ID: "X", Age: 111, Windows: []lifetimes.Window{{From: 112, To: 113}}}), 0),
		"run upwards":          fit(one(lifetimes.Record{Age: 111, Windows: []lifetimes.Window{{From: 113, To: 110}}}), 0),
		"must be the greater":  fit(one(lifetimes.Record{Age: 111, Upper: 110}), 0),
		`no column "region"`:   fit(some.Where("region", "north").Above(110), 0),
		"nobody's sex is male": fit(some.Where("sex", "male"), 0),
		"no date of birth":     fit(some.DiedBetween(2000, 2010), 0),
		"two groups":           oneGroup,
		"incomplete":           noFamily,
		"no laws":              noLaws,
		"positive hazard":      noRate,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// The size is that of the French list above 105.
func BenchmarkFitPareto(b *testing.B) {
	for _, n := range []int{9835, 98350} {
		r := listed(law.GeneralisedPareto{Scale: 1.69, Shape: -0.06, Origin: 110}, n, 39, false, 1)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				verify.Must(lifetimes.Fit(r, pareto, from110))
			}
		})
	}
}

func BenchmarkBootstrapRate(b *testing.B) {
	for _, n := range []int{1119, 11190} {
		m := verify.Must(lifetimes.Fit(listed(law.Exponential{Rate: 0.73, Origin: 110}, n, 30, false, 1), exponential, from110))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				verify.Must(m.Bootstrap(&infer.BootstrapOptions{Replicates: 10000}))
			}
		})
	}
}

// Both groups have a mean of 60 years, so a constant hazard from birth is the same in each.
func TestGroupsShareAThresholdOfZero(t *testing.T) {
	r := lifetimes.FromAges(0.5, 119.5, 55, 65).WithTrait("middling", func(p lifetimes.Record) string {
		return fmt.Sprint(p.Age > 50 && p.Age < 70)
	})
	verify.Near(t, "statistic", verify.Must(lifetimes.FitGroups(r, exponential, "middling", nil)).Statistic, 0, 1e-7)
}
