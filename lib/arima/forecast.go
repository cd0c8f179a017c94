package arima

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/internal/cholesky"
)

// After returns the model with the same parameters, set to go on from the end of other values. So a
// model fitted to chosen years can forecast from the last.
func (m *Model) After(values []float64) *Model {
	moved := *m
	moved.end = m.process().filter(values)
	return &moved
}

// Mean is the expected course of the series over the next years.
func (m *Model) Mean(years int) []float64 {
	return m.course(years, m.Drift, state{}, func() float64 { return 0 })
}

// SE is the standard error of [Model.Mean] in each year, with the parameters taken as known.
func (m *Model) SE(years int) []float64 {
	p, c, errors := m.process(), m.end.covariance, make([]float64, max(years, 0))
	for h := range errors {
		var row state
		for i := range row {
			row[i] = p.value(&c[i])
		}
		errors[h] = math.Sqrt(m.Variance * p.value(&row))
		p.spread(&c)
	}
	return errors
}

// Simulate draws one course of the series over the next years. With driftUncertainty the path has its
// own drift, normal about the estimate; the shocks are the same either way.
func (m *Model) Simulate(rng *rand.Rand, years int, driftUncertainty bool) []float64 {
	drift, sd := m.Drift, math.Sqrt(m.Variance)
	if z := rng.NormFloat64(); driftUncertainty {
		drift += z * m.DriftSE
	}
	shock := func() float64 { return sd * rng.NormFloat64() }
	p := m.process()
	var unknown state
	root := cholesky.New(p.r + p.d)
	for i := range root.N {
		unknown[i] = shock()
		if m.end.covariance[i][i] > 1e-12 {
			copy(root.Row(i), m.end.covariance[i][:])
		}
	}
	root.Factor()
	root.Correlate(unknown[:])
	return m.course(years, drift, unknown, shock)
}

// course runs on from the expected state plus s.
func (m *Model) course(years int, drift float64, s state, shock func() float64) []float64 {
	p, path := m.process(), make([]float64, max(years, 0))
	for i := range s {
		s[i] += m.end.y[i] - drift*m.end.x[i]
	}
	for h := range path {
		path[h] = p.value(&s) + drift*p.regressor(m.end.year+h)
		p.advance(&s)
		for i, e := 0, shock(); i < p.r; i++ {
			s[i] += p.shock[i] * e
		}
	}
	return path
}
