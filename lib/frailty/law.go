// Package frailty describes mortality above age 80 by the gamma-frailty model of Vaupel, Manton and
// Stallard (1979), with the individual hazard of Li and Vaupel as Matsukura reports it.
//
// People differ by a lifelong factor on their hazard, gamma distributed at 80 with mean 1 and
// variance σ². With y = age − 80, someone of frailty 1 has the hazard
//
//	μ(y) = m80·exp(r·y^P),
//
// and as the frail die first their cohort shows m(y) = μ(y) / (1 + σ²·∫μ). That levels off at r/σ² if
// P = 1, rises for ever if P > 1, and falls to zero if P < 1. Here y = 0 is the middle of age 80, so
// that the hazard at a whole age compares directly with that age's death rate.
//
// [Fit] estimates σ² and P, [FitSlopes] estimates r cohort by cohort, and [Slopes.Extend] carries a
// forecast from age 80 to 144. [Closing], [CoaleGuo] and [CoaleKisker] close a life table.
package frailty

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/lexis/lexis/lib/surface"
)

const (
	firstAge    = 80  // where frailty has mean 1
	lastTrusted = 98  // the last age fitted by default: higher ones are sparse and often misreported
	oldestAge   = 144 // the open group of extended rates
)

// A Law is the mortality of one cohort from age 80.
type Law struct {
	M80      float64 // the death rate at 80, positive
	R        float64 // the slope r of the individual log hazard
	Variance float64 // σ², not negative
	Power    float64 // P, positive; 0 means 1
}

func (l Law) gompertz() bool { return l.Power == 0 || l.Power == 1 }

// Baseline is the hazard μ of someone of frailty 1. It is NaN below 80.
func (l Law) Baseline(age float64) float64 {
	y := age - firstAge
	if y < 0 {
		return math.NaN()
	}
	if !l.gompertz() {
		y = math.Pow(y, l.Power)
	}
	return l.M80 * math.Exp(l.R*y)
}

// Hazard is the hazard m of the cohort's survivors. It is NaN below 80.
func (l Law) Hazard(age float64) float64 {
	return l.Baseline(age) / (1 + l.Variance*l.cumulative(age-firstAge))
}

// cumulative is the integral of the baseline over y years from 80.
func (l Law) cumulative(y float64) float64 {
	switch {
	case l.R == 0 || !(y > 0):
		return l.M80 * y
	case l.gompertz():
		return l.M80 * math.Expm1(l.R*y) / l.R
	}
	// Integrating over the square root of time smooths the kink that y^P has at 0.
	integrand := func(u float64) float64 { return 2 * u * l.Baseline(firstAge+u*u) }
	return quad.Fixed(integrand, 0, math.Sqrt(y), 32, quad.Legendre{}, 0)
}

// Individual goes the other way from [Law.Hazard]: from a cohort's observed rates at 80 and over to
// the hazard of someone of frailty 1, μ(y) = m(y)·exp(σ²·∫m), with the integral by the trapezoid
// rule. It ends before the first missing rate or an open group.
func Individual(s surface.Schedule, variance float64) (surface.Schedule, error) {
	if err := checkVariance(variance); err != nil {
		return surface.Schedule{}, err
	}
	rates, err := ratesFrom80(s, oldestAge)
	if err != nil {
		return surface.Schedule{}, err
	}
	return surface.Schedule{Identity: s.Identity, Axis: s.Axis, Year: s.Year,
		Notes: s.Notes.State("hazard at frailty 1, with σ² = %.3g", variance),
		Age:   surface.Span(firstAge, firstAge+len(rates)-1), Mx: individual(rates, variance)}, nil
}

func individual(rates []float64, variance float64) []float64 {
	hazards, integral := make([]float64, len(rates)), 0.0
	for y, m := range rates {
		if y > 0 {
			integral += (rates[y-1] + m) / 2
		}
		hazards[y] = m * math.Exp(variance*integral)
	}
	return hazards
}

// ratesFrom80 are the rates from age 80 to lastAge, or as far as they go unbroken. The first is positive.
func ratesFrom80(s surface.Schedule, lastAge int) ([]float64, error) {
	if err := s.Check(surface.SingleAges); err != nil {
		return nil, fmt.Errorf("frailty: %w", err)
	}
	var rates []float64
	for i, m := range s.Rates() {
		if s.Age[i] == firstAge+len(rates) && s.Age[i] <= lastAge && s.Width(i) == 1 && !math.IsNaN(m) {
			rates = append(rates, m)
		}
	}
	if len(rates) == 0 || rates[0] == 0 {
		return nil, fmt.Errorf("frailty: %v has no positive death rate at age 80, where the model starts; include that age", s)
	}
	return rates, nil
}

func checkVariance(variance float64) error {
	if !(variance >= 0 && variance <= 10) {
		return fmt.Errorf("frailty: the variance of frailty is %v; give one from 0 to 10 (people show about 0.1)", variance)
	}
	return nil
}
