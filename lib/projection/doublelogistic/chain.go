package doublelogistic

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// directions are the lines along which a curve is moved. The data fix the middle of the fall far
// better than any one span, so Δ3 makes up for a change in another. Each move then alters at most
// one of the two logistics, and the other need not be computed again.
var directions = [...]parameters{
	{delta1: 1, delta3: -1},
	{delta2: 1, delta3: -1},
	{delta3: 1},
	{delta4: 1, delta3: -0.5},
	{peak: 1},
	{asymptote: 1},
}

// A proposal is the size of one kind of random step. It is tuned during the warm-up only.
type proposal float64

// A chain is one run of Metropolis within Gibbs.
type chain struct {
	data   *gains
	weight []float64 // 1/s² for each gain
	random *rand.Rand
	tuning float64 // how fast proposals adapt; 0 after the warm-up

	world      world
	omega      float64
	now, trial fit

	countrySteps [][len(directions)]proposal
	worldSteps   [2][len(directions)]proposal // for the means, then the standard deviations
	jointSteps   [len(directions)]proposal
}

// A fit is the countries' curves with what the likelihood needs of them.
type fit struct {
	curves     []parameters
	rise, fall []float64 // the two logistics at each gain
	misfit     []float64 // each country's weighted sum of squared residuals
}

func newFit(g *gains) fit {
	return fit{
		make([]parameters, g.countries()), make([]float64, len(g.e0)), make([]float64, len(g.e0)),
		make([]float64, g.countries()),
	}
}

// newChain starts from a draw of the world means' prior, so that chains start apart.
func newChain(g *gains, s *scale, random *rand.Rand) *chain {
	c := &chain{data: g, random: random, omega: 1, now: newFit(g), trial: newFit(g)}
	for _, e0 := range g.e0 {
		c.weight = append(c.weight, 1/square(s.at(e0)))
	}
	for !c.world.mean.allowed() {
		for i := range c.world.mean {
			c.world.mean[i] = priorMean[i] + priorSD[i]*random.NormFloat64()
			c.world.sd[i] = priorSpread[i] / 2
		}
	}
	var steps [len(directions)]proposal
	for i := range steps {
		steps[i] = proposal(priorSD[i])
		c.worldSteps[0][i], c.worldSteps[1][i], c.jointSteps[i] = steps[i]/10, 0.1, steps[i]/10
	}
	c.countrySteps = slices.Repeat([][len(directions)]proposal{steps}, g.countries())
	for country := range c.now.curves {
		c.try(country, c.world.mean, true, true)
	}
	c.now, c.trial = c.trial, c.now
	return c
}

// warmUp runs n iterations that tune the proposals, calling done after each.
func (c *chain) warmUp(n int, done func()) {
	for i := range n {
		c.tuning = 1 / math.Sqrt(float64(i+4))
		c.iterate()
		done()
	}
	c.tuning = 0
}

// iterate updates every parameter at least once.
func (c *chain) iterate() {
	for country := range c.now.curves {
		for d := range directions {
			c.moveCountry(country, d)
		}
	}
	c.moveWorld()
	// The data pin the fall down, so moving it in all countries at once gains little.
	for _, d := range []int{delta1, delta2, peak, asymptote} {
		c.moveTogether(d)
	}
	c.drawOmega()
}

// accept makes a Metropolis decision, and in the warm-up steers the step towards 44% of acceptances.
func (c *chain) accept(logRatio float64, size *proposal) bool {
	accepted := logRatio >= 0 || -c.random.ExpFloat64() < logRatio
	if accepted {
		*size *= proposal(1 + 0.56*c.tuning)
	} else {
		*size /= proposal(1 + 0.44*c.tuning)
	}
	return accepted
}

func (c *chain) jump(size proposal) float64 { return float64(size) * c.random.NormFloat64() }

// try puts a curve in the trial fit, computing afresh the logistics that are named, and returns the
// change in the log likelihood.
func (c *chain) try(country int, p parameters, newRise, newFall bool) float64 {
	from, to := c.data.start[country], c.data.start[country+1]
	e0, gain, weight := c.data.e0[from:to], c.data.gain[from:to], c.weight[from:to]
	rise, fall := c.trial.rise[from:to], c.trial.fall[from:to]
	refresh(rise, c.now.rise[from:to], e0, p.rise(), newRise)
	refresh(fall, c.now.fall[from:to], e0, p.fall(), newFall)
	misfit := 0.0
	for i := range gain {
		misfit += weight[i] * square(gain[i]-p.mix(rise[i], fall[i]))
	}
	c.trial.curves[country], c.trial.misfit[country] = p, misfit
	return (c.now.misfit[country] - misfit) / (2 * square(c.omega))
}

func refresh(values, old, e0 []float64, l logistic, changed bool) {
	if !changed {
		copy(values, old)
		return
	}
	for i, e := range e0 {
		values[i] = l.at(e)
	}
}

// moveCountry moves one country's curve in one direction.
func (c *chain) moveCountry(country, d int) {
	size, p := &c.countrySteps[country][d], c.now.curves[country]
	p.shift(d, c.jump(*size))
	logRatio := math.Inf(-1)
	if p.allowed() {
		logRatio = c.try(country, p, d <= delta2, d == delta3 || d == delta4) +
			c.world.logKernel(&p) - c.world.logKernel(&c.now.curves[country])
	}
	if c.accept(logRatio, size) {
		from, to := c.data.start[country], c.data.start[country+1]
		copy(c.now.rise[from:to], c.trial.rise[from:to])
		copy(c.now.fall[from:to], c.trial.fall[from:to])
		c.now.curves[country], c.now.misfit[country] = p, c.trial.misfit[country]
	}
}

func (p *parameters) shift(d int, by float64) {
	for i, share := range directions[d] {
		p[i] += share * by
	}
}

// drawOmega draws ω from its conditional distribution, in which 1/ω² is gamma.
func (c *chain) drawOmega() {
	misfit := 0.0
	for _, m := range c.now.misfit {
		misfit += m
	}
	precision := distuv.Gamma{Alpha: float64(len(c.weight)-1) / 2, Beta: misfit / 2, Src: c.random}.Rand()
	if omega := 1 / math.Sqrt(precision); omega < largestOmega {
		c.omega = omega
	}
}
