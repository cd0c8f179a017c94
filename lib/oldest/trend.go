package oldest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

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

// A Shape is the course of the logarithm of the level of mortality from cohort to cohort.
type Shape int

// The shapes. The last two fit alike, and differ only in what they assume of later cohorts.
const (
	Straight  Shape = iota // it falls at one pace, as in (24)
	Bent                   // a parabola over the titleholders' cohorts; later ones keep the last pace
	Quadratic              // that parabola goes on, so that a slowing fall turns into a rise
)

// String names the shape, for a table or a legend.
func (s Shape) String() string {
	if names := []string{"straight", "bent", "quadratic"}; s >= 0 && int(s) < len(names) {
		return names[s]
	}
	return fmt.Sprintf("Shape(%d)", int(s))
}

// A curve is (t − pivot)² for entry times from first to last, and its tangents beyond them. Without the
// earlier tangent, a negative bend would make ancient cohorts immortal.
type curve struct{ first, pivot, last float64 }

func (s Succession) curve(shape Shape, entryAge float64) curve {
	entry := func(r Reign) float64 { return r.End - r.EndAge + entryAge }
	first, last := entry(s.Reigns[0])-slack, entry(*s.last())+slack
	if shape == Quadratic {
		return curve{first, (first + last) / 2, math.Inf(1)}
	}
	return curve{first, (first + last) / 2, last}
}

func (c curve) at(t float64) float64 {
	within := min(max(t, c.first), c.last)
	return (within - c.pivot) * (2*t - within - c.pivot)
}

// bent is m with bend·c added to the logarithm of its level.
func (m Trend) bent(bend float64, c curve) Process {
	return Process{m.Births.At, func(t float64) law.Law {
		level := m.K * math.Exp(bend*c.at(t)-m.Alpha*(t-baseYear))
		return law.GammaGompertz{A: level, B: m.B, Gamma: m.Gamma, Origin: m.EntryAge}
	}, m.EntryAge}
}

// family is the trend with its parameters unknown. They start with a plateau of 1, with the alpha that
// gives the titleholders' own rise in age, and with half a person alive at their mean age at death.
func (m Trend) family(s Succession, shape Shape) Family {
	var times, ages []float64
	for _, r := range s.Reigns {
		times, ages = append(times, r.End), append(ages, r.EndAge)
	}
	_, rise := stat.LinearRegression(times, ages, nil, false)
	rise = min(max(rise, -0.5), 0.5)
	x := stat.Mean(ages, nil) - m.EntryAge
	entry, alpha := stat.Mean(times, nil)-x, m.B*(rise/(1-rise)-m.Births.Kappa)
	level := math.Expm1(m.B*math.Log(2*max(m.Births.At(entry), 1))) / math.Expm1(m.B*x)
	f := Family{
		Parameters: []infer.Parameter{
			infer.Real("alpha", alpha), infer.Positive("k", level*math.Exp(alpha*(entry-baseYear))),
			infer.Positive("b", m.B), infer.NonNegative("gamma", m.B),
		},
		New:      func(p []float64) Process { return Trend{p[0], p[1], p[2], p[3], m.Births, m.EntryAge}.Process() },
		LogPrior: func(p []float64) float64 { return -math.Log(p[1]) },
	}
	if shape != Straight {
		c := s.curve(shape, m.EntryAge)
		f.Parameters = append(f.Parameters, infer.Real("bend", 0))
		f.New = func(p []float64) Process { return Trend{p[0], p[1], p[2], p[3], m.Births, m.EntryAge}.bent(p[4], c) }
	}
	return f
}
