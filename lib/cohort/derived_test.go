package cohort

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
)

// These are reference values from an independent implementation.
func TestOneLine(t *testing.T) {
	h, l := newHazard(50, 100, 2.0/3, Abrupt), line{-6.25, 0.09}
	verify.Near(t, "e50", h.expectancy(l), 37.304788, 1e-6)
	verify.Near(t, "GMA", h.gma(l), 114.939277, 1e-6)
	v, cohort := h.life(l), members{60_000, math.Log(60_000)}
	for p, want := range map[float64]float64{0.025: 118.41, 0.5: 120.91, 0.975: 125.88} {
		verify.Near(t, "last survivor", 50+v.time(cohort.quantileBeyond(v.spent, p)), want, 0.01)
	}
}

func TestHazardAgainstQuadrature(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		h := newHazard(50, 100, rapid.Float64Range(0.3, 3).Draw(r, "plateau"), Tail(rapid.IntRange(0, 1).Draw(r, "tail")))
		l := line{rapid.Float64Range(-9, -1).Draw(r, "λ"), rapid.Float64Range(0.01, 0.16).Draw(r, "δ")}
		v, at := h.life(l), rapid.Float64Range(0.1, 90).Draw(r, "t")
		integral := func(f func(float64) float64, to float64) float64 {
			kink := min(v.join, to)
			return quad.Fixed(f, 0, kink, 200, nil, 0) + quad.Fixed(f, kink, to, 200, nil, 0)
		}
		verify.Near(t, "cumulative hazard", v.cumulative(at), integral(func(t float64) float64 { return h.rate(l, t) }, at), 1e-8)
		verify.Near(t, "its inverse", v.time(v.cumulative(at)), at, 1e-7)
		verify.Near(t, "the far hazard", h.rate(l, 5000), h.plateau, 1e-9)
		want := integral(func(t float64) float64 { return math.Exp(-v.cumulative(t)) }, 1500)
		verify.Near(t, "expectancy", h.expectancy(l), want, 1e-6*want)
	})
}

func TestLastSurvivorInvertsItsDistribution(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		size, spent := math.Exp(rapid.Float64Range(0, 14).Draw(r, "ln N")), rapid.Float64Range(0, 16).Draw(r, "H")
		p := rapid.Float64Range(0.001, 0.999).Draw(r, "p")
		below := func(h float64) float64 { return math.Exp(size * math.Log1p(-math.Exp(-h))) }
		cohort := members{size, math.Log(size)}
		verify.Near(t, "unconditional", below(cohort.quantile(newRank(p))), p, 1e-8)
		given := below(cohort.quantileBeyond(spent, p))
		verify.Near(t, "conditional", (given-below(spent))/(1-below(spent)), p, 1e-7)
		var under float64
		for _, rank := range evenRanks(1000) {
			if below(cohort.drawBeyond(spent, rank)) < given {
				under++
			}
		}
		verify.Near(t, "share of draws under that quantile", under/1000, p, 0.0021)
	})
}

func TestSplitOfPureCases(t *testing.T) {
	m := verify.Must(Fit(simulate(1, 60).Surface, nil))
	split := func(level, slope func(j float64) float64) *Split {
		var rows [][]float64
		for j := range 26 {
			rows = append(rows, []float64{level(float64(j))}, []float64{slope(float64(j))})
		}
		return verify.Must(m.sample(1900, rows).Split(1900, 1925)).Cumulative()
	}
	falling := func(j float64) float64 { return -5 - 0.02*j }
	pivot := split(falling, func(j float64) float64 { return (math.Log(2.0/3) - falling(j)) / 55 })
	verify.Near(t, "postponed share with a fixed GMA", pivot.Share().At(1925)[0], 0, 1e-9)
	flatten := split(func(float64) float64 { return -5 }, func(j float64) float64 { return 0.1 - 0.0004*j })
	verify.Near(t, "postponed share with a fixed λ", flatten.Share().At(1925)[0], 1, 1e-9)
	verify.Near(t, "the whole gain", flatten.Total.At(1925)[0],
		m.hazard.expectancy(line{-5, 0.09})-m.hazard.expectancy(line{-5, 0.1}), 1e-9)
}

func TestRates(t *testing.T) {
	w := simulate(2, 150)
	m := verify.Must(Fit(w.Until(2005), &Options{Draws: 400}))
	rates := verify.Must(m.Rates(1990, 2020, nil))
	verify.Near(t, "a past rate", math.Log(rates.Mode().Rate(80, 2000)), w.lines[1920].at(30)+trueEffect(30), 0.03)
	verify.Near(t, "the plateau", verify.Must(m.Rates(2000, 2000, &RatesOptions{OpenAge: 140})).Mode().Rate(140, 2000), 2.0/3, 1e-12)

	bare, sample := verify.Must(m.Rates(2010, 2010, &RatesOptions{Bare: true})), m.Sample()
	verify.Near(t, "a path against its draw", math.Log(bare.Path(7).Rate(70, 2010)),
		sample.Lambda().At(1940)[7]+20*sample.Delta().At(1940)[7], 1e-12)

	noisy := verify.Must(m.Rates(1990, 2020, &RatesOptions{Noise: true}))
	var unborn, noise []float64
	for i := range rates.Len() {
		path := rates.Path(i)
		unborn = append(unborn, math.Log(path.Rate(50, 2020)))
		noise = append(noise, math.Log(noisy.Path(i).Rate(70, 2000)/path.Rate(70, 2000)))
	}
	verify.Near(t, "the noise", stat.StdDev(noise, nil), m.Tau, 0.01)
	verify.Near(t, "the centre beyond the data", frame.Mean(unborn), math.Log(rates.Mode().Rate(50, 2020)), 0.02)
	if e := infer.FromDraws(unborn, 0.99); !e.Covers(w.lines[1970].level + trueEffect(0)) {
		t.Errorf("λ of 1970 is %v, outside %v", w.lines[1970].level, e)
	}

	// The life table reads a rate as the hazard half a year later than the model does.
	long := verify.Must(m.Rates(1990, 2060, &RatesOptions{Bare: true, OpenAge: 120})).Mode()
	l := m.line(1940)
	verify.Near(t, "e50 by life table", verify.Must(lifetable.New(long.Cohort(1940), nil)).Expectancy(50),
		m.hazard.expectancy(line{l.at(-0.5), l.slope}), 0.02)
}

func TestOutliveAgainstLastSurvivors(t *testing.T) {
	options := &Options{Unconditional: true}
	a, b := verify.Must(Fit(simulate(3, 100).Surface, options)), verify.Must(Fit(simulate(4, 100).Surface, options))
	const age = 120.5 // so that each year holds exactly one cohort
	years := &OutliveOptions{FirstYear: 2060, LastYear: 2090}
	e := verify.Must(Outlive([]*Model{a}, age, years))
	if e.FirstCohort != 1940 || e.LastCohort != 1970 {
		t.Errorf("covers cohorts %d-%d", e.FirstCohort, e.LastCohort)
	}
	last, hits := a.Sample().LastSurvivor(), 0.0
	for i := range 4000 {
		for born := 1940; born <= 1970; born++ {
			if last.At(born)[i] > age {
				hits++
				break
			}
		}
	}
	verify.Near(t, "probability", e.Probability(2090), hits/4000, 0.02)
	verify.Near(t, "the simulated probability, which must be far from 0 and 1", hits/4000, 0.5, 0.45)

	both := verify.Must(Outlive([]*Model{a, b}, age, years))
	each := verify.Must(both.Populations().Where("year", 2090).Floats("probability"))
	verify.Near(t, "together", verify.Must(both.Frame().Where("year", 2090).Value("probability")), 1-(1-each[0])*(1-each[1]), 1e-12)

	expected := func(age float64, o OutliveOptions) float64 {
		return verify.Must(verify.Must(Outlive([]*Model{a}, age, &o)).Frame().Tail(1).Value("expected"))
	}
	verify.Near(t, "expected across a change of cohort", expected(age+1e-6, *years)/expected(age-1e-6, *years), 1, 1e-4)
	verify.Near(t, "expected over two spans", expected(122.45, OutliveOptions{LastYear: 2050})+expected(122.45,
		OutliveOptions{FirstYear: 2051}),
		expected(122.45, OutliveOptions{}), 1e-9)
	higher := verify.Must(Fit(simulate(3, 100).Surface, &Options{Plateau: 1}))
	verify.Near(t, "a chosen plateau", verify.Must(Outlive([]*Model{a}, 122.45, &OutliveOptions{Plateau: 1})).Probability(2100),
		verify.Must(Outlive([]*Model{higher}, 122.45, nil)).Probability(2100), 0)
}
