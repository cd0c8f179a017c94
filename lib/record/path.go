package record

import (
	"math"
	"math/rand/v2"
)

// The exact ages held. Beyond the last, the hazard of the year before it goes on.
const firstAge, lastAge = 110, 130

// A cohort is the expected number of those born in one year who reach each exact age.
type cohort [lastAge - firstAge + 1]float64

// hazard is that of the year of age in which an age lies. It is infinite once nobody is left.
func (c *cohort) hazard(age float64) float64 {
	x := min(max(int(age)-firstAge, 0), len(c)-2)
	if c[x+1] == 0 {
		return math.Inf(1)
	}
	return max(math.Log(c[x]/c[x+1]), 1e-12)
}

// at is the number who reach any age from the first.
func (c *cohort) at(age float64) float64 {
	x := min(max(int(age), firstAge), lastAge)
	if age <= float64(x) {
		return c[x-firstAge]
	}
	return c[x-firstAge] * math.Exp(-c.hazard(age)*(age-float64(x)))
}

// between is the integral of at over a range of ages.
func (c *cohort) between(low, high float64) (total float64) {
	for low < high {
		next, h := min(math.Floor(low)+1, high), c.hazard(low)
		total, low = total-c.at(low)*math.Expm1(-h*(next-low))/h, next
	}
	return total
}

// A path is one course of a model, and what it knows of the titleholder.
type path struct {
	first   int // the year of birth of the first cohort
	cohorts []cohort
	weight  float64

	known  float64 // when the titleholder was last seen; 0 if the path knows of none
	born   float64 // nobody born before this is alive
	holder bool    // whether the titleholder was then alive, and counts
}

// newPath has room for everyone who is of the ages held in some years.
func newPath(firstYear, lastYear int, weight float64) path {
	return path{first: firstYear - lastAge, cohorts: make([]cohort, lastYear-firstAge-(firstYear-lastAge)+1), weight: weight}
}

// add adds a multiple of another path's people.
func (p *path) add(other path, factor float64) {
	for c := max(p.first, other.first); c < min(p.first+len(p.cohorts), other.first+len(other.cohorts)); c++ {
		for x, n := range &other.cohorts[c-other.first] {
			p.cohorts[c-p.first][x] += factor * n
		}
	}
}

// cohortOf is the cohort of a time of birth or, if that is empty, the next that is not.
func (p *path) cohortOf(born float64) *cohort {
	c := min(max(int(born)-p.first, 0), len(p.cohorts)-1)
	for c < len(p.cohorts)-1 && p.cohorts[c][0] == 0 {
		c++
	}
	return &p.cohorts[c]
}

// ages is the range of ages above a least one that the c-th cohort spans at time t.
func (p *path) ages(c int, t, least float64) (low, high float64) {
	return max(t-float64(p.first+c+1), least), t - max(float64(p.first+c), p.born)
}

// older is the expected number alive above an age at time t, the titleholder apart.
func (p *path) older(t, age float64) (total float64) {
	for c := range p.cohorts {
		total += p.cohorts[c].between(p.ages(c, t, age))
	}
	return total
}

// passing is the expected number who pass an age between two times, the titleholder apart.
func (p *path) passing(age, from, to float64) (total float64) {
	earliest, latest := max(from-age, p.born), to-age
	for c := max(int(earliest)-p.first, 0); c < len(p.cohorts) && float64(p.first+c) < latest; c++ {
		if share := min(float64(p.first+c+1), latest) - max(float64(p.first+c), earliest); share > 0 {
			total += share * p.cohorts[c].at(age)
		}
	}
	return total
}

// holderReaches is the probability that the titleholder lives to an age.
func (p *path) holderReaches(age float64) float64 {
	if !p.holder {
		return 0
	}
	c := p.cohortOf(p.born)
	if now := c.at(p.known - p.born); now > 0 {
		return min(c.at(age)/now, 1)
	}
	return 0
}

// oldest draws the highest age at time t, or the first age if nobody is that old.
func (p *path) oldest(rng *rand.Rand, t float64) float64 {
	if rng.Float64() < p.holderReaches(t-p.born) {
		return t - p.born
	}
	left := rng.ExpFloat64() // the expected number above the oldest
	for c := range p.cohorts {
		low, high := p.ages(c, t, firstAge)
		people := p.cohorts[c].between(low, high)
		if people > left { // on 1 January a cohort lies within one year of age
			h := p.cohorts[c].hazard(low)
			return low - math.Log1p(-h*(people-left)/p.cohorts[c].at(low))/h
		}
		left -= people
	}
	return firstAge
}
