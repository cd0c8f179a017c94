// Package predictor is what Lee-Carter, the age-period-cohort family and the functional models have in
// common: data on a grid, a fitted predictor
//
//	η(x,t) = a(x) + Σ b(x)·k(t) + b₀(x)·γ(t − x),
//
// and its tables. Package leecarter forecasts and bootstraps any of them.
package predictor

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Course is how an index goes on, unless the options of a forecast say otherwise.
type Course int

// The first two carry a trend. The others are a population's deviation from its group.
const (
	Walk      Course = iota // a random walk with drift, jointly with the others
	Chosen                  // an ARIMA model of chosen order
	Regressed               // AR(1) with an intercept, by least squares
	Reverting               // AR(1) about zero, by Yule-Walker
)

// A Term is a loading by age times an index by year, or by cohort. The index is NaN where the data
// do not give it.
type Term struct {
	Loading, Index string // the names; a loading that is not estimated has none
	B, K           []float64
	Course         Course
	Stream         uint64 // terms of two fits get the same shocks if they agree in this and in their place
}

// An Estimate is one set of parameters.
type Estimate struct {
	A         []float64 // nil if there is no a(x)
	Period    []Term
	Cohort    *Term // its index starts with those of the last age in the first year
	Logit     bool  // η is logit q, and not ln m
	Converged bool
}

// Eta is the predictor at the i-th age in the j-th year.
func (e *Estimate) Eta(i, j int) (eta float64) {
	if e.A != nil {
		eta = e.A[i]
	}
	for t := range e.Period {
		eta += e.Period[t].B[i] * e.Period[t].K[j]
	}
	if c := e.Cohort; c != nil {
		eta += c.B[i] * c.K[j-i+len(c.B)-1]
	}
	return eta
}

// Exp is exp(x), kept finite and positive where a degenerate fit would carry it out of range.
func Exp(x float64) float64 {
	const bound = 300
	if math.Abs(x) > bound {
		x = math.Copysign(bound, x)
	}
	return math.Exp(x)
}

// Rate is the death rate for a predictor. Under the logit link m = q/(1 − q/2), so that a life table
// gives q back.
func (e *Estimate) Rate(eta float64) float64 {
	if e.Logit {
		return 1 / (0.5 + Exp(-eta))
	}
	return Exp(eta)
}

// Link is the inverse of [Estimate.Rate]. It is not finite for a rate that the model cannot give.
func (e *Estimate) Link(rate float64) float64 {
	if e.Logit {
		return -math.Log(1/rate - 0.5)
	}
	return math.Log(rate)
}

// Bridged returns values with each gap filled by a straight line, and the nearest value at the ends.
func Bridged(values []float64) []float64 {
	filled, last := slices.Clone(values), -1
	for t, v := range values {
		if math.IsNaN(v) {
			if last >= 0 {
				filled[t] = values[last]
			}
			continue
		}
		for gap := last + 1; gap < t; gap++ {
			if filled[gap] = v; last >= 0 {
				filled[gap] -= (v - values[last]) * float64(t-gap) / float64(t-last)
			}
		}
		last = t
	}
	return filled
}

// Bridged is e with every index [Bridged].
func (e *Estimate) Bridged() *Estimate {
	filled := *e
	filled.Period = slices.Clone(e.Period)
	for t := range filled.Period {
		filled.Period[t].K = Bridged(filled.Period[t].K)
	}
	if e.Cohort != nil {
		cohort := *e.Cohort
		cohort.K, filled.Cohort = Bridged(cohort.K), &cohort
	}
	return &filled
}

// A Fit is an estimate with its data.
type Fit struct {
	Estimate
	Package string // that of the model, with which errors start
	Data    *Cells
	Notes   meta.Notes

	// A functional model counts two more errors in a forecast.
	Misfit  [][]float64 // each year's curve of residuals, which the future draws from
	LevelSE []float64   // of a(x)
}

// With returns f with the identity and notes that a package's model now has, which its user may have changed.
func (f Fit) With(pkg string, id surface.Identity, notes meta.Notes) *Fit {
	data := *f.Data
	data.Identity = id
	f.Package, f.Data, f.Notes = pkg, &data, notes
	return &f
}

// FirstCohort is the year of birth with which a cohort index starts.
func (f *Fit) FirstCohort() int { return f.Data.FirstYear - slices.Max(f.Data.Ages) }

// Rates is the fitted rate of each cell.
func (f *Fit) Rates() []float64 {
	rates, n := make([]float64, f.Data.Size()), len(f.Data.Ages)
	for cell := range rates {
		rates[cell] = f.Rate(f.Eta(cell%n, cell/n))
	}
	return rates
}

// Fitted is the surface of fitted rates.
func (f *Fit) Fitted() *surface.Surface {
	return Surface(f.Data.Identity, f.Notes, f.Data.Grid, f.Rates())
}

// Surface wraps a model's rates.
func Surface(id surface.Identity, notes meta.Notes, g surface.Grid, rates []float64) *surface.Surface {
	s, err := surface.FromRates(id, g, rates)
	if err != nil {
		return surface.Failed(err)
	}
	s.Notes = notes
	return s
}
