package doublelogistic

import "math"

// moveWorld updates the world's means and standard deviations with the countries held still.
// Their sums and sums of squares are all that it needs, so it can afford several rounds.
func (c *chain) moveWorld() {
	const rounds = 4
	var sum, squares parameters
	for _, p := range c.now.curves {
		for i, v := range p {
			sum[i] += v
			squares[i] += v * v
		}
	}
	n := float64(len(c.now.curves))
	density := func(w *world) float64 {
		total := w.logPrior()
		for i, mean := range w.mean {
			total -= (squares[i]-2*mean*sum[i]+n*mean*mean)/(2*square(w.sd[i])) + n*math.Log(w.sd[i]*w.of(i).mass)
		}
		return total
	}
	current := density(&c.world)
	for range rounds {
		for kind := range c.worldSteps {
			for d := range directions {
				size, w := &c.worldSteps[kind][d], c.world
				if kind == 0 {
					w.mean.shift(d, c.jump(*size))
				} else {
					w.sd[d] *= math.Exp(c.jump(*size))
				}
				if next := density(&w); c.accept(next-current, size) {
					c.world, current = w, next
				}
			}
		}
	}
}

// moveTogether moves the world's means and carries every country along, each keeping its quantile in the
// world's distribution. Most countries say little about their own curve, and there the world and
// the countries, moved in turn, hold each other back; interweaving the two kinds of move eases
// that (Yu and Meng 2011). In terms of the quantiles the countries' density is constant, so only
// the likelihood and the world's prior decide.
func (c *chain) moveTogether(d int) {
	size, w := &c.jointSteps[d], c.world
	w.mean.shift(d, c.jump(*size))
	if c.accept(c.carry(&w), size) {
		c.world, c.now, c.trial = w, c.trial, c.now
	}
}

// carry puts in the trial fit the countries' curves under a world with other means, and returns the log of the
// acceptance ratio.
func (c *chain) carry(w *world) float64 {
	logRatio := w.logPrior() - c.world.logPrior()
	if math.IsInf(logRatio, -1) {
		return logRatio
	}
	copy(c.trial.curves, c.now.curves)
	var moved [len(parameters{})]bool
	for i := range moved {
		if moved[i] = w.mean[i] != c.world.mean[i]; !moved[i] {
			continue
		}
		from, to := c.world.of(i), w.of(i)
		for country := range c.trial.curves {
			p := &c.trial.curves[country]
			p[i] = to.quantile(from.cdf(p[i]))
		}
	}
	for country := range c.trial.curves {
		if !c.trial.curves[country].allowed() {
			return math.Inf(-1)
		}
	}
	newRise := moved[delta1] || moved[delta2]
	for country, p := range c.trial.curves {
		logRatio += c.try(country, p, newRise, newRise || moved[delta3] || moved[delta4])
	}
	return logRatio
}
