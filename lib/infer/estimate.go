package infer

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
)

// An Estimate is a number with its uncertainty. What is unknown is NaN, and an interval without
// a bound has an infinite one.
type Estimate struct {
	Value        float64
	SE           float64 // the standard error, or the standard deviation of draws
	Lower, Upper float64
	Level        float64 // the interval's coverage, such as 0.95
}

// String is, for instance, "0.734 (95%: 0.689 to 0.781)".
func (e Estimate) String() string {
	return fmt.Sprintf("%.4g (%.4g%%: %.4g to %.4g)", e.Value, 100*e.Level, e.Lower, e.Upper)
}

// Covers reports whether x lies in the interval.
func (e Estimate) Covers(x float64) bool { return e.Lower <= x && x <= e.Upper }

// Map is the estimate of a monotone function of e, such as [math.Exp]. The bounds are mapped, and
// the standard error follows by the delta method.
func (e Estimate) Map(g func(float64) float64) Estimate {
	const h = 1e-4
	se := math.Abs(g(e.Value+h*e.SE)-g(e.Value-h*e.SE)) / (2 * h)
	a, b := g(e.Lower), g(e.Upper)
	return Estimate{g(e.Value), se, min(a, b), max(a, b), e.Level}
}

// Wald is the estimate value ± z·se, with z from the normal distribution. A level of 0 means 0.95.
func Wald(value, se, level float64) Estimate {
	level = cmp.Or(level, 0.95)
	half := math.Sqrt2 * math.Erfinv(level) * se
	return Estimate{value, se, value - half, value + half, level}
}

// FromDraws summarises draws by their median, standard deviation and central interval.
// A level of 0 means 0.95.
func FromDraws(draws []float64, level float64) Estimate {
	level = cmp.Or(level, 0.95)
	q := Quantiles(draws, 0.5, (1-level)/2, (1+level)/2)
	return Estimate{q[0], stat.StdDev(draws, nil), q[1], q[2], level}
}
