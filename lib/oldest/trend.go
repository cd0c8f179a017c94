package oldest

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
)

// Growth is a birth rate that grows exponentially, C·exp(Kappa·t) people a year (22).
type Growth struct{ C, Kappa float64 }

// At is the rate at time t.
func (g Growth) At(t float64) float64 { return g.C * math.Exp(g.Kappa*t) }

// World is the number of people in the world who reach an entry age each year, which Kiss et al. (2024,
// Table 1) fitted to UN estimates since 1950. It is known for the ages 0, 30 and 60.
func World(entryAge float64) (g Growth, known bool) {
	g, known = map[float64]Growth{0: {6270, 0.004987}, 30: {4.680e-9, 0.01876}, 60: {3.249e-11, 0.02085}}[entryAge]
	return g, known
}

// Trend is the model of Kiss et al. Births grow exponentially, and lifespans are gamma-Gompertz from the
// entry age, with a level that falls from cohort to cohort: K·exp(−Alpha(t − 2000)) for entry at time t (24).
type Trend struct {
	Alpha, K, B, Gamma float64
	Births             Growth
	EntryAge           float64
}

const baseYear = 2000

// Law is the mortality of those who reach the entry age at time t.
func (m Trend) Law(t float64) law.GammaGompertz {
	return law.GammaGompertz{A: m.K * math.Exp(-m.Alpha*(t-baseYear)), B: m.B, Gamma: m.Gamma, Origin: m.EntryAge}
}

// Process is m in general form.
func (m Trend) Process() Process {
	return Process{m.Births.At, func(t float64) law.Law { return m.Law(t) }, m.EntryAge}
}

// family is the trend with its parameters unknown. They start with a plateau of 1, an oldest age that
// rises by 0.1 a year, and one person alive at the mean age of the titleholders.
func (m Trend) family(s Succession) Family {
	var entry, x float64
	for _, r := range s.Reigns {
		x += (r.EndAge - m.EntryAge) / float64(len(s.Reigns))
		entry += (r.End - r.EndAge + m.EntryAge) / float64(len(s.Reigns))
	}
	alpha := m.B / 10
	level := math.Expm1(m.B*math.Log(max(m.Births.At(entry), 2))) / math.Expm1(m.B*x)
	return Family{
		Parameters: []infer.Parameter{
			infer.Real("alpha", alpha), infer.Positive("k", level*math.Exp(alpha*(entry-baseYear))),
			infer.Positive("b", m.B), infer.Positive("gamma", m.B),
		},
		New:      func(p []float64) Process { return Trend{p[0], p[1], p[2], p[3], m.Births, m.EntryAge}.Process() },
		LogPrior: func(p []float64) float64 { return -math.Log(p[1]) - math.Log(p[2]) - math.Log(p[3]) },
	}
}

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
	growth, dGrowth   float64 // (exp(bx) − 1)/b, and the derivative of its logarithm in b
}

func (p *point) prepare(b float64) {
	e := math.Expm1(b * p.x)
	p.growth, p.dGrowth = e/b, p.x*(1+1/e)-1/b
}

// gaussRules[n] is the n-point Gauss-Legendre rule on (0, 1): its nodes, then its weights.
var gaussRules = sync.OnceValue(func() (rules [9][2][]float64) {
	for n := 4; n < len(rules); n++ {
		rules[n] = [2][]float64{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(rules[n][0], rules[n][1], 0, 1)
	}
	return rules
})

func (m Trend) likelihood(s Succession, complete bool) *trendLikelihood {
	l := &trendLikelihood{b: m.B, nodes: make([]point, 0, 6*len(s.Reigns))}
	entry := func(t, age float64) float64 { return t - age + m.EntryAge }
	at := func(t, age, weight float64) point {
		p := point{cohort: entry(t, age) - baseYear, x: age - m.EntryAge, weight: weight}
		p.prepare(m.B)
		return p
	}
	// Four nodes and one more for each further year give nine digits at a hazard of about 1.
	nobodyBetween := func(t, low, high float64) {
		l.constant += math.Log(m.Births.At(entry(t, low)))
		for ; low < high; low += 4 {
			width := min(high-low, 4)
			rule := gaussRules()[3+int(math.Ceil(width*1.25))]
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

// evaluate returns the log-likelihood at (alpha, k, b, gamma), and writes its gradient if there is room.
func (l *trendLikelihood) evaluate(theta, grad []float64) float64 {
	alpha, k, b, gamma := theta[0], theta[1], theta[2], theta[3]
	sum := l.constant
	var dAlpha, dLogK, dB, dLogGamma float64
	// With w = aγ·growth and L = ln(1 + w), ln S = −L/γ and ln μ = ln a + bx − L.
	logTerm := func(p *point) (logTerm, share float64) {
		if b != l.b {
			p.prepare(b)
		}
		w := k * math.Exp(-alpha*p.cohort) * gamma * p.growth
		return math.Log1p(w), w / (1 + w)
	}
	// addSlope takes the derivative of the log-likelihood in ln w at a point.
	addSlope := func(p *point, slope float64) {
		dAlpha, dLogK, dB, dLogGamma = dAlpha-slope*p.cohort, dLogK+slope, dB+slope*p.dGrowth, dLogGamma+slope
	}
	logK := math.Log(k)
	for _, p := range l.holders {
		term, share := logTerm(&p)
		sum += p.weight*(logK-alpha*p.cohort+b*p.x-term) - term/gamma
		addSlope(&p, -(p.weight+1/gamma)*share)
		dAlpha, dLogK, dB, dLogGamma = dAlpha-p.weight*p.cohort, dLogK+p.weight, dB+p.weight*p.x, dLogGamma+term/gamma
	}
	for _, p := range l.nodes {
		term, share := logTerm(&p)
		alive := p.weight * math.Exp(-term/gamma)
		sum -= alive
		addSlope(&p, alive*share/gamma)
		dLogGamma -= alive * term / gamma
	}
	copy(grad, []float64{dAlpha, dLogK / k, dB, dLogGamma / gamma})
	return sum
}
