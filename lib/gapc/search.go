package gapc

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

const (
	mostSteps  = 100
	ridgeSteps = 50 // a search that finds a maximum on the ridge takes up to about 25
)

// solve finds the maximum. Where the likelihood has a ridge, it first holds the trend of γ at zero,
// and then frees it; if that runs off, it tries from a trend of 0.05 a year in each direction.
func (p *problem) solve() (predictor.Estimate, error) {
	e, err := p.start(nil)
	if err != nil {
		return e, err
	}
	if !p.ridged() {
		e, _ = p.maximise(e, p.trends, mostSteps)
		return e, p.normalise(&e)
	}
	held := p.held()
	level, _ := p.maximise(e, held, mostSteps)
	best, least := p.maximise(level, p.trends, ridgeSteps)
	for _, slope := range []float64{0.05, -0.05} {
		if best.Converged {
			break
		}
		p.runaway = min(p.runaway, least)
		gamma := slices.Clone(level.Cohort.K)
		first := slices.Index(p.cohorts, true)
		second := first + 1 + slices.Index(p.cohorts[first+1:], true)
		floats.AddScaled(gamma, slope*float64(second-first)/(p.line[second]-p.line[first]), p.line)
		if e, err = p.start(gamma); err != nil {
			return e, err
		}
		e, _ = p.maximise(e, held, 10)
		if e, deviance := p.maximise(e, p.trends, ridgeSteps); e.Converged || deviance < least {
			best, least = e, deviance
		}
	}
	return best, p.normalise(&best)
}

// held is the constraints that also keep the trend of γ as it is.
func (p *problem) held() [][]float64 { return append(slices.Clip(p.trends), p.line) }

var errUndetermined = errors.New("the data do not determine all its parameters; give more ages and consecutive years, or fit fewer terms")

// start fits the observed η by weighted least squares. With estimated loadings it takes γ as given, by
// default zero, and those loadings from the singular vectors of what the other terms leave.
func (p *problem) start(gamma []float64) (predictor.Estimate, error) {
	n := len(p.data.Ages)
	etas, weights := p.observed()
	zero := p.zero()
	if p.estimated == 0 {
		return p.leastSquares(&zero, etas, weights)
	}
	if gamma != nil {
		zero.Cohort.K = gamma
		for cell, weight := range weights {
			if weight > 0 {
				etas[cell] -= p.cohort[cell%n] * gamma[cohortOf(cell, n)]
			}
		}
	}
	linear := *p
	linear.design, linear.cohorts, linear.system = &design{logit: p.logit, static: p.static, known: p.known}, nil, nil
	e, err := linear.leastSquares(&predictor.Estimate{A: zero.A, Period: zero.Period[:len(p.known)]}, etas, weights)
	if err != nil {
		return e, err
	}
	scale := make([]float64, n) // so that an age with few deaths does not take a term for itself
	for cell, weight := range weights {
		scale[cell%n] += weight
	}
	for i := range scale {
		scale[i] = math.Sqrt(scale[i])
	}
	rest := make(predictor.Curves, p.data.Years())
	for _, j := range p.years {
		rest[j] = make([]float64, n)
		predict(rest[j], &e, j)
		for i, fitted := range rest[j] {
			if rest[j][i] = 0; weights[j*n+i] > 0 {
				rest[j][i] = (etas[j*n+i] - fitted) * scale[i]
			}
		}
	}
	terms, err := rest.Components(p.estimated)
	if err != nil || len(terms) < p.estimated {
		return e, errUndetermined
	}
	zero.A = e.A
	copy(zero.Period, e.Period)
	for u, t := range terms {
		floats.Div(t.B, scale)
		length := floats.Norm(t.B, 2)
		floats.ScaleTo(zero.Period[len(p.known)+u].B, 1/length, t.B)
		floats.ScaleTo(zero.Period[len(p.known)+u].K, length, t.K)
	}
	return zero, nil
}

// zero is the estimate with all parameters 0, or NaN where they have no data.
func (p *problem) zero() predictor.Estimate {
	n := len(p.data.Ages)
	var a, gamma []float64
	if p.static {
		a = make([]float64, n)
	}
	b, k := slices.Clone(p.known), make([][]float64, len(p.known)+p.estimated)
	for range p.estimated {
		b = append(b, make([]float64, n))
	}
	for t := range k {
		k[t] = slices.Repeat([]float64{math.NaN()}, p.data.Years())
		for _, j := range p.years {
			k[t][j] = 0
		}
	}
	for c, fitted := range p.cohorts {
		if gamma = append(gamma, 0); !fitted {
			gamma[c] = math.NaN()
		}
	}
	return p.estimate(a, b, k, gamma)
}

// leastSquares fits a linear model, which takes one step from zero.
func (p *problem) leastSquares(zero *predictor.Estimate, etas, weights []float64) (predictor.Estimate, error) {
	copy(p.weight, weights)
	floats.MulTo(p.excess, weights, etas)
	e, _, ok := p.step(zero, p.trends, 0)
	if !ok || p.system.singular() {
		return e, errUndetermined
	}
	return e, nil
}

// maximise takes Newton steps, damped as by Levenberg and Marquardt wherever a full one would not
// lower the deviance. It has converged when an undamped step is negligible.
func (p *problem) maximise(e predictor.Estimate, trends [][]float64, steps int) (_ predictor.Estimate, deviance float64) {
	rounding := 1e-9 + 1e-14*floats.Sum(p.data.Deaths)
	e, deviance = clone(&e), p.evaluate(&e)
	e.Converged = false
	for damping := 0.0; steps > 0 && damping < 1e10; {
		next, gain, ok := p.step(&e, trends, damping)
		if ok && damping == 0 && gain < 1e-5+rounding && moved(&e, &next) < 1e-3 {
			next.Converged = true
			return next, deviance - gain
		}
		if ok {
			steps--
			after := p.evaluate(&next)
			if after > deviance && p.ridged() && len(trends) == len(p.trends) {
				// The ridge curves, so a long step along it falls off. One across it climbs back on.
				if back, _, ok := p.step(&next, p.held(), 1e-6); ok {
					next, after = back, p.evaluate(&back)
				}
			}
			if after <= deviance+rounding {
				if damping /= 10; damping < 1e-9 || gain < 1e-5 {
					damping = 0
				}
				e, deviance = next, after
				continue
			}
			p.evaluate(&e)
		}
		damping = max(10*damping, 1e-7)
	}
	return e, deviance
}

// normalise imposes the constraints that [Structure] describes on the period terms.
func (p *problem) normalise(e *predictor.Estimate) error {
	known, estimated := e.Period[:len(p.known)], e.Period[len(p.known):]
	for _, t := range estimated {
		// Back-substitution through the Gram-Schmidt basis hands each known loading its part of t.B.
		basis := orthonormal(p.known)
		for u := len(known) - 1; u >= 0; u-- {
			part := floats.Dot(t.B, basis[u]) / floats.Dot(known[u].B, basis[u])
			floats.AddScaled(t.B, -part, known[u].B)
			floats.AddScaled(known[u].K, part, t.K)
		}
	}
	for _, t := range e.Period {
		if p.static {
			t.Centre(e.A)
		}
	}
	if len(estimated) > 1 {
		sum := make(predictor.Curves, p.data.Years())
		for _, j := range p.years {
			sum[j] = make([]float64, len(p.data.Ages))
			predict(sum[j], &predictor.Estimate{Period: estimated}, j)
		}
		terms, err := sum.Components(len(estimated))
		if err != nil {
			return err
		}
		for u, t := range terms {
			estimated[u].B, estimated[u].K = t.B, t.K
		}
	}
	for _, t := range estimated {
		if !t.SumToOne() { // as when One is among the loadings
			length := math.Copysign(floats.Norm(t.B, 2), t.B[0])
			floats.Scale(1/length, t.B)
			floats.Scale(length, t.K)
		}
	}
	return nil
}
