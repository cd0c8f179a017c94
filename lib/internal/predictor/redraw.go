package predictor

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Refit estimates a model from data redrawn with rng: from its residuals, if it is given them, and
// otherwise from Poisson deaths.
type Refit func(rng *rand.Rand, residuals []float64) (Estimate, error)

// Redraw copies the cells with other deaths. Without residuals these are Poisson about the observed
// ones. With them, a cell's deaths have a Poisson deviance residual, picked at random, from its rate
// in fitted.
func (c *Cells) Redraw(rng *rand.Rand, fitted, residuals []float64) *Cells {
	data := c.Clone()
	for cell, observed := range c.Rates {
		switch {
		case math.IsNaN(observed):
			continue
		case residuals != nil:
			data.Deaths[cell] = deathsWithResidual(residuals[rng.IntN(len(residuals))], c.Exposure[cell]*fitted[cell])
		case observed > 0:
			data.Deaths[cell] = distuv.Poisson{Lambda: c.Deaths[cell], Src: rng}.Rand()
		}
		data.Rates[cell] = data.Deaths[cell] / c.Exposure[cell]
	}
	return data
}

// deathsWithResidual inverts poisson.Residual. It is 0 for a residual too negative to attain.
func deathsWithResidual(residual, expected float64) float64 {
	if residual <= -math.Sqrt(2*expected) {
		return 0
	}
	// Solve u·ln u − u + 1 = z²/2 for u = deaths/expected, starting from its series in z.
	z := residual / math.Sqrt(expected)
	u := max(1+z+z*z/6, 1e-9)
	for step := 0; step < 50 && math.Abs(z) > 1e-3; step++ {
		log := math.Log(u)
		change := (u*log - u + 1 - z*z/2) / log
		if u = max(u-change, u/10); math.Abs(change) < 1e-8*u {
			break
		}
	}
	return u * expected
}
