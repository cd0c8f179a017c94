package law

import (
	"math"

	"github.com/lexis/lexis/internal/numeric"
)

// FromHazard is the law with a hazard of your own, a function of the years x since the origin.
// Survival comes from adaptive quadrature.
func FromHazard(origin float64, hazard func(x float64) float64) Distribution {
	return from(integrated{origin, hazard}, origin)
}

type integrated struct {
	origin float64
	hazard func(x float64) float64
}

func (l integrated) Hazard(age float64) float64 { return l.hazard(age - l.origin) }

func (l integrated) LogSurvival(age float64) float64 {
	// Doubling panels stop once nobody is left, before a formula such as exp(bx)/(1 + exp(bx)) overflows.
	const nobody = 1e4
	x := age - l.origin
	sum := numeric.Integrate(l.hazard, 0, min(x, 32))
	for t := 32.0; t < x && !math.IsInf(2*t, 1); t *= 2 {
		part := numeric.Integrate(l.hazard, t, min(x, 2*t))
		if sum > nobody || (sum > 50 && math.IsNaN(part)) {
			return math.Inf(-1)
		}
		sum += part
	}
	return -sum
}

func (l integrated) after(age float64) Law {
	return integrated{0, func(t float64) float64 { return l.hazard(age - l.origin + t) }}
}
