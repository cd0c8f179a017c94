package doublelogistic

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/infer"
)

// fromPrior draws a world and one country by rejection, sharing no code with the chain's densities.
func fromPrior(random *rand.Rand) draw {
	for {
		var w world
		var p parameters
		for i := range p {
			w.mean[i] = priorMean[i] + priorSD[i]*random.NormFloat64()
			w.sd[i] = 1 / math.Sqrt(distuv.Gamma{Alpha: 2, Beta: priorSpread[i] * priorSpread[i], Src: random}.Rand())
		}
		if !w.mean.allowed() {
			continue
		}
		for i := range p {
			for p[i] = math.Inf(1); p[i] < lowest[i] || p[i] > highest[i]; {
				p[i] = w.mean[i] + w.sd[i]*random.NormFloat64()
			}
		}
		if p.allowed() {
			d := make(draw, drawSize(1))
			(&chain{world: w, omega: 1, now: fit{curves: []parameters{p}}}).record(d)
			return d
		}
	}
}

// With one country, a few gains and ω fixed, weighting draws of the prior by their likelihood gives
// the posterior without any Markov chain.
func TestTheChainAgreesWithImportanceSampling(t *testing.T) {
	const n = 40_000
	g := &gains{e0: []float64{35, 60, 72, 90}, gain: []float64{0.5, 5, 1, 0.9}, start: []int{0, 4}}
	var s scale
	for i := range s {
		s[i] = 1
	}
	random, weights := infer.Rand(0, 0), make([]float64, n)
	c := newChain(g, &s, random)
	c.warmUp(500, func() {})
	c.omega = 1
	prior, chained := make([][]float64, drawSize(1)), make([][]float64, drawSize(1))
	for k := range n {
		d := fromPrior(random)
		for i, e0 := range g.e0 {
			weights[k] -= square(g.gain[i]-d.curve(0).gain(e0)) / 2
		}
		weights[k] = math.Exp(weights[k])
		for i, v := range d {
			prior[i] = append(prior[i], v)
		}
		c.iterate()
		c.omega = 1
		c.record(d)
		for i, v := range d {
			chained[i] = append(chained[i], v)
		}
	}
	for i := range prior {
		want, sd := stat.MeanStdDev(prior[i], weights)
		if got := stat.Mean(chained[i], nil); math.Abs(got-want) > 0.08*sd+1e-9 {
			t.Errorf("value %d of a draw has the mean %.3f, want %.3f (sd %.3f)", i, got, want, sd)
		}
	}
}
