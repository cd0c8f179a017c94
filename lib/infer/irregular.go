package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ridges reports for each free parameter whether the data leave it undetermined: whether most of its
// variance lies along a direction in which the log-likelihood does not fall as a parabola.
func (s *search) ridges() []bool {
	n := len(s.u)
	undetermined, scaled := make([]bool, n), mat.NewDense(n, n, nil)
	for j, axis := range s.axes {
		for k, d := range axis {
			scaled.Set(k, j, d/max(s.scale[k], math.Abs(s.u[k])/100))
		}
	}
	var svd mat.SVD
	if !svd.Factorize(scaled, mat.SVDFull) || svd.Values(nil)[0] < 3 { // every standard error is modest
		return undetermined
	}
	var rotation mat.Dense
	svd.VTo(&rotation)
	parabolic := func(h float64, direction []float64) bool {
		curvature := (2*s.height - s.probe(h, direction) - s.probe(-h, direction)) / (h * h)
		return curvature > 0.7 && curvature < 1.4
	}
	flat, curved := make([]float64, n), make([]float64, n)
	for k := range n {
		principal := make([]float64, n)
		for j, axis := range s.axes {
			floats.AddScaled(principal, rotation.At(j, k), axis)
		}
		variance := flat
		if parabolic(s.spacing(), principal) && parabolic(4*s.spacing(), principal) {
			variance = curved
		}
		for i, d := range principal {
			variance[i] += d * d
		}
	}
	for i := range undetermined {
		undetermined[i] = flat[i] > curved[i]
	}
	return undetermined
}

// directions are the axes in the parameters' own units: a square root of their covariance.
func (s *search) directions() [][]float64 {
	var directions [][]float64
	for _, axis := range s.axes {
		direction := make([]float64, len(s.Parameters))
		for k, i := range s.free {
			_, chain := s.Parameters[i].value(s.u[k])
			direction[i] = chain * axis[k]
		}
		directions = append(directions, direction)
	}
	return directions
}

// clearance is the nearer bound of the i-th parameter and its distance in standard errors, which is
// infinite unless the parameter may lie on a bound.
func (s *search) clearance(i int) (bound, distance float64) {
	p := s.Parameters[i]
	if p.domain != closed {
		return math.NaN(), math.Inf(1)
	}
	x, se := s.at(s.u)[i], 0.0
	if bound = p.upper; x-p.lower < p.upper-x {
		bound = p.lower
	}
	for _, direction := range s.directions() {
		se = math.Hypot(se, direction[i])
	}
	return bound, math.Abs(x-bound) / se
}

// onBound looks for a parameter that loses next to nothing by lying on a bound. It returns the finished
// search with that parameter held there, or nil.
func (s *search) onBound(maxSteps int) (held *search, index int) {
	const near = 0.02 // standard errors: too little room to measure a curvature in
	for _, i := range s.free {
		bound, distance := s.clearance(i)
		if math.IsNaN(bound) {
			continue
		}
		theta := slices.Clone(s.at(s.u))
		if theta[i] = bound; distance > near && !(s.LogLik(theta) > s.height-1e-7) {
			continue
		}
		held = newSearch(s.startingAt(theta).Fix(s.Parameters[i].Name, bound))
		if held.climb(maxSteps) == nil && held.height > s.height-near*near {
			return held, i
		}
	}
	return nil, 0
}

// straightened finishes the search again in the parameters' own units if one is near a bound, where the
// unbounded scale bends too sharply for a parabola. Otherwise it returns s.
func (s *search) straightened(maxSteps int) *search {
	if !slices.ContainsFunc(s.free, func(i int) bool { _, distance := s.clearance(i); return distance < 2 }) {
		return s
	}
	p := s.startingAt(s.at(s.u))
	p.LogLik = func(theta []float64) float64 {
		if slices.ContainsFunc(s.free, func(i int) bool { return !s.Parameters[i].allows(theta[i]) }) {
			return math.Inf(-1)
		}
		return s.LogLik(theta)
	}
	for _, i := range s.free {
		if p.Parameters[i].domain == closed {
			p.Parameters[i].domain = wholeLine
		}
	}
	straight := newSearch(p)
	for j, direction := range s.directions() {
		for k, i := range s.free {
			_, chain := p.Parameters[i].value(straight.u[k])
			straight.axes[j][k] = direction[i] / chain
		}
	}
	if straight.climb(maxSteps) != nil {
		return s
	}
	return straight
}
