// Package randomwalk models a yearly series as a random walk, with or without drift:
//
//	x(t) = x(t−1) + drift + sd·e(t),  e(t) independent standard normal.
//
// It carries the time index of a Lee-Carter model and the cohort slopes of a frailty model forward.
// [FitJoint] fits several walks with correlated shocks.
package randomwalk

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// Options choose the kind of walk.
type Options struct {
	NoDrift bool // hold the drift at zero instead of estimating it
}

// A Model is a fitted random walk.
type Model struct {
	Drift   float64 // the mean step
	DriftSE float64 // its standard error, SD/√years; 0 without drift
	SD      float64 // the standard deviation of a step
	Steps   int     // the number of steps observed
	Last    float64 // the value from which the walk goes on
}

// Fit estimates a walk from one value a year. The drift is (last − first)/years, and the variance
// of a step divides by Steps − 1, or by Steps without drift. A NaN is a missing year: the step
// across a gap of g years has g times the mean and the variance.
func Fit(values []float64, opts *Options) (*Model, error) {
	m, _, err := fit(values, opts)
	return m, err
}

// fit also returns the shocks, each scaled to one year.
func fit(values []float64, opts *Options) (*Model, []float64, error) {
	var steps, gaps []float64
	previous := -1
	for t, v := range values {
		if math.IsInf(v, 0) {
			return nil, nil, fmt.Errorf("randomwalk: value %d is infinite; correct it, or mark it missing with NaN", t+1)
		}
		if math.IsNaN(v) {
			continue
		}
		if previous >= 0 {
			steps, gaps = append(steps, v-values[previous]), append(gaps, float64(t-previous))
		}
		previous = t
	}
	if len(steps) < 2 {
		return nil, nil, fmt.Errorf("randomwalk: the series has %d steps, and a walk needs 2; give at least 3 years", len(steps))
	}
	if previous != len(values)-1 {
		return nil, nil, fmt.Errorf("randomwalk: the last of the %d values is missing; end the series at value %d",
			len(values), previous+1)
	}

	m := &Model{Steps: len(steps), Last: values[previous]}
	drifts, years, freedom := opts == nil || !opts.NoDrift, frame.Sum(gaps), float64(len(steps))
	if drifts {
		m.Drift, freedom = frame.Sum(steps)/years, freedom-1
	}
	squares := 0.0
	for i, step := range steps {
		shock := step - m.Drift*gaps[i]
		squares += shock * shock / gaps[i]
		steps[i] = shock / math.Sqrt(gaps[i])
	}
	m.SD = math.Sqrt(squares / freedom)
	if drifts {
		m.DriftSE = m.SD / math.Sqrt(years)
	}
	return m, steps, nil
}

// Mean is the expected course of the walk over the next years.
func (m *Model) Mean(years int) []float64 {
	path := make([]float64, max(years, 0))
	for h := range path {
		path[h] = m.Last + float64(h+1)*m.Drift
	}
	return path
}

// Simulate draws one course of the walk over the next years. With driftUncertainty the path has its
// own drift, normal about the estimate; the shocks are the same either way.
func (m *Model) Simulate(rng *rand.Rand, years int, driftUncertainty bool) []float64 {
	drift := m.Drift
	if z := rng.NormFloat64(); driftUncertainty {
		drift += z * m.DriftSE
	}
	path, x := make([]float64, max(years, 0)), m.Last
	for h := range path {
		x += drift + m.SD*rng.NormFloat64()
		path[h] = x
	}
	return path
}

// Frame has the columns parameter, estimate, se, lower and upper, for the drift and the sd of a step.
func (m *Model) Frame() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	drift, sd := infer.Wald(m.Drift, m.DriftSE, 0), infer.Wald(m.SD, m.SD/math.Sqrt(2*float64(m.Steps)), 0)
	b.Add("drift", drift.Value, drift.SE, drift.Lower, drift.Upper)
	b.Add("sd", sd.Value, sd.SE, sd.Lower, sd.Upper)
	return b.Frame()
}
