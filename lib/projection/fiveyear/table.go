package fiveyear

import (
	"math"

	"github.com/lexis/lexis/lib/internal/coaledemeny"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A table is the UN's abridged life table on a radix of 1. A projection makes millions, so it is
// a fixed-size value and works from log rates, which the model has at hand.
type table struct {
	logs, mx    curve
	survivors   curve // l(x)
	personYears curve // L(x)
	e0          float64
}

// fill completes t from its log rates, with q = n·m/(1 + (n − a)·m). The years a lived in a group by
// those who die there follow Coale and Demeny under age 5, are 2.5 at 5–14, and then follow
// Greville: a = 2.5 − (25/12)·(m − ln(m_next/m_previous)/10), but at least 0.97 from age 45.
func (t *table) fill(sex int) {
	const last = rateGroups - 1
	t.mx = t.logs.exp()
	var infant, child [2]float64 // women, then men
	infant[0], infant[1] = coaledemeny.Infant(t.mx[0])
	child[0], child[1] = coaledemeny.Child(t.mx[0])
	alive, total := 1.0, 0.0
	for i, m := range t.mx[:last] {
		n, a := float64(step), step/2.0
		switch {
		case i == 0:
			n, a = 1, infant[sex]
		case i == 1:
			n, a = step-1, child[sex]
		case i >= group(15):
			a -= 25.0 / 12 * (m - (t.logs[i+1]-t.logs[i-1])/10)
			if a < 0.97 && i >= group(45) {
				a = 0.97
			}
		}
		q := n * m / (1 + (n-a)*m)
		if q > 1 {
			q, a = 1, 1/m
		}
		t.survivors[i] = alive
		t.personYears[i] = alive * (n - (n-a)*q)
		total += t.personYears[i]
		alive *= 1 - q
	}
	t.survivors[last], t.personYears[last] = alive, alive/t.mx[last]
	t.e0 = total + t.personYears[last]
}

// advance carries people through one period: P(x+5, t+5) = P(x, t)·L(x+5)/L(x). It also gives the
// number who reach each group's first age on the way, P(x, t)·5·l(x+5)/L(x). The youngest group,
// born during the period, is unknown.
func (t *table) advance(people *pyramid) (next, entrants pyramid) {
	const last = countGroups - 1
	next[0], entrants[0] = math.NaN(), math.NaN()
	lived := t.personYears[0] + t.personYears[1]
	for i := 1; i <= last; i++ {
		if lived > 0 {
			next[i] = people[i-1] * t.personYears[i+1] / lived
			entrants[i] = people[i-1] * step * t.survivors[i+1] / lived
		}
		lived = t.personYears[i+1]
	}
	// The open group is fed by the group below it and by itself, in the ratio T(130)/T(125).
	if both := t.personYears[last] + lived; both > 0 {
		next[last] = (people[last-1] + people[last]) * lived / both
	}
	return next, entrants
}

func (c *curve) exp() (values curve) {
	for i, v := range c {
		values[i] = math.Exp(v)
	}
	return values
}

func schedule(id surface.Identity, notes meta.Notes, year int, mx curve) surface.Schedule {
	return surface.Schedule{Identity: id, Notes: notes, Year: year, Age: rateAges(), LastWidth: math.Inf(1), Mx: mx[:]}
}
