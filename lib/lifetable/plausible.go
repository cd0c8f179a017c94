package lifetable

import (
	"math"

	"github.com/lexis/lexis/internal/plausible"
	"github.com/lexis/lexis/lib/surface"
)

// These warnings name no year and no result, so that a series of tables says each once.
const (
	fallingRates = "death rates fall with age among the oldest, which suggests misreported ages or too few deaths"
	fewestDeaths = 50 // about those of 5,000 person-years, below which life expectancy is biased upwards
)

// warnIfImplausible notes why t, which was built from s, may not describe people.
func (t *Table) warnIfImplausible(s surface.Schedule) {
	first, last := t.Age[0], t.Age[len(t.Age)-1]
	switch {
	case s.Deaths != nil && first < firstFitted && known(s.Deaths) < fewestDeaths:
		t.Notes = t.Notes.Warn("a life table rests on fewer than %d deaths, so its life expectancy is unreliable; "+
			"pool several years, and check that the deaths are of all causes", fewestDeaths)
	case t.cutShort():
		t.Notes = t.Notes.Warn("the last age, %d, was taken as the open group %[1]d+, which gives an implausibly long life from there; "+
			"give older ages, or extrapolate with Options{Closing: lifetable.Kannisto}", last)
	case t.Expectancy(90) > 1.4*t.Expectancy(firstFitted):
		t.Notes = t.Notes.Warn(fallingRates)
	}
	if most := plausible.LongestExpectancy(first); t.Ex[0] > most {
		t.Notes = t.Notes.Warn("life expectancy at age %d is above %g years, which is implausible; check that the deaths are "+
			"of all causes, the exposure in person-years, and the population not tiny", first, most)
	}
}

// cutShort reports whether the open group adds over a quarter of a year more to life expectancy than the
// rates before it allow. If a hazard μ grows by b a year, ln(1 + b/μ)/b is above its life expectancy.
func (t *Table) cutShort() bool {
	const b = 0.1
	last := len(t.Age) - 1
	if last < 2 || t.Age[last] >= 100 {
		return false
	}
	most := math.Log1p(b/min(t.Mx[last-1], t.Mx[last-2])) / b
	return t.Ex[last] > 1.2*most && (t.Ex[last]-most)*t.Lx[last]/t.Lx[0] > 0.25
}
