package smooth

import (
	"math"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/infer"
)

// mode is the modal age at death in a year's row, where the first age is given. With s the spline of the
// log rates, the density of deaths peaks where s′ = exp(s); of several peaks from age 10 on, it is the highest.
// Half a year is added, since a rate belongs to the middle of its age.
func (p *problem) mode(year row, firstAge int, dispersion, level float64) infer.Estimate {
	const step, h = 0.25, 1e-4
	if p.age.spline.Intervals < 1 {
		return infer.Wald(math.NaN(), math.NaN(), level)
	}
	s := func(x float64) float64 { return p.value(p.age.at(x), year, p.alpha) }
	rise := func(x float64) float64 { return (s(x+h)-s(x-h))/(2*h) - math.Exp(s(x)) } // of the log density
	x := float64(max(10-firstAge, 0))
	top, highest, hazard := math.NaN(), math.Inf(-1), 0.0
	for before := rise(x); x < float64(len(p.age.rows)-1); x += step {
		after := rise(x + step)
		if density := s(x) - hazard; before > 0 && after <= 0 && density > highest {
			top, highest = numeric.Root(rise, x, x+step, before, after, 1e-8), density
		}
		before, hazard = after, hazard+step*math.Exp(s(x+step/2))
	}
	if math.IsNaN(top) {
		return infer.Wald(top, top, level)
	}
	// By the delta method the top moves with α as the rise does, over the rise's slope in age.
	gradient, slopes, rate := p.age.at(top), p.age.spline.Slopes(top), math.Exp(s(top))
	for i, v := range gradient.values {
		gradient.values[i] = slopes.Values[i] - rate*v
	}
	bend := (rise(top+100*h) - rise(top-100*h)) / (200 * h)
	se := math.Sqrt(dispersion) * p.deviation(gradient, year, p.covariance) / math.Abs(bend)
	return infer.Wald(float64(firstAge)+top+0.5, se, level)
}
