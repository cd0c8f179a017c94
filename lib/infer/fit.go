package infer

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Options steer [Maximise].
type Options struct {
	Level    float64 // the coverage of intervals; 0 means 0.95
	MaxSteps int     // Newton steps before giving up; 0 means 300
}

// A Fit is a maximum of the likelihood.
type Fit struct {
	Notes  meta.Notes
	Names  []string
	Values []float64 // the estimates, in the order of the problem's parameters

	LogLik float64
	AIC    float64 // 2·Free − 2·LogLik
	BIC    float64 // Free·ln(Observations) − 2·LogLik
	Free   int     // the number of parameters estimated

	Boundary     []string // parameters on a bound; the others' standard errors take them as known
	Unidentified []string // parameters that the data do not determine, or that run off without limit

	problem Problem
	options Options
	axes    [][]float64 // a square root of the covariance: each is a direction in the parameters
}

// Maximise finds the maximum of the likelihood uphill from the starting values, to a small fraction
// of a standard error. Standard errors come from the observed information. If the search does not
// converge, the error wraps [ErrNoMaximum].
func Maximise(p Problem, opts *Options) (*Fit, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	o.Level, o.MaxSteps = cmp.Or(o.Level, 0.95), cmp.Or(o.MaxSteps, 300)
	if err := cmp.Or(p.check(), checkLevel(o.Level)); err != nil {
		return nil, err
	}
	f := &Fit{Notes: p.Notes, Names: p.names(), Free: len(p.free()), problem: p, options: o}
	s := newSearch(p)
	if err := s.climb(o.MaxSteps); err != nil {
		return nil, err
	}
	for held, i := s.onBound(o.MaxSteps); held != nil; held, i = s.onBound(o.MaxSteps) {
		s, f.Boundary = held, append(f.Boundary, f.Names[i])
		f.Notes = f.Notes.Warn("%s lies on its bound, %g, and has no standard error; its profile gives an interval",
			f.Names[i], s.Parameters[i].Start)
	}
	f.read(s.straightened(o.MaxSteps))
	return f, nil
}

func checkLevel(level float64) error {
	if !(level > 0 && level < 1) {
		return fmt.Errorf("infer: the level is %g; give a coverage between 0 and 1, such as 0.95", level)
	}
	return nil
}

// read takes the results from a finished search.
func (f *Fit) read(s *search) {
	f.Values, f.LogLik = slices.Clone(s.at(s.u)), s.height
	f.AIC, f.BIC = 2*float64(f.Free)-2*f.LogLik, math.NaN()
	if n := f.problem.Observations; n > 0 {
		f.BIC = float64(f.Free)*math.Log(float64(n)) - 2*f.LogLik
	}
	if len(s.free) == 0 {
		return
	}
	f.axes = s.directions()
	for k, undetermined := range s.ridges() {
		if undetermined {
			f.Unidentified = append(f.Unidentified, f.Names[s.free[k]])
		}
	}
	if f.Unidentified != nil {
		f.Notes = f.Notes.Warn("the data do not identify %s: other values fit as well; fix one, or use a simpler model",
			strings.Join(f.Unidentified, ", "))
	}
}

// regular reports whether the i-th parameter has a standard error.
func (f *Fit) regular(i int) bool {
	return !slices.Contains(f.Boundary, f.Names[i]) && !slices.Contains(f.Unidentified, f.Names[i])
}

func (f *Fit) covariance(i, j int) float64 {
	if !f.regular(i) || !f.regular(j) {
		return math.NaN()
	}
	sum := 0.0
	for _, axis := range f.axes {
		sum += axis[i] * axis[j]
	}
	return sum
}

// Covariance is the inverse of the observed information: zero for a fixed parameter, and NaN for one
// on a boundary or unidentified.
func (f *Fit) Covariance() *mat.SymDense {
	c := mat.NewSymDense(len(f.Values), nil)
	for i := range f.Values {
		for j := range i + 1 {
			c.SetSym(i, j, f.covariance(i, j))
		}
	}
	return c
}

// Estimate is a parameter with its Wald interval, which is symmetric on the log scale for a
// [Positive] one and cut at the bounds of any other. It is all NaN if there is no such parameter.
func (f *Fit) Estimate(name string) Estimate {
	i := slices.Index(f.Names, name)
	if i < 0 {
		return Wald(math.NaN(), math.NaN(), f.options.Level)
	}
	x, p := f.Values[i], f.problem.Parameters[i]
	e := Wald(0, math.Sqrt(f.covariance(i, i)), f.options.Level)
	e.Value, e.Lower, e.Upper = x, p.shift(x, e.Lower), p.shift(x, e.Upper)
	return e
}

// Parameters has the columns parameter, estimate, se, lower and upper, as [Fit.Estimate] gives them.
func (f *Fit) Parameters() frame.Frame { return parameterFrame(f.Names, f.Estimate).Noted(f.Notes) }

func parameterFrame(names []string, estimate func(name string) Estimate) frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	for _, name := range names {
		e := estimate(name)
		b.Add(name, e.Value, e.SE, e.Lower, e.Upper)
	}
	return b.Frame()
}

// Frame is [Fit.Parameters].
func (f *Fit) Frame() frame.Frame { return f.Parameters() }

// Problem is the problem that was solved, started at the estimates: ready for [Metropolis], or for a
// refit after [Problem.Fix].
func (f *Fit) Problem() Problem { return f.problem.startingAt(f.Values) }

// Delta estimates a function of the parameters by the delta method. The interval is symmetric, so
// pass the logarithm of a rate or the logit of a probability and use [Estimate.Map].
// If any parameter is unidentified, there is no standard error.
func (f *Fit) Delta(g func(theta []float64) float64) Estimate {
	const h = 1e-3
	variance, theta := 0.0, make([]float64, len(f.Values))
	for _, axis := range f.axes {
		up := g(f.moved(theta, h, axis))
		slope := (up - g(f.moved(theta, -h, axis))) / (2 * h)
		variance += slope * slope
	}
	if f.Unidentified != nil {
		variance = math.NaN()
	}
	return Wald(g(f.Values), math.Sqrt(variance), f.options.Level)
}

// Draw is a set of parameters from the normal approximation to the estimates, on the scale of their
// Wald intervals. It is NaN if any parameter is unidentified.
func (f *Fit) Draw(rng *rand.Rand) []float64 {
	direction := make([]float64, len(f.Values))
	for _, axis := range f.axes {
		floats.AddScaled(direction, rng.NormFloat64(), axis)
	}
	if f.Unidentified != nil {
		floats.Scale(math.NaN(), direction)
	}
	return f.moved(direction, 1, direction)
}

// moved writes into theta the estimates moved by t times a direction.
func (f *Fit) moved(theta []float64, t float64, direction []float64) []float64 {
	for i, p := range f.problem.Parameters {
		theta[i] = p.shift(f.Values[i], t*direction[i])
	}
	return theta
}
