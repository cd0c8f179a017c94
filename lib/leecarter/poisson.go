package leecarter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/internal/predictor"
)

const mostSweeps = 2000

// fitPoisson maximises the likelihood by alternating Newton steps: for a and b of each age
// together, then for k of each year. No step moves a log rate by more than 1, which is enough to
// make every step an ascent. The search begins at start, or without one from the log rates.
func fitPoisson(data *predictor.Cells, start *parameters) (parameters, error) {
	p, err := startPoisson(data)
	if err != nil {
		return p, err
	}
	if start != nil {
		p = parameters{a: slices.Clone(start.a), b: slices.Clone(start.b), k: slices.Clone(start.k)}
	} else {
		p.logs, p.expected = logRates(data), make([]float64, len(data.Rates))
		approach(data, p)
	}
	s := newSearch(data, p)
	tolerance, before := s.tolerance(), math.Inf(1)
	for sweep := 0; sweep < mostSweeps && !s.converged; sweep++ {
		gain := s.stepAges() + s.stepYears()
		ratio := math.Sqrt(gain / before)
		s.converged = gain < tolerance || gain < 100*tolerance && sweep > 0 && gain*ratio*ratio < tolerance // the next would be
		// Alternation shrinks the error by a steady ratio. Once that is known, overshooting each step
		// as in successive over-relaxation (Young 1954) about halves the sweeps that are left.
		if sweep == 1 && ratio < 1 {
			s.overshoot = min(2/(1+math.Sqrt(1-ratio)), 1.5)
		}
		before = gain
	}
	return s.parameters, nil
}

// logRates is NaN in a cell without deaths.
func logRates(data *predictor.Cells) []float64 {
	logs := make([]float64, len(data.Rates))
	for cell, m := range data.Rates {
		if logs[cell] = math.NaN(); m > 0 {
			logs[cell] = math.Log(m)
		}
	}
	return logs
}

// A search is parameters on their way to the maximum, which keeps their expected deaths up to date.
type search struct {
	parameters
	data      *predictor.Cells
	years     []int // the indices of the years with data
	overshoot float64
	sums      ageSums
	change    []float64 // room for one year's changes in the log rates

	da, db  []float64 // a small step of a and b that the expected deaths do not yet show
	pending float64   // the most that it moves a log rate
}

func newSearch(data *predictor.Cells, p parameters) *search {
	n := len(p.a)
	s := &search{parameters: p, data: data, years: data.Observed(), overshoot: 1, sums: newAgeSums(n),
		change: make([]float64, n), da: make([]float64, n), db: make([]float64, n)}
	if s.expected == nil {
		s.expected = make([]float64, len(data.Exposure))
	}
	for _, j := range s.years {
		floats.AddScaledTo(s.change, p.a, p.k[j], p.b)
		from := data.Exposure
		if p.logs != nil && !floats.HasNaN(data.Year(p.logs, j)) { // from the deaths it is a small step
			from = data.Deaths
			floats.Sub(s.change, data.Year(p.logs, j))
		}
		copy(data.Year(s.expected, j), data.Year(from, j))
		grow(data.Year(s.expected, j), s.change, math.Inf(1))
	}
	return s
}

// tolerance is the gain below which a search has converged.
func (s *search) tolerance() float64 { return 1e-10 + 1e-18*floats.Sum(s.data.Deaths) }

// stride is the multiple to take of a Newton step that would move a log rate by at most size.
func (s *search) stride(size float64) float64 {
	if size < 0.1 {
		return s.overshoot
	}
	return 1 / max(1, size)
}

// stepAges updates a and b, and returns twice the gain in log-likelihood that Newton's method expects.
func (s *search) stepAges() (gain float64) {
	lowest, highest, sums := math.Inf(1), math.Inf(-1), s.sums
	sums.clear()
	for _, j := range s.years {
		lowest, highest = min(lowest, s.k[j]), max(highest, s.k[j])
		sums.add(s.k[j], s.data.Year(s.data.Deaths, j), s.data.Year(s.expected, j))
	}
	da, db, bound := s.da, s.db, 0.0
	for i := range s.a {
		ga, gb := sums.ya[i]-sums.aa[i], sums.yb[i]-sums.ab[i]
		a, b := sums.solve(i, ga, gb)
		gain += a*ga + b*gb
		size := max(math.Abs(a+b*lowest), math.Abs(a+b*highest))
		stride := s.stride(size)
		da[i], db[i], bound = a*stride, b*stride, max(bound, size*stride)
	}
	floats.Add(s.a, da)
	floats.Add(s.b, db)
	if s.pending = bound; bound > 0.1 {
		for _, j := range s.years {
			grow(s.data.Year(s.expected, j), floats.AddScaledTo(s.change, da, s.k[j], db), bound)
		}
		s.settle()
	}
	return gain
}

// stepYears updates k, and returns the gain as stepAges does. It allows for a pending step to first
// order, and then applies both to the expected deaths at once.
func (s *search) stepYears() (gain float64) {
	n, steepest := len(s.b), floats.Norm(s.b, math.Inf(1))
	squares, level, slope := make([]float64, n), make([]float64, n), make([]float64, n)
	for i, b := range s.b {
		squares[i], level[i], slope[i] = b*b, b*(1+s.da[i]), b*s.db[i]
	}
	for _, j := range s.years {
		expected, dk := s.data.Year(s.expected, j), 0.0
		if information := floats.Dot(expected, squares); information > 0 {
			score := floats.Dot(s.data.Year(s.data.Deaths, j), s.b) - floats.Dot(expected, level) - s.k[j]*floats.Dot(expected, slope)
			dk = score / information
			gain += dk * score
			dk *= s.stride(math.Abs(dk) * steepest)
		}
		floats.AddScaledTo(s.change, s.da, s.k[j], s.db)
		floats.AddScaled(s.change, dk, s.b)
		grow(expected, s.change, s.pending+math.Abs(dk)*steepest)
		s.k[j] += dk
	}
	s.settle()
	return gain
}

// settle records that the expected deaths are up to date.
func (s *search) settle() {
	clear(s.da)
	clear(s.db)
	s.pending = 0
}
