package lifetimes

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/interp"
)

// A plateau bootstraps the exponential law without searching. Its estimate is the rate at which the
// expected total of the years lived, given the windows, equals the observed total. With the windows
// fixed, that is one smooth function for all replicates, so it is tabulated once and inverted.
type plateau struct {
	model     *Model
	rate      float64
	shares    []float64 // for each person, the chance of dying in the windows on reaching the first
	logRate   interp.PiecewiseCubic
	low, high float64 // the totals that logRate covers
}

func newPlateau(m *Model) (*plateau, bool) {
	const nodes, span = 129, 6.0 // in standard errors each way; the interpolation is good to about nine digits
	p := &plateau{model: m, rate: m.Values[0]}
	reach := min(span*m.Estimate(m.Names[0]).SE/p.rate, 2)
	totals, logRates, slopes := make([]float64, nodes), make([]float64, nodes), make([]float64, nodes)
	for k := range nodes {
		logRates[k] = math.Log(p.rate) + reach*(1-2*float64(k)/(nodes-1))
		rate, variance := math.Exp(logRates[k]), 0.0
		for _, e := range m.sample.people {
			mean, v := moments(rate, e.windows)
			totals[k], variance = totals[k]+mean, variance+v
		}
		if slopes[k] = -1 / (rate * variance); !(variance > 0) || k > 0 && !(totals[k] > totals[k-1]) {
			return nil, false
		}
	}
	p.logRate.FitWithDerivatives(totals, logRates, slopes)
	p.low, p.high = totals[0], totals[nodes-1]
	t := newTail(m.Law, m.Threshold)
	for _, e := range m.sample.people {
		_, share := t.probability(e.windows)
		p.shares = append(p.shares, share)
	}
	return p, true
}

// moments are the mean and variance of an exponential lifetime, given that it ends within the windows.
func moments(rate float64, windows []Window) (mean, variance float64) {
	start := windows[0].From
	var m0, m1, m2 float64
	add := func(x, sign float64) { // the moments of the tail beyond x, in units of 1/rate
		if z := rate * (x - start); !math.IsInf(z, 1) {
			s := sign * math.Exp(-z)
			m0, m1, m2 = m0+s, m1+s*(z+1), m2+s*(z*z+2*z+2)
		}
	}
	for _, w := range windows {
		add(w.From, 1)
		add(w.To, -1)
	}
	mean = m1 / m0
	return start + mean/rate, (m2/m0 - mean*mean) / (rate * rate)
}

// replicate gives what [Model.redraw] does from the same random numbers.
func (p *plateau) replicate(rng *rand.Rand) ([]float64, error) {
	people, t := p.model.sample.people, newTail(p.model.Law, p.model.Threshold)
	total, product := 0.0, 1.0 // of survival probabilities, so that one logarithm serves many draws
	for i := range people {
		windows, u := people[i].windows, rng.Float64()
		if len(windows) > 1 {
			total += t.unrank(u, windows)
			continue
		}
		total += windows[0].From
		if product *= 1 - u*p.shares[i]; product < 1e-200 {
			total, product = total-math.Log(product)/p.rate, 1
		}
	}
	total -= math.Log(product) / p.rate
	if total >= p.low && total <= p.high {
		return []float64{math.Exp(p.logRate.Predict(total))}, nil
	}
	// Off the table, search. Only the total matters, so any ages that add up to it will do.
	alike := make([]excess, len(people))
	for i, e := range people {
		alike[i] = excess{age: e.windows[0].From, windows: e.windows}
		total -= alike[i].age
	}
	alike[0].age += total
	return p.model.refit(alike)
}
