package smooth

import (
	"cmp"
	"fmt"
	"math"
)

// A Method is a basis for the log rates.
type Method int

// The methods.
const (
	PSpline   Method = iota // cubic B-splines on equal intervals (Currie, Durbán and Eilers 2004)
	Whittaker               // a coefficient for each cell, by Poisson likelihood (Biessy 2023)
	Henderson               // the same in its classical form: least squares on log rates, weighted by deaths
)

// String names the method.
func (m Method) String() string {
	switch m {
	case Whittaker:
		return "Poisson Whittaker-Henderson graduation"
	case Henderson:
		return "classical Whittaker-Henderson graduation"
	default:
		return "Poisson P-splines"
	}
}

// A Criterion is what the choice of a penalty minimises.
type Criterion int

// The criteria. AIC smooths least.
const (
	BIC  Criterion = iota // deviance + ln(cells)·dimension
	AIC                   // deviance + 2·dimension
	REML                  // deviance + αᵀPα + ln det(F + P) − ln det₊P: the marginal likelihood
)

// String is the criterion's abbreviation.
func (c Criterion) String() string {
	switch c {
	case AIC:
		return "AIC"
	case REML:
		return "REML"
	default:
		return "BIC"
	}
}

// Options steer [Fit] and [FitSurface].
type Options struct {
	Method Method

	Penalty     float64 // λ across ages; 0 means that the Criterion chooses it
	YearPenalty float64 // the same across years
	Criterion   Criterion
	Order       int // of the differences that are penalised, from 1 to 4; 0 means 2, which leaves a Gompertz line free

	Intervals     int // between the knots of a P-spline across ages; 0 means one for every 5 ages, and at least 4
	YearIntervals int // the same across years

	// Overdispersed allows for deaths that vary more than Poisson counts, as national ones do: the
	// criterion's deviance is divided by the estimated dispersion, and variances are multiplied by it.
	Overdispersed bool
	Level         float64 // the coverage of intervals; 0 means 0.95
}

func (o Options) check() error {
	const mostIntervals = 200
	switch {
	case o.Method < PSpline || o.Method > Henderson || o.Criterion < BIC || o.Criterion > REML:
		return fmt.Errorf("the method is %d and the criterion %d; use this package's constants", o.Method, o.Criterion)
	case !(min(o.Penalty, o.YearPenalty) >= 0) || math.IsInf(o.Penalty+o.YearPenalty, 1):
		return fmt.Errorf("the penalties are %g and %g; give positive numbers, or 0 to have them chosen", o.Penalty, o.YearPenalty)
	case o.Order < 0 || o.Order > 4:
		return fmt.Errorf("the Order is %d; choose from 1 to 4", o.Order)
	case min(o.Intervals, o.YearIntervals) < 0 || max(o.Intervals, o.YearIntervals) > mostIntervals:
		return fmt.Errorf("the intervals are %d and %d; choose from 1 to %d", o.Intervals, o.YearIntervals, mostIntervals)
	case !(o.Level >= 0 && o.Level < 1):
		return fmt.Errorf("the level is %g; give a coverage between 0 and 1, such as 0.95", o.Level)
	}
	return nil
}

func (o Options) order() int { return cmp.Or(o.Order, 2) }
