package doublelogistic

import (
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/lib/infer"
)

// A draw is one state of a chain: the world's means and standard deviations, ω, then each country's curve.
type draw []float64

const (
	curveSize = len(parameters{})
	omegaAt   = 2 * curveSize
)

func drawSize(countries int) int { return omegaAt + 1 + countries*curveSize }

func (d draw) curve(country int) *parameters { return (*parameters)(d[drawSize(country):]) }

func (c *chain) record(d draw) {
	copy(d, c.world.mean[:])
	copy(d[curveSize:], c.world.sd[:])
	d[omegaAt] = c.omega
	for country, p := range c.now.curves {
		*d.curve(country) = p
	}
}

// A run is the sampler's settings, with the defaults filled in.
type run struct {
	chains, warmup, draws, thin int // draws are those kept from each chain
	seed                        uint64
	scale                       scale // all 0 if it is to be smoothed from a pilot
}

// size is the number of values that sample returns.
func (r run) size(g *gains) int { return len(scale{}) + r.chains*r.draws*drawSize(g.countries()) }

// sample returns the residual scale, followed by the draws of one chain after another.
func (r run) sample(g *gains) []float64 {
	s, pilot := r.scale, 0
	if s == (scale{}) {
		pilot = max(r.warmup/4, 1)
	}
	task := progress.Start("Sampling the model of life expectancy", 2*pilot+r.chains*(r.warmup+r.draws*r.thin))
	defer task.Done()
	done := func() { task.Add(1) }

	if pilot > 0 {
		s = r.residualScale(g, pilot, done)
	}
	values := make([]float64, r.size(g))
	draws, size := values[copy(values, s[:]):], drawSize(g.countries())
	_ = parallel.For("", r.chains, func(i int) error { // no chain can fail
		c := newChain(g, &s, infer.Rand(r.seed, i+1))
		c.warmUp(r.warmup, done)
		for kept := range r.draws {
			for range r.thin {
				c.iterate()
				done()
			}
			c.record(draws[(i*r.draws+kept)*size:])
		}
		return nil
	})
	return values
}

// residualScale smooths the residuals about the mean curves of a pilot chain with constant variance,
// which warms up for n iterations and is averaged over as many.
func (r run) residualScale(g *gains, n int, done func()) scale {
	var level scale
	for i := range level {
		level[i] = 1
	}
	c := newChain(g, &level, infer.Rand(r.seed, 0))
	c.warmUp(n, done)
	residuals := make([]float64, len(g.gain))
	for range n {
		c.iterate()
		done()
		for country, p := range c.now.curves {
			for i := g.start[country]; i < g.start[country+1]; i++ {
				residuals[i] += (g.gain[i] - p.mix(c.now.rise[i], c.now.fall[i])) / float64(n)
			}
		}
	}
	return smoothScale(g.e0, residuals)
}
