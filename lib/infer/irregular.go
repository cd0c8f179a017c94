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

// bound finds a free parameter that loses nothing by lying on its nearer bound.
func (s *search) bound() (index int, value float64, found bool) {
	for _, i := range s.free {
		p := s.Parameters[i]
		if p.domain != closed {
			continue
		}
		theta := slices.Clone(s.at(s.u))
		if theta[i]-p.lower < p.upper-theta[i] {
			theta[i] = p.lower
		} else {
			theta[i] = p.upper
		}
		if height := s.LogLik(theta); finite(height) && height > s.height-1e-7 {
			return i, theta[i], true
		}
	}
	return 0, 0, false
}
