package oldest_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/oldest"
)

func integral(f func(float64) float64, a, b float64) float64 { return quad.Fixed(f, a, b, 200, nil, 0) }

// printed has the parameters of Tables 1 and 2 of Kiss et al.
var printed = oldest.Trend{Alpha: 0.01277, K: 2.951e-5, B: 0.09, Gamma: 0.08596,
	Births: oldest.Growth{C: 6270, Kappa: 0.004987}}

// village is small enough to simulate person by person.
var village = oldest.Process{
	Births:   oldest.Growth{C: 1, Kappa: 0.02}.At,
	Lifespan: func(t float64) law.Law { return law.Gompertz{A: 0.05 * math.Exp(-0.02*t), B: 0.2} },
}

// A person is a point of the marked Poisson process.
type person struct{ born, died float64 }

// villagers are everybody born in the village from the year −60 to 40, in order.
func villagers(seed int) (people []person) {
	rng := infer.Rand(11, seed)
	for level := math.Exp(-60 * 0.02); ; { // 50·exp(0.02t) counts the births expected by t
		level += rng.ExpFloat64() / 50
		born := math.Log(level) / 0.02
		if born > 40 {
			return people
		}
		people = append(people, person{born, born + village.Lifespan(born).(law.Gompertz).Rand(rng)})
	}
}

func oldestAt(people []person, t float64) person {
	for _, p := range people {
		if p.born <= t && p.died > t {
			return p
		}
	}
	return person{t, t}
}

func TestClosedFormsAgainstEveryVillager(t *testing.T) {
	const n = 4000
	var ages, jumps, marched []float64
	var reached, deaths float64
	for seed := range n {
		people := villagers(seed)
		holder := oldestAt(people, 20)
		ages = append(ages, 20-holder.born)
		next := oldestAt(people, holder.died)
		jumps = append(jumps, village.After(holder.died, holder.died-holder.born).CDF(holder.died-next.born))
		for _, p := range people {
			if p.died-p.born > 22 && p.born+22 > 10 && p.born+22 < 30 {
				reached++
				break
			}
		}
		for p := oldestAt(people, 18); p.died < 22 && p.died > p.born; p = oldestAt(people, p.died) {
			deaths++
		}
		if seed < n/4 {
			marched = append(marched, verify.Must(village.Simulate(0, 20, infer.Rand(12, seed))).AgeAt(20))
		}
	}
	mean, sd := village.At(20).Moments()
	verify.Near(t, "mean", mean, stat.Mean(ages, nil), 4*sd/math.Sqrt(n))
	verify.Near(t, "sd", sd, stat.StdDev(ages, nil), 4*sd/math.Sqrt(n))
	verify.Near(t, "mean of the simulator", stat.Mean(marched, nil), mean, 4*sd/math.Sqrt(n/4))
	for _, p := range []float64{0.1, 0.5, 0.9} {
		verify.Near(t, "CDF", village.At(20).CDF(infer.Quantiles(ages, p)[0]), p, 0.025)
		verify.Near(t, "quantile of the jump's CDF", infer.Quantiles(jumps, p)[0], p, 0.025)
	}
	verify.Near(t, "reaches", village.Reaches(22, 10, 30), reached/n, 0.025)
	verify.Near(t, "mean reign", village.MeanReign(20), 4*n/deaths, 0.07)
}

func TestHomogeneousAgainstALongRun(t *testing.T) {
	for name, h := range map[string]oldest.Homogeneous{
		"often empty": {Births: 0.8, Lifespan: law.Weibull{Scale: 1.5, Shape: 2}},
		"with limit":  {Births: 20, Lifespan: law.GeneralisedPareto{Scale: 2, Shape: -0.2, Origin: 110}, EntryAge: 110},
	} {
		s := verify.Must(h.Process().Simulate(0, 20000, infer.Rand(3, 0)))
		var peaks, reigns []float64
		for i := 1; i < s.Deaths(); i++ {
			peaks, reigns = append(peaks, s.Reigns[i].EndAge), append(reigns, s.Reigns[i].End-s.Reigns[i-1].End)
		}
		verify.Near(t, name+": mean reign", h.MeanReign()/stat.Mean(reigns, nil), 1, 0.03)
		peak, reign := h.PeakDensity(), h.ReignDensity()
		for _, p := range []float64{0.2, 0.5, 0.9} {
			verify.Near(t, name+": peaks", integral(peak, h.EntryAge, infer.Quantiles(peaks, p)[0]), p, 0.02)
			verify.Near(t, name+": reigns", integral(reign, 0, infer.Quantiles(reigns, p)[0]), p, 0.02)
		}
		verify.Near(t, name+": mass of reigns", integral(reign, 0, 30), 1, 1e-5)
		verify.Near(t, name+": mean of reigns", integral(func(w float64) float64 { return w * reign(w) }, 0, 30),
			h.MeanReign(), 1e-4)
	}
}

func TestExponentialLifespansGiveGumbel(t *testing.T) {
	age := oldest.Homogeneous{Births: 1000, Lifespan: law.Exponential{Rate: 0.7}}.Process().At(0)
	mean, sd := age.Moments()
	verify.Near(t, "mean", mean, (math.Log(1000/0.7)+0.5772156649015329)/0.7, 1e-9)
	verify.Near(t, "sd", sd, math.Pi/math.Sqrt(6)/0.7, 1e-9)
	verify.Near(t, "median", age.Quantile(0.5), math.Log(1000/0.7/math.Ln2)/0.7, 1e-9)
	verify.Near(t, "far tail", age.Exceeds(200)/(1000/0.7*math.Exp(-140)), 1, 1e-9)
}

func TestReferenceValuesAtPrintedParameters(t *testing.T) {
	p := printed.Process()
	for year, want := range map[float64][5]float64{
		1955: {109.6416, 1.2989, 109.7768, 1.4786, 1.19655}, 2019: {117.8799, 1.2924, 118.0144, 1.4713, 1.18961},
	} {
		mean, sd := p.At(year).Moments()
		roughMean, roughSD := p.Approximate(year).Moments()
		for i, got := range []float64{mean, sd, roughMean, roughSD, p.Frozen(year, roughMean).MeanReign()} {
			verify.Near(t, "value", got, want[i], 6e-5)
		}
	}
}

func TestEntryAgeChangesNothing(t *testing.T) {
	p := printed.Process()
	verify.Near(t, "density", p.From(60).At(2000).Density(116), p.At(2000).Density(116), 1e-12)
	verify.Near(t, "mean reign", p.From(100).MeanReign(2000), p.MeanReign(2000), 1e-9)
}

func TestSurvivalIntegral(t *testing.T) {
	l := law.GammaGompertzMakeham{A: 2.951e-5, B: 0.09, Gamma: 0.08596}
	verify.Near(t, "from 0", oldest.SurvivalIntegral(l, 0), 83.2441250161, 1e-9)
	verify.Near(t, "from 110", oldest.SurvivalIntegral(l, 110), 0.0131694228123, 1e-12)
	for _, l := range []law.GammaGompertzMakeham{
		l, {A: 0.01, B: 0.11, Gamma: 0.2, C: 0.003, Origin: 60}, {A: 0.9, B: 0.1, Gamma: 0.5},
		{A: 1e-4, B: 0.1, Gamma: 0.03, C: 0.01},
	} {
		for age := l.Origin; age <= 130; age += 5 {
			verify.Near(t, "ratio to quadrature", oldest.SurvivalIntegral(l, age)/(l.Survival(age)*l.Expectancy(age)), 1, 1e-8)
		}
	}
}

func TestIncompleteProcessesGiveNaNOrErrors(t *testing.T) {
	broken := oldest.Process{Births: func(float64) float64 { return math.NaN() }, Lifespan: village.Lifespan}
	for _, p := range []oldest.Process{{}, broken} {
		mean, _ := p.Approximate(0).Moments()
		for i, x := range []float64{mean, p.At(0).Quantile(0.5), p.After(0, 9).Quantile(0.5), p.MeanReign(0),
			p.Frozen(0, 9).ReignDensity()(1)} {
			if !math.IsNaN(x) {
				t.Errorf("value %d is %g", i, x)
			}
		}
		if _, err := p.Simulate(0, 10, infer.Rand(0, 0)); err == nil {
			t.Error("no error from Simulate")
		}
	}
}
