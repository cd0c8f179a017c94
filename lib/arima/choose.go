package arima

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
)

// choose fits every p and q up to 2, and keeps the fit with the least AICc.
func choose(values []float64, o Options) (*Model, error) {
	o.P, o.Q = 0, 0
	plain, err := fit(values, o)
	if err != nil {
		return nil, err
	}
	tried := []*Model{plain}
	for order := 1; order < 9 && !plain.exact(); order++ {
		o.P, o.Q = order%3, order/3
		if m, err := fit(values, o); err == nil && m.Notes.Warnings == nil {
			tried = append(tried, m)
		}
	}
	slices.SortStableFunc(tried, func(a, b *Model) int { return cmp.Compare(a.AICc, b.AICc) })
	best := *tried[0]
	best.tried, best.Notes = tried, best.Notes.State("order chosen by AICc")
	return &best, nil
}

// wanders is the test of Kwiatkowski, Phillips, Schmidt and Shin (1992) against a constant level, at
// 5%, with a Bartlett window of 3√n/13 lags. Missing years are closed up.
func wanders(values []float64) bool {
	e := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	n := float64(len(e))
	if n < 10 { // too short for the test to reject anything, and mortality does have a trend
		return true
	}
	floats.AddConst(-floats.Sum(e)/n, e)
	variance, lags := floats.Dot(e, e), int(3*math.Sqrt(n)/13)
	for lag := 1; lag <= lags; lag++ {
		variance += 2 * (1 - float64(lag)/float64(lags+1)) * floats.Dot(e[lag:], e[:len(e)-lag])
	}
	floats.CumSum(e, e)
	return floats.Dot(e, e) > 0.463*n*variance
}

// Orders has a row for each order among which this one was chosen, the best first: p, d, q, loglik,
// aic, aicc and bic.
func (m *Model) Orders() frame.Frame {
	b, tried := frame.NewBuilder("p", "d", "q", "loglik", "aic", "aicc", "bic"), m.tried
	if tried == nil {
		tried = []*Model{m}
	}
	for _, t := range tried {
		b.Add(len(t.Phi), t.D, len(t.Theta), t.LogLik, t.AIC, t.AICc, t.BIC)
	}
	return b.Frame()
}
