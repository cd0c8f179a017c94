package infer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/meta"
)

// A Parameter is one unknown of a model. Make it with [Real], [Positive], [NonNegative] or [Between].
type Parameter struct {
	Name  string
	Start float64
	Fixed bool // held at Start, and not counted in AIC or BIC

	domain       domain
	lower, upper float64 // of a closed domain
}

type domain int

const (
	wholeLine domain = iota
	positive
	closed
)

// Real is a parameter that may take any value.
func Real(name string, start float64) Parameter { return Parameter{Name: name, Start: start} }

// Positive is a parameter above zero, such as a rate. It is estimated on the log scale, and so are
// its Wald intervals.
func Positive(name string, start float64) Parameter {
	return Parameter{Name: name, Start: start, domain: positive}
}

// NonNegative is a parameter whose estimate may be exactly zero, such as a variance of frailty.
func NonNegative(name string, start float64) Parameter { return Between(name, start, 0, math.Inf(1)) }

// Between is a parameter from lower to upper, both included. Either may be infinite.
func Between(name string, start, lower, upper float64) Parameter {
	if math.IsInf(lower, -1) && math.IsInf(upper, 1) {
		return Real(name, start)
	}
	return Parameter{Name: name, Start: start, domain: closed, lower: lower, upper: upper}
}

// Bounds are the ends of the parameter's range.
func (p Parameter) Bounds() (lower, upper float64) {
	switch p.domain {
	case positive:
		return 0, math.Inf(1)
	case closed:
		return p.lower, p.upper
	}
	return math.Inf(-1), math.Inf(1)
}

func (p Parameter) allows(x float64) bool {
	lower, upper := p.Bounds()
	return finite(x) && x >= lower && x <= upper && (p.domain != positive || x > 0)
}

// value maps the search's unbounded coordinate u to the parameter, and gives the slope of that map.
// A closed bound is a turning point of the map, so a maximum on it is an ordinary maximum in u.
func (p Parameter) value(u float64) (x, slope float64) {
	switch {
	case p.domain == wholeLine:
		return u, 1
	case p.domain == positive:
		x = math.Exp(u)
		return x, x
	case math.IsInf(p.upper, 1):
		return p.lower + u*u, 2 * u
	case math.IsInf(p.lower, -1):
		return p.upper - u*u, -2 * u
	}
	sin, cos := math.Sincos(u)
	return min(p.lower+(p.upper-p.lower)*sin*sin, p.upper), 2 * (p.upper - p.lower) * sin * cos
}

// coordinate is where the search starts, just inside any bound, with a first guess at the size of a
// standard error there and the longest step that is safe.
func (p Parameter) coordinate() (u, scale, reach float64) {
	const inside = 0.01
	switch {
	case p.domain == wholeLine:
		return p.Start, max(math.Abs(p.Start)/10, 0.01), math.Inf(1)
	case p.domain == positive:
		return math.Log(p.Start), 0.1, 3
	case math.IsInf(p.upper-p.lower, 1):
		u = cmp.Or(math.Sqrt(min(p.Start-p.lower, p.upper-p.Start)), inside)
		return u, u / 10, math.Inf(1)
	}
	u = math.Asin(math.Sqrt((p.Start - p.lower) / (p.upper - p.lower)))
	return min(max(u, inside), math.Pi/2-inside), 0.1, 0.5
}

// shift moves x by delta: on the log scale if the parameter is positive, and never past a bound.
func (p Parameter) shift(x, delta float64) float64 {
	if p.domain == positive {
		return x * math.Exp(delta/x)
	}
	lower, upper := p.Bounds()
	return min(max(x+delta, lower), upper)
}

// A Problem is a model with its data.
type Problem struct {
	Parameters []Parameter

	// LogLik is the log-likelihood at theta, which has a value for each parameter, fixed ones too.
	// It is −Inf or NaN where the data are impossible. It must not keep or change theta, and
	// [Metropolis] calls it from several goroutines.
	LogLik func(theta []float64) float64

	// Gradient, which is optional, writes the derivatives of LogLik into grad. With k parameters, a
	// step of the search then takes k + 1 gradients in place of k² + k values.
	Gradient func(theta, grad []float64)

	Observations int // the n of BIC, which is NaN without it
	Notes        meta.Notes

	err error
}

// Fix returns p with one parameter held at a value.
func (p Problem) Fix(name string, value float64) Problem {
	i, err := p.index(name)
	if err != nil {
		p.err = err
		return p
	}
	p.Parameters = slices.Clone(p.Parameters)
	p.Parameters[i].Start, p.Parameters[i].Fixed = value, true
	return p
}

// startingAt returns p with its free parameters started at theta, unless that is on a bound.
func (p Problem) startingAt(theta []float64) Problem {
	p.Parameters = slices.Clone(p.Parameters)
	for i, q := range p.Parameters {
		if lower, upper := q.Bounds(); !q.Fixed && theta[i] > lower && theta[i] < upper {
			p.Parameters[i].Start = theta[i]
		}
	}
	return p
}

func (p Problem) names() []string {
	names := make([]string, len(p.Parameters))
	for i, q := range p.Parameters {
		names[i] = q.Name
	}
	return names
}

func (p Problem) starts() []float64 {
	theta := make([]float64, len(p.Parameters))
	for i, q := range p.Parameters {
		theta[i] = q.Start
	}
	return theta
}

// free lists the places of the parameters that are not fixed.
func (p Problem) free() []int {
	var free []int
	for i, q := range p.Parameters {
		if !q.Fixed {
			free = append(free, i)
		}
	}
	return free
}

func (p Problem) index(name string) (int, error) {
	i := slices.IndexFunc(p.Parameters, func(q Parameter) bool { return q.Name == name })
	if i < 0 {
		return i, fmt.Errorf("infer: no parameter is named %q; choose from %s", name, strings.Join(p.names(), ", "))
	}
	return i, nil
}

// describe is, for instance, "a = 0.05, b = 0.11".
func (p Problem) describe(theta []float64) string {
	parts := make([]string, len(theta))
	for i, x := range theta {
		parts[i] = fmt.Sprintf("%s = %.5g", p.Parameters[i].Name, x)
	}
	return strings.Join(parts, ", ")
}

func (p Problem) check() error {
	if p.err != nil {
		return p.err
	}
	if p.LogLik == nil || len(p.Parameters) == 0 {
		return errors.New("infer: a problem needs a LogLik and at least one parameter")
	}
	for i, q := range p.Parameters {
		if first, _ := p.index(q.Name); q.Name == "" || first != i {
			return fmt.Errorf("infer: parameter %d is named %q; give each a name of its own", i+1, q.Name)
		}
		if lower, upper := q.Bounds(); !(lower < upper) || !q.allows(q.Start) {
			return fmt.Errorf("infer: %s = %g is not inside its range, %g to %g; change the value or the range",
				q.Name, q.Start, lower, upper)
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
