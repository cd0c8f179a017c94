package smooth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/internal/cholesky"
)

// penalties are λ across ages and across years.
type penalties [2]float64

// A problem is to minimise deviance + αᵀPα, where P sums λΔᵀΔ over the axes. It holds the last solution,
// from which the next one starts.
type problem struct {
	tensor
	data         likelihood
	observations int

	squares     [2]cholesky.Band // ΔᵀΔ for each axis
	eigenvalues [2][]float64     // of those, once REML has needed them

	alpha                   []float64
	deviance, roughness     float64 // the second is αᵀPα
	information, covariance cholesky.Band
	dimension, logDet       float64 // trace((F + P)⁻¹F) and ln det(F + P)
}

func newProblem(t tensor, data likelihood, observations, width int, start []float64) *problem {
	band := func() cholesky.Band { return cholesky.NewBand(t.size(), width) }
	p := &problem{tensor: t, data: data, observations: observations, alpha: start,
		squares: [2]cholesky.Band{band(), band()}, information: band(), covariance: band()}
	t.differences(func(across int, age, year row) {
		t.terms(age, year, func(i int, u float64) {
			t.terms(age, year, func(j int, v float64) {
				if j <= i {
					p.squares[across].Row(i)[j] += u * v
				}
			})
		})
	})
	p.deviance = data.moveTo(start)
	return p
}

// penalise returns αᵀPα and writes −Pα. Taking the differences first keeps both accurate for a large λ.
func (p *problem) penalise(pull, alpha []float64, lambda penalties) (roughness float64) {
	clear(pull)
	p.differences(func(across int, age, year row) {
		d := p.value(age, year, alpha)
		roughness += lambda[across] * d * d
		p.terms(age, year, func(i int, u float64) { pull[i] -= lambda[across] * d * u })
	})
	return roughness
}

// solve takes Fisher-scoring steps, halved until they gain, and reports whether one came to be shorter
// than the tolerance. If not, the coefficients stay as they were.
func (p *problem) solve(lambda penalties, tolerance float64) bool {
	const mostSteps, longest = 300, 3
	n := len(p.alpha)
	alpha, trial, score, step := slices.Clone(p.alpha), make([]float64, n), make([]float64, n), make([]float64, n)
	p.roughness = p.penalise(score, alpha, lambda)
	for range mostSteps {
		clear(p.information.Data)
		p.data.expand(p.information, score)
		floats.AddScaledTo(p.covariance.Data, p.information.Data, lambda[0], p.squares[0].Data)
		floats.AddScaled(p.covariance.Data, lambda[1], p.squares[1].Data)
		if !p.covariance.Factor() {
			break
		}
		copy(step, score)
		p.covariance.Solve(step)
		length, gain, before := floats.Norm(step, math.Inf(1)), floats.Dot(step, score), p.deviance+p.roughness
		done := length < tolerance || gain < 100*tolerance*tolerance
		for t := min(1, longest/length); ; t /= 2 {
			floats.AddScaledTo(trial, alpha, t, step)
			p.deviance, p.roughness = p.data.moveTo(trial), p.penalise(score, trial, lambda)
			if done || p.deviance+p.roughness <= before+1e-7*(1+before) || !(t > 1e-8) {
				break
			}
		}
		if alpha, trial = trial, alpha; done {
			p.alpha, p.logDet = alpha, p.covariance.LogDet()
			p.covariance.Invert()
			p.dimension = p.covariance.Trace(p.information)
			return true
		}
	}
	p.deviance = p.data.moveTo(p.alpha)
	return false
}

// criterion scores the last solution, for deaths whose variance is dispersion times their mean.
func (p *problem) criterion(c Criterion, lambda penalties, dispersion float64) float64 {
	switch c {
	case AIC:
		return p.deviance/dispersion + 2*p.dimension
	case REML:
		return (p.deviance+p.roughness)/dispersion + p.logDet - p.logDetPenalty(lambda)
	default:
		return p.deviance/dispersion + math.Log(float64(p.observations))*p.dimension
	}
}

// logDetPenalty sums the logarithms of P's positive eigenvalues, each of which adds one from either axis.
func (p *problem) logDetPenalty(lambda penalties) (sum float64) {
	if p.eigenvalues[0] == nil {
		p.eigenvalues = [2][]float64{p.age.eigenvalues(), p.year.eigenvalues()}
	}
	for _, a := range p.eigenvalues[0] {
		for _, b := range p.eigenvalues[1] {
			if a > 0 || b > 0 {
				sum += math.Log(lambda[0]*max(a, 0) + lambda[1]*max(b, 0))
			}
		}
	}
	return sum
}

// dispersion is Pearson's χ² over the degrees of freedom that are left, NaN if there is less than one.
func (p *problem) dispersion() float64 {
	if left := float64(p.observations) - p.dimension; left >= 1 {
		return p.data.pearson() / left
	}
	return math.NaN()
}
