package leecarter

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

const mostSweeps = 2000

// fitPoisson maximises the likelihood by alternating Newton steps: for a and b of each age
// together, then for k of each year. No step moves a log rate by more than 1, which is enough to
// make every step an ascent.
func fitPoisson(data *predictor.Cells, start *parameters) (parameters, error) {
	p, err := startPoisson(data)
	if err != nil {
		return p, err
	}
	if start != nil {
		p = parameters{a: slices.Clone(start.a), b: slices.Clone(start.b), k: slices.Clone(start.k)}
	}
	search := newSearch(data, p)
	tolerance := search.tolerance()
	for sweep := 0; sweep < mostSweeps && !p.converged; sweep++ {
		p.converged = search.stepAges()+search.stepYears() < tolerance
	}
	return p, nil
}

// startPoisson gives every age its pooled rate and the same b.
func startPoisson(data *predictor.Cells) (parameters, error) {
	n := len(data.Ages)
	p := parameters{a: make([]float64, n), b: slices.Repeat([]float64{1 / float64(n)}, n), k: make([]float64, data.Years())}
	pooled, exposure := make([]float64, n), make([]float64, n)
	for j := range p.k {
		floats.Add(pooled, data.Year(data.Deaths, j))
		floats.Add(exposure, data.Year(data.Exposure, j))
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
			"leave such ages out with Ages, or pool the oldest with OpenAt", data.Identity, predictor.List(empty))
	}
	for j := range p.k { // 0/0 makes k NaN in a year without data
		deaths, expected := floats.Sum(data.Year(data.Deaths, j)), floats.Dot(pooled, data.Year(data.Exposure, j))
		if deaths == 0 && expected > 0 {
			return p, fmt.Errorf("leecarter: %v has no deaths at any age in %d; fit more ages, or mark the year missing",
				data.Identity, data.FirstYear+j)
		}
		p.k[j] = float64(n) * math.Log(deaths/expected)
	}
	return p, nil
}

// A search is parameters on their way to the maximum, with the deaths that they make expected.
type search struct {
	parameters
	data     *predictor.Cells
	expected []float64
	years    []int // the indices of the years with data
}

func newSearch(data *predictor.Cells, p parameters) *search {
	s := &search{parameters: p, data: data, expected: slices.Clone(data.Exposure)}
	for j, k := range p.k {
		if math.IsNaN(k) {
			continue
		}
		s.years = append(s.years, j)
		expected := data.Year(s.expected, j)
		for i := range expected {
			expected[i] *= predictor.Exp(p.logRate(i, j))
		}
	}
	return s
}

// tolerance is the gain below which a search has converged.
func (s *search) tolerance() float64 { return 1e-10 + 1e-18*floats.Sum(s.data.Deaths) }

// expStep is exp(x). Most steps of a search are so small that its series is as exact, and much faster.
func expStep(x float64) float64 {
	if x*x > 1e-5 {
		return math.Exp(x)
	}
	return 1 + x*(1+x*(1./2+x*(1./6+x*(1./24+x*(1./120)))))
}

// ageSums are one age's score (ga, gb) and information (aa, ab, bb) for a and b, given k.
type ageSums struct{ ga, gb, aa, ab, bb float64 }

// slopeInformation is the information about b once a is profiled out.
func (s ageSums) slopeInformation() float64 { return s.bb - s.ab*s.ab/s.aa }

func (s *search) sumAges() []ageSums {
	sums := make([]ageSums, len(s.a))
	for _, j := range s.years {
		k, deaths := s.k[j], s.data.Year(s.data.Deaths, j)
		for i, expected := range s.data.Year(s.expected, j) {
			sum := &sums[i]
			sum.ga += deaths[i] - expected
			sum.gb += (deaths[i] - expected) * k
			sum.aa += expected
			sum.ab += expected * k
			sum.bb += expected * k * k
		}
	}
	return sums
}

// stepAges updates a and b, and returns twice the gain in log-likelihood that Newton's method expects.
func (s *search) stepAges() (gain float64) {
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, j := range s.years {
		lowest, highest = min(lowest, s.k[j]), max(highest, s.k[j])
	}
	da, db := make([]float64, len(s.a)), make([]float64, len(s.a))
	for i, sum := range s.sumAges() {
		if information := sum.slopeInformation(); information > 1e-10*(sum.bb+sum.aa) {
			db[i] = (sum.gb - sum.ga*sum.ab/sum.aa) / information
		}
		da[i] = (sum.ga - db[i]*sum.ab) / sum.aa
		gain += da[i]*sum.ga + db[i]*sum.gb
		damping := max(1, math.Abs(da[i]+db[i]*lowest), math.Abs(da[i]+db[i]*highest))
		da[i], db[i] = da[i]/damping, db[i]/damping
	}
	floats.Add(s.a, da)
	floats.Add(s.b, db)
	for _, j := range s.years {
		k, expected := s.k[j], s.data.Year(s.expected, j)
		for i := range expected {
			expected[i] *= expStep(da[i] + db[i]*k)
		}
	}
	return gain
}

// stepYears updates k, and returns the gain as stepAges does.
func (s *search) stepYears() (gain float64) {
	steepest := floats.Norm(s.b, math.Inf(1))
	for _, j := range s.years {
		var score, information float64
		deaths, expected := s.data.Year(s.data.Deaths, j), s.data.Year(s.expected, j)
		for i, b := range s.b {
			score += (deaths[i] - expected[i]) * b
			information += expected[i] * b * b
		}
		if information == 0 {
			continue
		}
		dk := score / information
		gain += dk * score
		dk /= max(1, math.Abs(dk)*steepest)
		s.k[j] += dk
		for i, b := range s.b {
			expected[i] *= expStep(b * dk)
		}
	}
	return gain
}
