package leecarter

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fitPoisson maximises the likelihood by alternating Newton steps: for a and b of each age
// together, then for k of each year. No step moves a log rate by more than 1, which is enough to
// make every step an ascent.
func fitPoisson(data *cells, start *parameters) (parameters, error) {
	p, err := startPoisson(data)
	if err != nil {
		return p, err
	}
	if start != nil {
		p = parameters{a: slices.Clone(start.a), b: slices.Clone(start.b), k: slices.Clone(start.k)}
	}
	const mostSweeps = 2000
	tolerance := 1e-10 + 1e-18*floats.Sum(data.deaths)
	sums := make([]ageSums, len(p.a))
	for sweep := 0; sweep < mostSweeps && !p.converged; sweep++ {
		p.converged = stepAges(data, p, sums)+stepYears(data, p) < tolerance
	}
	return p, nil
}

// startPoisson gives every age its pooled rate and the same b.
func startPoisson(data *cells) (parameters, error) {
	n := len(data.Ages)
	p := parameters{a: make([]float64, n), b: slices.Repeat([]float64{1 / float64(n)}, n), k: make([]float64, data.years())}
	pooled, exposure := make([]float64, n), make([]float64, n)
	for j := range p.k {
		floats.Add(pooled, data.year(data.deaths, j))
		floats.Add(exposure, data.year(data.exposure, j))
	}
	var empty []int
	for i, age := range data.Ages {
		if pooled[i] == 0 {
			empty = append(empty, age)
		}
		pooled[i] /= exposure[i]
		p.a[i] = math.Log(pooled[i])
	}
	if empty != nil {
		return p, fmt.Errorf("leecarter: %v has no deaths in any year at age %s; "+
			"leave such ages out with Ages, or pool the oldest with OpenAt", data.Identity, list(empty))
	}
	for j := range p.k { // 0/0 makes k NaN in a year without data
		deaths, expected := floats.Sum(data.year(data.deaths, j)), floats.Dot(pooled, data.year(data.exposure, j))
		if deaths == 0 && expected > 0 {
			return p, fmt.Errorf("leecarter: %v has no deaths at any age in %d; fit more ages, or mark the year missing",
				data.Identity, data.FirstYear+j)
		}
		p.k[j] = float64(n) * math.Log(deaths/expected)
	}
	return p, nil
}

// ageSums are one age's score (ga, gb) and information (aa, ab, bb) for a and b, given k.
type ageSums struct{ ga, gb, aa, ab, bb float64 }

func sumAges(data *cells, p parameters, sums []ageSums) {
	clear(sums)
	for j, k := range p.k {
		deaths := data.year(data.deaths, j)
		for i, exposure := range data.year(data.exposure, j) {
			if exposure > 0 {
				expected, s := exposure*math.Exp(p.a[i]+p.b[i]*k), &sums[i]
				s.ga += deaths[i] - expected
				s.gb += (deaths[i] - expected) * k
				s.aa += expected
				s.ab += expected * k
				s.bb += expected * k * k
			}
		}
	}
}

// slopeInformation is the information about b once a is profiled out.
func (s ageSums) slopeInformation() float64 { return s.bb - s.ab*s.ab/s.aa }

// stepAges updates a and b, and returns twice the gain in log-likelihood that Newton's method expects.
func stepAges(data *cells, p parameters, sums []ageSums) (gain float64) {
	sumAges(data, p, sums)
	known := slices.DeleteFunc(slices.Clone(p.k), math.IsNaN)
	lowest, highest := slices.Min(known), slices.Max(known)
	for i, s := range sums {
		db := 0.0
		if information := s.slopeInformation(); information > 1e-10*(s.bb+s.aa) {
			db = (s.gb - s.ga*s.ab/s.aa) / information
		}
		da := (s.ga - db*s.ab) / s.aa
		gain += da*s.ga + db*s.gb
		damping := max(1, math.Abs(da+db*lowest), math.Abs(da+db*highest))
		p.a[i] += da / damping
		p.b[i] += db / damping
	}
	return gain
}

// stepYears updates k, and returns the gain as stepAges does.
func stepYears(data *cells, p parameters) (gain float64) {
	for j, k := range p.k {
		var score, information, steepest float64
		deaths := data.year(data.deaths, j)
		for i, exposure := range data.year(data.exposure, j) {
			if exposure > 0 {
				b := p.b[i]
				expected := exposure * math.Exp(p.a[i]+b*k)
				score += (deaths[i] - expected) * b
				information += expected * b * b
				if b*b > steepest {
					steepest = b * b
				}
			}
		}
		if information > 0 {
			dk := score / information
			gain += dk * score
			p.k[j] += dk / max(1, math.Abs(dk)*math.Sqrt(steepest))
		}
	}
	return gain
}

// unitDeviance is one cell's part of the Poisson deviance, 2·expected where there are no deaths.
func unitDeviance(deaths, expected float64) float64 {
	if deaths == 0 {
		return 2 * expected
	}
	return max(0, 2*(deaths*math.Log(deaths/expected)-(deaths-expected)))
}

// devianceResidual is the signed root of unitDeviance.
func devianceResidual(deaths, expected float64) float64 {
	return math.Copysign(math.Sqrt(unitDeviance(deaths, expected)), deaths-expected)
}
