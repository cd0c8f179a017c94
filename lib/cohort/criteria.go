package cohort

import "math"

// Criteria judge the lines at the posterior mode, as the paper's Table 2 does. LogLik is the Gaussian
// log-likelihood of the log rates with the age effects integrated out, less its term in 2π. C cohorts
// count as 2C + 2 parameters, or C + 3 with one slope. The lower AIC or BIC is preferred.
type Criteria struct {
	LogLik, AIC, BIC float64
}

func (e estimate) criteria(d *data, parameters int) Criteria {
	cells := 0
	for _, c := range d.cells {
		cells += len(c)
	}
	logLik, k := e.logLik(d), float64(parameters)
	return Criteria{logLik, 2*k - 2*logLik, k*math.Log(float64(cells)) - 2*logLik}
}

// constantSlope fits the model with one δ for all cohorts, under the same prior with no change in δ.
// δ is then the last of the shared parameters.
func constantSlope(d *data, prior *Prior, o Options) (estimate, error) {
	ages := d.ages()
	shared := ages + 1
	s := newBordered(len(d.cells), 3, shared)
	equations := prior.equations()
	return alternate(d, o, func(v variances) ([]line, error) {
		s.reset()
		sigma := math.Sqrt(v.sigma2)
		for j, cells := range d.cells {
			var m moments
			for _, c := range cells {
				w := v.weight(c)
				m.add(c.t, c.y, w)
				s.x[j*shared+c.t] = sigma * w
				s.d[c.t*shared+c.t] += v.sigma2 * w
				s.d[c.t*shared+ages] += sigma * w * float64(c.t)
				s.c[c.t] += sigma * w * c.y
			}
			s.q[3*j], s.b[j], s.x[j*shared+ages] = m.w, m.wy, m.wt
			s.d[ages*shared+ages] += m.wtt
			s.c[ages] += m.wty
		}
		for t := range ages {
			s.d[t*shared+t]++
		}
		for start := range len(s.b) - 2 {
			for _, row := range equations {
				s.addEquation(start, []float64{row[0], row[2], row[4]}, row[band])
			}
		}
		if err := s.solve(); err != nil {
			return nil, err
		}
		lines := make([]line, len(d.cells))
		for j, level := range s.theta {
			lines[j] = line{level, s.shared[ages]}
		}
		return lines, nil
	})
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
