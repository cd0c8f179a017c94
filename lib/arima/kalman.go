package arima

import (
	"math"
	"slices"
)

const (
	mostLags  = 5
	mostState = mostLags + 1 + 2
)

// A state is Harvey's r values for the ARMA part, the first being this year's w, followed by last
// year's value and, for d = 2, its difference.
type (
	state      [mostState]float64
	covariance [mostState]state
)

// A process is a model without its drift, in state-space form, with shocks of variance 1.
type process struct {
	r, d       int
	phi, shock state
}

func (m *Model) process() *process {
	p := &process{r: min(max(len(m.Phi), len(m.Theta)+1), mostLags+1), d: min(max(m.D, 0), 2), shock: state{1}}
	copy(p.phi[:p.r], m.Phi)
	copy(p.shock[1:p.r], m.Theta)
	return p
}

// value is the series in a state.
func (p *process) value(s *state) float64 {
	v := s[0]
	for _, level := range s[p.r : p.r+p.d] {
		v += level
	}
	return v
}

// advance moves a state on a year without a shock.
func (p *process) advance(s *state) {
	w := s[0]
	for i, sum := p.r+p.d-1, w; i >= p.r; i-- {
		sum += s[i]
		s[i] = sum
	}
	for i := range p.r - 1 {
		s[i] = p.phi[i]*w + s[i+1]
	}
	s[p.r-1] = p.phi[p.r-1] * w
}

// spread moves a state's covariance on a year: T·P·Tᵀ + R·Rᵀ.
func (p *process) spread(c *covariance) {
	n := p.r + p.d
	for i := range n {
		p.advance(&c[i])
	}
	for i := range n {
		for j := range i {
			c[i][j], c[j][i] = c[j][i], c[i][j]
		}
	}
	for i := range n {
		p.advance(&c[i])
		for j := range p.r {
			c[i][j] += p.shock[i] * p.shock[j]
		}
	}
}

// stationary is the covariance ΣTʲ·R·Rᵀ·Tʲᵀ of the ARMA part, summed by doubling the number of terms.
func (p *process) stationary() (c covariance) {
	var power covariance
	for i := range p.r {
		for j := range p.r {
			c[i][j] = p.shock[i] * p.shock[j]
		}
		if power[i][0] = p.phi[i]; i+1 < p.r {
			power[i][i+1] = 1
		}
	}
	for size, round := 1.0, 0; size > 1e-16 && round < 60; round++ {
		var left, square covariance
		for i := range p.r {
			for k, v := range power[i][:p.r] {
				for j := range p.r {
					left[i][j] += v * c[k][j]
					square[i][j] += v * power[k][j]
				}
			}
		}
		size = 0
		for i := range p.r {
			for j := range p.r {
				for k, v := range power[j][:p.r] {
					c[i][j] += left[i][k] * v
				}
				size += square[i][j] * square[i][j]
			}
		}
		power = square
	}
	return c
}

// filtered is what the Kalman filter leaves. It runs over the series y and over the regressor x of the
// drift together, so that the drift follows by generalised least squares.
type filtered struct {
	y, x           state // expected in the year after the last
	covariance     covariance
	year           int     // of that year, from the first used
	yy, xy, xx     float64 // the sums of products of standardised innovations
	logDeterminant float64
	count          int
}

// regressor is the series whose d-th differences are 1.
func (p *process) regressor(year int) float64 {
	t := float64(year)
	return [...]float64{1, t, t * (t - 1) / 2}[p.d]
}

// filter takes the first d consecutive values as given, and the ARMA part as stationary.
func (p *process) filter(values []float64) filtered {
	for len(values) >= p.d && slices.ContainsFunc(values[:p.d], math.IsNaN) {
		values = values[1:]
	}
	f, n := filtered{covariance: p.stationary(), year: len(values)}, p.r+p.d
	if len(values) < p.d {
		f.y[0] = math.NaN()
		return f
	}
	if p.d > 0 {
		f.y[p.r] = values[p.d-1]
	}
	if p.d > 1 {
		f.y[p.r+1] = values[1] - values[0]
	}
	var gain state
	variance, settled := 0.0, false // once the past is known exactly, the covariance stops changing
	for t := p.d; t < len(values); t++ {
		if math.IsNaN(values[t]) {
			settled = false
		} else {
			if !settled {
				for i := range n {
					gain[i] = p.value(&f.covariance[i])
				}
				variance = p.value(&gain)
				f.logDeterminant += math.Log(variance)
				left := 0.0
				for i := range n {
					for j, share := 0, gain[i]/variance; j < n; j++ {
						f.covariance[i][j] -= share * gain[j]
					}
					left += math.Abs(f.covariance[i][i])
				}
				if settled = left < 1e-13 && variance < 1+1e-13; settled {
					p.spread(&f.covariance)
				}
			}
			y, x, weight := values[t]-p.value(&f.y), p.regressor(t)-p.value(&f.x), 1/variance
			f.yy, f.xy, f.xx, f.count = f.yy+y*y*weight, f.xy+x*y*weight, f.xx+x*x*weight, f.count+1
			for i := range n {
				f.y[i] += gain[i] * y * weight
				f.x[i] += gain[i] * x * weight
			}
		}
		p.advance(&f.y)
		p.advance(&f.x)
		if !settled {
			p.spread(&f.covariance)
		}
	}
	return f
}
