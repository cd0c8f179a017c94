package infer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/frame"
)

// Profile maximises the likelihood with one parameter held at each of the values in turn; without
// values, at 41 that span three standard errors each way. The frame has a column for every
// parameter, loglik, and deviance, which is twice the fall from f's own maximum. A fixed parameter
// can be profiled too, and the deviance may then be negative. A value at which no maximum is found
// gives missing numbers and a warning.
func (f *Fit) Profile(name string, values ...float64) frame.Frame {
	i, err := f.problem.index(name)
	if err != nil {
		return frame.Failed(err)
	}
	if len(values) == 0 {
		for k := -20.0; k <= 20; k++ {
			values = append(values, f.problem.Parameters[i].shift(f.Values[i], 3*k/20*f.stride(i)))
		}
		values = slices.Compact(values)
	}
	b, notes := frame.NewBuilder(append(slices.Clone(f.Names), "loglik", "deviance")...), f.Notes
	path := f.profiler(i)
	for _, value := range values {
		point, err := path.at(value)
		if err != nil && !errors.Is(err, ErrNoMaximum) {
			return frame.Failed(err)
		}
		if err != nil {
			notes = notes.Warn("the profile has no maximum at %s = %g", name, value)
			point = summit{slices.Repeat([]float64{math.NaN()}, len(f.Names)), math.NaN()}
			point.theta[i] = value
		}
		var row []any
		for _, x := range point.theta {
			row = append(row, x)
		}
		b.Add(append(row, point.height, 2*(f.LogLik-point.height))...)
	}
	return b.Frame().Noted(notes).
		Labelled("loglik", "Profile log-likelihood").Labelled("deviance", "Twice the fall in log-likelihood")
}

// ProfileInterval is the range of a parameter that a likelihood-ratio test does not reject, at the
// level of the fit. An end is the parameter's own bound, which may be infinite, if the profile does
// not fall far enough before it, or within a million standard errors.
func (f *Fit) ProfileInterval(name string) (Estimate, error) {
	e := f.Estimate(name)
	i, err := f.problem.index(name)
	if err != nil {
		return e, err
	}
	if f.problem.Parameters[i].Fixed {
		return e, fmt.Errorf("infer: %s is fixed, so it has no interval; free it, or look at its Profile", name)
	}
	lower, upper := f.problem.Parameters[i].Bounds()
	if e.Lower, err = f.profileEnd(i, -1, lower); err != nil {
		return e, err
	}
	e.Upper, err = f.profileEnd(i, 1, upper)
	return e, err
}

// stride is the i-th standard error or, failing that, a modest change in the parameter.
func (f *Fit) stride(i int) float64 {
	if se := math.Sqrt(f.covariance(i, i)); se > 0 {
		return se
	}
	if size := max(math.Abs(f.Values[i]), math.Abs(f.problem.Parameters[i].Start)); size > 0 {
		return size / 10
	}
	return 0.01
}

// profileEnd walks in doubling strides towards a bound until the profile has fallen far enough.
func (f *Fit) profileEnd(i int, sign, bound float64) (float64, error) {
	z, p, path := Wald(0, 1, f.options.Level).Upper, f.problem.Parameters[i], f.profiler(i)
	var failure error
	excess := func(value float64) float64 { // the root of the deviance is nearly linear in the value
		point, err := path.at(value)
		switch {
		case errors.Is(err, errImpossibleStart):
			return math.Inf(1)
		case err != nil:
			failure = fmt.Errorf("%w (while profiling %s)", err, p.Name)
			return math.NaN()
		}
		return math.Sqrt(max(2*(f.LogLik-point.height), 0)) - z
	}
	inner, below := f.Values[i], -z
	for k := range 21 {
		outer := p.shift(f.Values[i], sign*math.Ldexp(f.stride(i), k))
		if outer == inner || !p.allows(outer) || (p.domain == positive && math.Abs(math.Log(outer/f.Values[i])) > 50) {
			break
		}
		above := excess(outer)
		if failure != nil {
			return math.NaN(), failure
		}
		if above > 0 {
			end := numeric.Root(excess, inner, outer, below, above, 1e-7*math.Abs(outer-inner))
			return end, failure
		}
		inner, below = outer, above
	}
	return bound, nil
}

// A summit is a maximum with one parameter held.
type summit struct {
	theta  []float64
	height float64
}

// A profiler follows the ridge of the likelihood, starting each search from the nearest one before.
type profiler struct {
	*Fit
	index int
	known []summit
}

func (f *Fit) profiler(i int) *profiler { return &profiler{f, i, []summit{{f.Values, f.LogLik}}} }

// at is the summit at a value. Where the nearest summit's other parameters are impossible at that
// value, it approaches in shorter steps.
func (p *profiler) at(value float64) (summit, error) {
	var err error
	target := value
	for range 60 {
		from := slices.MinFunc(p.known, func(a, b summit) int {
			return int(math.Copysign(1, math.Abs(a.theta[p.index]-target)-math.Abs(b.theta[p.index]-target)))
		})
		problem := p.problem.startingAt(from.theta).Fix(p.Names[p.index], target)
		if err := problem.check(); err != nil {
			return summit{}, err
		}
		s := newSearch(problem)
		if err = s.climb(p.options.MaxSteps); errors.Is(err, errImpossibleStart) {
			target = (target + from.theta[p.index]) / 2
			continue
		} else if err != nil {
			return summit{}, err
		}
		point := summit{s.at(s.u), s.height}
		if p.known = append(p.known, point); target == value {
			return point, nil
		}
		target = value
	}
	return summit{}, errImpossibleStart
}
