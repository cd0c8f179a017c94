package cohort

import "math"

// Criteria compare unweighted least-squares lines through each cohort's log rates, as the paper's
// Table 2 does. With n cells, LogLik is −n/2·ln(SSE/n), the Gaussian log-likelihood less a constant.
// C cohorts count as 2C + 2 parameters, or C + 3 with one slope. The lower AIC or BIC is preferred.
type Criteria struct {
	LogLik, AIC, BIC float64
}

func criteria(d *data) (variable, constant Criteria) {
	var n, total, explained, pooledTT, pooledTY float64
	for _, cells := range d.cells {
		n += float64(len(cells))
		if len(cells) < 2 {
			continue
		}
		var m moments
		for _, c := range cells {
			m.add(c.t, c.y, 1)
		}
		tt, ty := m.centred()
		total += spread(cells)
		explained += ty * ty / tt
		pooledTT, pooledTY = pooledTT+tt, pooledTY+ty
	}
	score := func(sse float64, parameters int) Criteria {
		deviance, k := n*math.Log(sse/n), float64(parameters)
		return Criteria{-deviance / 2, deviance + 2*k, deviance + k*math.Log(n)}
	}
	return score(total-explained, 2*len(d.cells)+2), score(total-pooledTY*pooledTY/pooledTT, len(d.cells)+3)
}

// spread is the sum of squares of a cohort's log rates about their mean.
func spread(cells []cell) float64 {
	var mean, sum float64
	for _, c := range cells {
		mean += c.y / float64(len(cells))
	}
	for _, c := range cells {
		sum += (c.y - mean) * (c.y - mean)
	}
	return sum
}

// goodness is R² and the root mean squared error of a cohort's log rates about a line.
func goodness(cells []cell, l line) (r2, rmse float64) {
	if len(cells) < 3 {
		return math.NaN(), math.NaN()
	}
	var sse float64
	for _, c := range cells {
		r := c.y - l.at(float64(c.t))
		sse += r * r
	}
	return 1 - sse/spread(cells), math.Sqrt(sse / float64(len(cells)))
}
