// Package arima fits ARIMA(p,d,q) models to a yearly series by exact Gaussian likelihood. With w the
// d-th differences less the drift,
//
//	w(t) = Σφ(i)·w(t−i) + e(t) + Σθ(j)·e(t−j),  e(t) independent normal.
//
// For d = 0 the drift is the series' mean. A NaN is a missing year, wherever it stands.
//
// References: Gardner, Harvey and Phillips (1980), Applied Statistics 29, 311-322; Jones (1980),
// Technometrics 22, 389-395.
package arima

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
)

// Options give the order. If they give none it is chosen from the data, as by [Auto].
type Options struct {
	P, D, Q int  // P and Q up to 5, and D up to 2
	Choose  bool // keep D, and choose P and Q
	NoDrift bool // hold the drift, or the mean, at zero; with D = 2 it always is

	given bool // tells Order(0, 0, 0) from no order
}

// Order is the options for ARIMA(p,d,q) with drift.
func Order(p, d, q int) *Options { return &Options{P: p, D: d, Q: q, given: true} }

// Auto is the options that choose the order: d is 1 if the KPSS test rejects a constant level at 5%,
// and otherwise 0; then p and q, each up to 2, are those with the least AICc. Fits on the edge of
// stationarity or invertibility are passed over.
func Auto() *Options { return &Options{} }

// A Model is a fitted ARIMA model, ready to go on from the end of a series.
type Model struct {
	Notes meta.Notes

	Phi, Theta []float64
	D          int
	Drift      float64 // the mean of the D-th differences
	DriftSE    float64 // its standard error, given φ and θ; 0 without drift
	Variance   float64 // of e, with the number of differences as its divisor

	// AIC counts the variance as a parameter. Compare these only between fits with the same D.
	LogLik, AIC, AICc, BIC float64

	errors []float64 // the standard errors of Phi, then Theta
	count  int       // of the differences
	end    filtered
	tried  []*Model
}

// Fit estimates the model from one value a year.
func Fit(values []float64, opts *Options) (*Model, error) {
	o := *cmp.Or(opts, &Options{})
	if min(o.P, o.D, o.Q) < 0 || max(o.P, o.Q) > mostLags || o.D > 2 {
		return nil, fmt.Errorf("arima: the order is (%d,%d,%d); choose p and q from 0 to %d, and d from 0 to 2", o.P, o.D, o.Q, mostLags)
	}
	if at := slices.IndexFunc(values, func(v float64) bool { return math.IsInf(v, 0) }); at >= 0 {
		return nil, fmt.Errorf("arima: value %d is infinite; correct it, or mark it missing with NaN", at+1)
	}
	if !o.given && !o.Choose && o.P+o.D+o.Q == 0 {
		if o.Choose = true; wanders(values) {
			o.D = 1
		}
	}
	if o.Choose {
		return choose(values, o)
	}
	return fit(values, o)
}

// edge bounds the partial autocorrelations, which keeps a model stationary and invertible.
const edge = 0.9999

func fit(values []float64, o Options) (*Model, error) {
	drifts := !o.NoDrift && o.D < 2
	free := o.P + o.Q + 1
	if drifts {
		free++
	}
	at := func(partial []float64) *Model {
		m := &Model{D: o.D, Phi: coefficients(partial[:o.P]), Theta: coefficients(partial[o.P:])}
		floats.Scale(-1, m.Theta)
		return m
	}
	m := at(make([]float64, o.P+o.Q))
	if m.profile(values, drifts); m.count < max(free, 2) {
		return nil, fmt.Errorf("arima: the series has %d usable steps, and %v needs %d; give more years, or choose a lower order",
			m.count, m, max(free, 2))
	}
	m.errors = slices.Repeat([]float64{math.NaN()}, o.P+o.Q)
	if o.P+o.Q > 0 && !m.exact() {
		best, err := search(o, func(partial []float64) float64 { return at(partial).profile(values, drifts) })
		if err != nil {
			return nil, fmt.Errorf("arima: %v cannot be fitted; choose a lower order: %w", m, err)
		}
		m = at(best.Values)
		m.profile(values, drifts)
		for i := range best.Values {
			m.errors = append(m.errors, best.Delta(func(partial []float64) float64 {
				near := at(partial)
				return slices.Concat(near.Phi, near.Theta)[i]
			}).SE)
		}
		if floats.Norm(best.Values, math.Inf(1)) > 0.99 {
			m.Notes = m.Notes.Warn("%v is on the edge of stationarity or invertibility; try another d, or a lower order", m)
		}
	}
	n, k := float64(m.count), float64(free)
	m.AIC, m.BIC = 2*k-2*m.LogLik, k*math.Log(n)-2*m.LogLik
	m.AICc = m.AIC + 2*k*(k+1)/max(n-k-1, 0)
	m.Notes = m.Notes.State("%v by exact likelihood", m)
	return m, nil
}

// search maximises a likelihood of the partial autocorrelations. With a moving average it has local
// maxima, above all where a root of φ nearly cancels one of θ, so the search starts there too.
func search(o Options, logLik func(partial []float64) float64) (best *infer.Fit, err error) {
	starts := [][3]float64{{}} // the first of φ, and the first two of θ
	if o.Q > 0 {
		starts = append(starts, [3]float64{0.8, 0.9, 0}, [3]float64{-0.8, -0.9, 0})
	}
	if o.Q > 1 && o.P > 0 {
		starts = append(starts, [3]float64{0.8, 0.8, -0.6})
	}
	for _, start := range starts {
		phi, theta := [mostLags]float64{start[0]}, [mostLags]float64{start[1], start[2]}
		problem := infer.Problem{LogLik: logLik}
		for i, value := range slices.Concat(phi[:o.P], theta[:o.Q]) {
			problem.Parameters = append(problem.Parameters, infer.Between(fmt.Sprint("partial", i+1), value, -edge, edge))
		}
		var f *infer.Fit
		if f, err = infer.Maximise(problem, &infer.Options{MaxSteps: 60}); err == nil && (best == nil || f.LogLik > best.LogLik) {
			best = f
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}

// coefficients are those of the autoregression with these partial autocorrelations (Durbin-Levinson).
func coefficients(partial []float64) []float64 {
	phi := slices.Clone(partial)
	for k, r := range partial {
		for i, j := 0, k-1; i <= j; i, j = i+1, j-1 {
			phi[i], phi[j] = phi[i]-r*phi[j], phi[j]-r*phi[i]
		}
	}
	return phi
}

// profile sets the drift and the variance that are best for φ and θ, and returns the log-likelihood.
func (m *Model) profile(values []float64, drifts bool) float64 {
	m.end = m.process().filter(values)
	e, n := &m.end, float64(m.end.count)
	if drifts {
		m.Drift = e.xy / e.xx
	}
	m.count, m.Variance = e.count, max(e.yy-m.Drift*e.xy, 0)/n
	if drifts {
		m.DriftSE = math.Sqrt(m.Variance / e.xx)
	}
	m.LogLik = -(n*(math.Log(2*math.Pi*m.Variance)+1) + e.logDeterminant) / 2
	return m.LogLik
}

// exact reports whether the drift alone fits the series, to rounding.
func (m *Model) exact() bool { return m.Variance*float64(m.count) <= 1e-14*m.end.yy }

// String is, for instance, "ARIMA(1,1,0)".
func (m *Model) String() string { return fmt.Sprintf("ARIMA(%d,%d,%d)", len(m.Phi), m.D, len(m.Theta)) }

// Frame has the columns parameter, estimate, se, lower and upper, for phi1, …, theta1, …, the drift
// (called mean if d = 0) and the sd of e.
func (m *Model) Frame() frame.Frame {
	b := frame.NewBuilder("parameter", "estimate", "se", "lower", "upper")
	add := func(name string, value, se float64) {
		e := infer.Wald(value, se, 0)
		b.Add(name, e.Value, e.SE, e.Lower, e.Upper)
	}
	for i, value := range slices.Concat(m.Phi, m.Theta) {
		name, se := fmt.Sprint("phi", i+1), math.NaN()
		if i >= len(m.Phi) {
			name = fmt.Sprint("theta", i+1-len(m.Phi))
		}
		if i < len(m.errors) {
			se = m.errors[i]
		}
		add(name, value, se)
	}
	name, se := "drift", m.DriftSE
	if m.D == 0 {
		name = "mean"
	}
	if m.count == 0 && se == 0 && m.Drift != 0 { // the model was set by hand, not fitted
		se = math.NaN()
	}
	add(name, m.Drift, se)
	add("sd", math.Sqrt(m.Variance), math.Sqrt(m.Variance/float64(2*m.end.count)))
	return b.Frame().Noted(m.Notes)
}
