package oldest

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// trendLikelihood is [Process.LogLik] for a [Trend], with its gradient and with all that does not depend
// on the parameters worked out once.
type trendLikelihood struct {
	b        float64 // the rate of ageing for which the points were prepared
	constant float64
	holders  []point // weight is 1 for a death and 0 for the living
	nodes    []point // of the quadrature; weight includes the births
}

// A point is x years after entry for those who entered at the base year + cohort.
type point struct {
	cohort, x, weight float64
	curve             float64 // what the bend multiplies
	growth, dGrowth   float64 // (exp(bx) − 1)/b, and the derivative of its logarithm in b
}

func (p *point) prepare(b float64) {
	e := math.Expm1(b * p.x)
	p.growth, p.dGrowth = e/b, p.x*(1+1/e)-1/b
}

// gaussRules[n] is the n-point Gauss-Legendre rule on (0, 1): its nodes, then its weights.
var gaussRules = sync.OnceValue(func() (rules [8][2][]float64) {
	for n := 3; n < len(rules); n++ {
		rules[n] = [2][]float64{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(rules[n][0], rules[n][1], 0, 1)
	}
	return rules
})

func (m Trend) likelihood(s Succession, complete bool) *trendLikelihood {
	l := &trendLikelihood{b: m.B, nodes: make([]point, 0, 6*len(s.Reigns))}
	entry := func(t, age float64) float64 { return t - age + m.EntryAge }
	c := s.curve(Bent, m.EntryAge)
	at := func(t, age, weight float64) point {
		p := point{cohort: entry(t, age) - baseYear, x: age - m.EntryAge, weight: weight, curve: c.at(entry(t, age))}
		p.prepare(m.B)
		return p
	}
	// Three nodes and one more for each year give eight digits at a hazard of about 1.
	nobodyBetween := func(t, low, high float64) {
		l.constant += math.Log(m.Births.At(entry(t, low)))
		for ; low < high; low += 4 {
			width := min(high-low, 4)
			rule := gaussRules()[3+int(width+0.6)]
			for i, x := range rule[0] {
				age := low + width*x
				l.nodes = append(l.nodes, at(t, age, width*rule[1][i]*m.Births.At(entry(t, age))))
			}
		}
	}
	for i, r := range s.Reigns {
		if l.holders = append(l.holders, at(r.End, r.EndAge, 1)); r.Living {
			l.holders[i].weight = 0
		}
		if i > 0 {
			nobodyBetween(r.Start, r.StartAge, s.ceiling(i))
		} else if complete {
			nobodyBetween(r.End, r.EndAge, r.EndAge+48)
		}
	}
	return l
}

// batch is how many points are taken through each step together. The processor overlaps their logarithms
// and exponentials, which it cannot do for the steps of one point.
const batch = 32

// terms sets w = aγ·growth and L = ln(1 + w) for a batch of points. Then ln S = −L/γ and ln μ = ln a + bx − L.
func terms(points []point, alpha, bend, kGamma float64, w, l *[batch]float64) {
	for i := range points {
		w[i] = kGamma * points[i].growth * math.Exp(bend*points[i].curve-alpha*points[i].cohort)
	}
	for i := range points {
		if l[i] = math.Log(1 + w[i]); w[i] < 0.01 { // Log is the quicker, where it is accurate
			l[i] = math.Log1p(w[i])
		}
	}
}

// evaluate returns the log-likelihood at (alpha, k, b, gamma) and any bend, and writes its gradient if there is room.
func (t *trendLikelihood) evaluate(theta, grad []float64) float64 {
	alpha, k, b, gamma := theta[0], theta[1], theta[2], max(theta[3], 1e-12) // at 0, the limit
	sum, logK, perGamma := t.constant, math.Log(k), 1/gamma
	var bend, dAlpha, dLogK, dB, dLogGamma, dBend float64
	if len(theta) > 4 {
		bend = theta[4]
	}
	var w, l, survival [batch]float64
	for points := range slices.Chunk(t.at(b, t.holders), batch) {
		terms(points, alpha, bend, k*gamma, &w, &l)
		for i, p := range points {
			sum += p.weight*(logK+bend*p.curve-alpha*p.cohort+b*p.x-l[i]) - l[i]*perGamma
			dLogW := -(p.weight + perGamma) * w[i] / (1 + w[i])
			dAlpha -= (dLogW + p.weight) * p.cohort
			dBend += (dLogW + p.weight) * p.curve
			dLogK += dLogW + p.weight
			dB += dLogW*p.dGrowth + p.weight*p.x
			dLogGamma += dLogW + l[i]*perGamma
		}
	}
	for points := range slices.Chunk(t.at(b, t.nodes), batch) {
		terms(points, alpha, bend, k*gamma, &w, &l)
		for i := range points {
			survival[i] = math.Exp(-l[i] * perGamma)
		}
		for i, p := range points {
			alive := p.weight * survival[i]
			sum -= alive
			dLogW := alive * perGamma * w[i] / (1 + w[i])
			dAlpha -= dLogW * p.cohort
			dBend += dLogW * p.curve
			dLogK += dLogW
			dB += dLogW * p.dGrowth
			dLogGamma += dLogW - alive*l[i]*perGamma
		}
	}
	copy(grad, []float64{dAlpha, dLogK / k, dB, dLogGamma * perGamma, dBend})
	return sum
}

// at is the points as prepared for a rate of ageing.
func (t *trendLikelihood) at(b float64, points []point) []point {
	if b != t.b {
		points = slices.Clone(points)
		for i := range points {
			points[i].prepare(b)
		}
	}
	return points
}
