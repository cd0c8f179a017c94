package smooth

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/cholesky"
	"github.com/lexis/lexis/internal/poisson"
)

// A likelihood ties coefficients to data.
type likelihood interface {
	// moveTo sets the coefficients, and returns their deviance.
	moveTo(alpha []float64) float64
	// expand adds the expected information F and the score there.
	expand(information cholesky.Band, score []float64)
	// pearson is the sum of the squared Pearson residuals there.
	pearson() float64
}

// cells are Poisson deaths with mean exposure·exp(Bα). One that is left out has neither.
type cells struct {
	tensor
	deaths, exposure []float64
	classical        bool // whether ln(deaths/exposure) is instead normal about Bα, with variance 1/deaths

	logDeaths, logExposure  []float64
	eta, weights, residuals []float64
}

func newCells(t tensor, deaths, exposure []float64, classical bool) *cells {
	room := func() []float64 { return make([]float64, len(deaths)) }
	c := &cells{t, deaths, exposure, classical, room(), room(), room(), room(), room()}
	for i, d := range deaths {
		c.logDeaths[i], c.logExposure[i] = math.Log(d), math.Log(exposure[i])
	}
	return c
}

func (c *cells) moveTo(alpha []float64) (deviance float64) {
	c.evaluate(c.eta, alpha)
	for i, d := range c.deaths {
		logExpected, excess := c.eta[i]+c.logExposure[i], 0.0
		if d > 0 {
			excess = c.logDeaths[i] - logExpected
		}
		if c.classical {
			c.weights[i], c.residuals[i] = d, d*excess
			deviance += d * excess * excess
		} else {
			c.weights[i] = math.Exp(logExpected)
			c.residuals[i] = d - c.weights[i]
			deviance += 2 * (d*excess - c.residuals[i])
		}
	}
	return deviance
}

func (c *cells) expand(information cholesky.Band, score []float64) {
	c.accumulate(information, score, c.weights, c.residuals)
}

func (c *cells) pearson() (sum float64) {
	for i, w := range c.weights {
		if w > 0 {
			sum += c.residuals[i] * c.residuals[i] / w
		}
	}
	return sum
}

// A group is a count over the single ages at the places from ≤ i < to.
type group struct {
	from, to int
	count    float64
}

// composite is the composite link: a group's count is Poisson with mean Σ exposure·exp(α) over its ages.
type composite struct {
	groups             []group
	exposure, expected []float64 // by single age
}

func (c *composite) mean(g group) float64 { return floats.Sum(c.expected[g.from:g.to]) }

func (c *composite) moveTo(alpha []float64) (deviance float64) {
	for i, e := range c.exposure {
		c.expected[i] = e * math.Exp(alpha[i])
	}
	for _, g := range c.groups {
		deviance += poisson.Deviance(g.count, c.mean(g))
	}
	return deviance
}

func (c *composite) expand(information cholesky.Band, score []float64) {
	for _, g := range c.groups {
		mean := c.mean(g)
		for i := g.from; i < g.to && mean > 0; i++ {
			share := c.expected[i] / mean
			score[i] += share * (g.count - mean)
			floats.AddScaled(information.Row(i)[g.from:], share, c.expected[g.from:i+1])
		}
	}
}

func (c *composite) pearson() (sum float64) {
	for _, g := range c.groups {
		if mean := c.mean(g); mean > 0 {
			sum += (g.count - mean) * (g.count - mean) / mean
		}
	}
	return sum
}
