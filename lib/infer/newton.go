package infer

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrNoMaximum is wrapped by the error of a search that did not converge.
var ErrNoMaximum = errors.New("infer: no maximum found")

var errImpossibleStart = fmt.Errorf("%w: the log-likelihood is not finite at the start", ErrNoMaximum)

// A search climbs a log-likelihood by damped Newton steps.
//
// It differentiates along axes that the last step's curvature has made one standard error long and
// uncorrelated. That keeps differences accurate whatever the units and correlations of the
// parameters, and leaves the covariance as a by-product; gonum's optimisers offer neither.
type search struct {
	Problem
	free         []int
	u            []float64   // the free parameters, each on its unbounded scale
	scale, reach []float64   // see Parameter.coordinate
	axes         [][]float64 // directions in u; at the maximum, a square root of the covariance
	height       float64     // the log-likelihood at u
	blocked      bool        // whether impossible values have been met since the last gain

	theta, grad, trial []float64 // scratch
}

func newSearch(p Problem) *search {
	s := &search{Problem: p, free: p.free(), theta: p.starts(), grad: make([]float64, len(p.Parameters))}
	n := len(s.free)
	s.u, s.scale, s.reach, s.trial = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	s.axes = square(n)
	for k, i := range s.free {
		s.u[k], s.scale[k], s.reach[k] = p.Parameters[i].coordinate()
		s.axes[k][k] = s.scale[k]
	}
	return s
}

func square(n int) [][]float64 {
	rows, cells := make([][]float64, n), make([]float64, n*n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n]
	}
	return rows
}

// at is the parameters at u, valid until the next call.
func (s *search) at(u []float64) []float64 {
	for k, i := range s.free {
		s.theta[i], _ = s.Parameters[i].value(u[k])
	}
	return s.theta
}

// probe is the log-likelihood at u plus t times each direction.
func (s *search) probe(t float64, directions ...[]float64) float64 {
	copy(s.trial, s.u)
	for _, d := range directions {
		floats.AddScaled(s.trial, t, d)
	}
	return s.LogLik(s.at(s.trial))
}

// spacing is the step of a difference, in standard errors: wider when rounding errors are large.
func (s *search) spacing() float64 {
	return max(1e-3, 2*math.Sqrt(math.Sqrt(0x1p-52*math.Abs(s.height))))
}

// climb runs the search to a maximum.
func (s *search) climb(maxSteps int) error {
	const (
		tolerance = 1e-7 // on the squared length of a step, in standard errors
		patience  = 6    // steps without gain, after which the axes will never settle
	)
	if s.height = s.probe(0); !finite(s.height) {
		return fmt.Errorf("%w, %s; start where every observation is possible", errImpossibleStart, s.describe(s.theta))
	}
	if len(s.free) == 0 {
		return nil
	}
	idle := 0
	for range maxSteps {
		slope, curvature := s.derivatives()
		if slope == nil {
			return s.failure("the log-likelihood is not finite or not smooth next to")
		}
		step, distance, settled := s.turn(slope, curvature)
		before := s.height
		s.advance(step, distance < tolerance)
		if idle++; s.height-before > tolerance {
			idle, s.blocked = 0, false
		}
		switch {
		case distance < tolerance && settled, idle >= patience && distance < 1e-3 && !s.blocked:
			return nil
		case idle >= patience && s.blocked:
			return s.failure("the log-likelihood rises to the edge of what is possible, at")
		case idle >= 2*patience:
			return s.failure("the search stalled on a slope at")
		}
	}
	return s.failure(fmt.Sprintf("the log-likelihood was still rising after %d steps, at", maxSteps))
}

func (s *search) failure(what string) error {
	return fmt.Errorf("%w: %s %s; try other starting values, bounds or a simpler model",
		ErrNoMaximum, what, s.describe(s.at(s.u)))
}

// derivatives are the gradient and minus the Hessian along the axes. It shortens the axes while they
// reach impossible values, and returns nil if that does not help.
func (s *search) derivatives() ([]float64, *mat.SymDense) {
	n := len(s.u)
	slope, curvature := make([]float64, n), mat.NewSymDense(n, nil)
	for range 8 {
		if s.Gradient != nil {
			s.differenceGradients(slope, curvature)
		} else {
			s.differenceValues(slope, curvature)
		}
		if finite(floats.Sum(slope) + floats.Sum(curvature.RawSymmetric().Data)) {
			return slope, curvature
		}
		s.blocked = true
		for _, axis := range s.axes {
			floats.Scale(0.1, axis)
		}
	}
	return nil, nil
}

func (s *search) differenceValues(slope []float64, curvature *mat.SymDense) {
	h := s.spacing()
	for i, a := range s.axes {
		up, down := s.probe(h, a), s.probe(-h, a)
		slope[i] = (up - down) / (2 * h)
		curvature.SetSym(i, i, (2*s.height-up-down)/(h*h))
		for j, b := range s.axes[:i] {
			both := (2*s.height - s.probe(h, a, b) - s.probe(-h, a, b)) / (h * h)
			curvature.SetSym(i, j, (both-curvature.At(i, i)-curvature.At(j, j))/2)
		}
	}
}

func (s *search) differenceGradients(slope []float64, curvature *mat.SymDense) {
	h, moved := s.spacing()/100, make([]float64, len(slope))
	s.slopeAt(s.u, slope)
	for i, a := range s.axes {
		s.slopeAt(floats.AddScaledTo(s.trial, s.u, h, a), moved)
		for j := range i + 1 {
			curvature.SetSym(i, j, (slope[j]-moved[j])/h)
		}
	}
}

// slopeAt writes the problem's own gradient at u, along the axes, into slope.
func (s *search) slopeAt(u, slope []float64) {
	clear(s.grad)
	clear(slope)
	s.Gradient(s.at(u), s.grad)
	for k, i := range s.free {
		_, chain := s.Parameters[i].value(u[k])
		for j, axis := range s.axes {
			slope[j] += s.grad[i] * chain * axis[k]
		}
	}
}

// turn sets the axes to unit curvature and returns the Newton step with its squared length in
// standard errors. The axes have settled if the surface is concave and they hardly changed.
func (s *search) turn(slope []float64, curvature *mat.SymDense) (step []float64, distance float64, settled bool) {
	const flat = 1e-4 // the least curvature believed, so an axis grows at most a hundredfold
	n := len(s.u)
	step = make([]float64, n)
	var eigen mat.EigenSym
	if !eigen.Factorize(curvature, true) {
		return step, math.Inf(1), false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	axes, settled := square(n), true
	for k, value := range eigen.Values(nil) {
		length, along := 1/math.Sqrt(max(math.Abs(value), flat)), 0.0
		for j, old := range s.axes {
			floats.AddScaled(axes[k], length*vectors.At(j, k), old)
			along += length * vectors.At(j, k) * slope[j]
		}
		distance += along * along
		if value < -flat { // a saddle: leave it even if it is level
			along = math.Copysign(max(math.Abs(along), 0.5), along)
		}
		floats.AddScaled(step, along, axes[k])
		settled = settled && value > 0.05 && value < 20
		s.confine(axes[k], 1/s.spacing(), 1e6)
	}
	s.axes = axes
	s.confine(step, 1, math.Inf(1))
	return step, distance, settled
}

// confine shortens a direction until no coordinate exceeds reaches times its reach, or sizes times its size.
func (s *search) confine(direction []float64, reaches, sizes float64) {
	excess := 1.0
	for k, d := range direction {
		excess = max(excess, math.Abs(d)/min(reaches*s.reach[k], sizes*max(math.Abs(s.u[k]), 1)))
	}
	floats.Scale(1/excess, direction)
}

// advance moves along step, shortening it until the log-likelihood rises. The last step of a search is
// too short to be worth a second try.
func (s *search) advance(step []float64, last bool) {
	for t := 1.0; t > 1e-12; t /= 3 {
		if height := s.probe(t, step); finite(height) && height >= s.height {
			s.height = height
			copy(s.u, s.trial)
			return
		}
		if last {
			return
		}
	}
}
