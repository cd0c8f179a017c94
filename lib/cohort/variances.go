package cohort

import "math"

// variances are τ², of each log rate beyond its sampling error, and σ², of the age effects.
type variances struct{ tau2, sigma2 float64 }

// weight is a cell's credibility: the inverse of its variance (Fay and Herriot 1979).
func (v variances) weight(c cell) float64 { return 1 / (v.tau2 + c.sampling) }

// An estimate is a set of modal lines with the variances that are likeliest given them.
type estimate struct {
	variances
	mode      []line
	converged bool
}

// alternate takes turns between the modal lines given the variances and the variances given the lines,
// until these settle. Its last call of mode is with the variances that it returns.
func alternate(d *data, o Options, mode func(variances) ([]line, error)) (e estimate, err error) {
	next := variances{0.003, 0.003}
	if o.NoAgeEffects {
		next.sigma2 = 0
	}
	for round := 0; round < 200 && !e.converged; round++ {
		e.variances = next
		if e.mode, err = mode(next); err != nil {
			return e, err
		}
		for range 3 {
			before := next
			if next = next.improve(d, e.mode, o); next.near(before) {
				break
			}
		}
		e.converged = next.near(e.variances)
	}
	return e, nil
}

func (v variances) near(other variances) bool {
	const relative, absolute = 1e-4, 1e-10
	return math.Abs(v.tau2-other.tau2) <= relative*v.tau2+absolute &&
		math.Abs(v.sigma2-other.sigma2) <= relative*v.sigma2+absolute
}

// byAge sums the weights w, and w times the residuals about the bare lines, at each age.
func (v variances) byAge(d *data, lines []line) (weights, residuals []float64) {
	weights, residuals = make([]float64, d.ages()), make([]float64, d.ages())
	for j, cells := range d.cells {
		for _, c := range cells {
			w := v.weight(c)
			weights[c.t] += w
			residuals[c.t] += w * (c.y - lines[j].at(float64(c.t)))
		}
	}
	return weights, residuals
}

// logLik is the log-likelihood of the lines with the age effects integrated out, less its term in 2π.
// With f the residuals about the bare lines, and W = Σw and u = Σw·f at each age, it is
//
//	−½·[ Σ(w·f² − ln w) + Σ(ln(1 + σ²W) − σ²u²/(1 + σ²W)) ].
func (e estimate) logLik(d *data) float64 {
	var deviance float64
	for j, cells := range d.cells {
		for _, c := range cells {
			w, f := e.weight(c), c.y-e.mode[j].at(float64(c.t))
			deviance += w*f*f - math.Log(w)
		}
	}
	weights, residuals := e.byAge(d, e.mode)
	for t, u := range residuals {
		deviance += math.Log1p(e.sigma2*weights[t]) - e.sigma2*u*u/(1+e.sigma2*weights[t])
	}
	return -deviance / 2
}

// improve takes a scoring step in each variance towards the maximum of logLik.
func (v variances) improve(d *data, lines []line, o Options) variances {
	var tau, sigma scoring
	weights, residuals := v.byAge(d, lines)
	effects, doubts := make([]float64, len(weights)), make([]float64, len(weights)) // g's mean and variance
	for t, w := range weights {
		shrink := 1 / (1 + v.sigma2*w)
		doubts[t], effects[t] = v.sigma2*shrink, v.sigma2*shrink*residuals[t]
		if w > 0 {
			sigma.add(w*shrink, residuals[t]*residuals[t]/(w*w))
		}
	}
	for j, cells := range d.cells {
		for _, c := range cells {
			r := c.y - lines[j].at(float64(c.t)) - effects[c.t]
			tau.add(v.weight(c), r*r+doubts[c.t])
		}
	}
	if v.tau2 = tau.step(v.tau2); !o.NoAgeEffects {
		v.sigma2 = sigma.step(v.sigma2)
	}
	return v
}

// scoring holds twice the score, and twice the expected and the average information, of a variance
// that is part of the variances of some normal errors.
type scoring struct{ score, expected, average float64 }

func (s *scoring) add(precision, square float64) {
	s.score += precision * (precision*square - 1)
	s.expected += precision * precision
	s.average += precision * precision * precision * square
}

// step divides by the larger information, since with either alone it can overshoot.
func (s *scoring) step(variance float64) float64 {
	return max(0, variance+s.score/max(s.expected, s.average))
}
