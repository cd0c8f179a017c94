// Package plausible knows what human mortality can be, so that a slip of units or columns is caught in
// the same way wherever numbers come in. Wars, famines and small populations stay within its bounds.
package plausible

import "math"

// A Verdict is what a table of death rates looks like.
type Verdict int

// Rates are Doubtful if they are too high for people at over a fifth of the ages, and Impossible if
// one of those is also beyond any toy example.
const (
	Sound Verdict = iota
	Doubtful
	Impossible
)

// ceiling is a yearly rate that no large population has reached at an age, nor a small one often.
func ceiling(age int) float64 {
	switch {
	case age < 5:
		return 1
	case age < 60:
		return 0.25
	case age < 95:
		return 0.25 + 0.03*float64(age-60)
	}
	return 20 // one death in a few weeks of exposure
}

// High reports whether a death rate is above the ceiling for its age. One that rests on fewer than 5 deaths
// never is; deaths are NaN if unknown.
func High(age int, mx, deaths float64) bool { return mx > ceiling(age) && !(deaths < 5) }

// Rates judges the death rates of one year or cohort by how many are [High], and gives the place of the
// rate furthest above its ceiling. Deaths may be nil.
func Rates(ages []int, mx, deaths []float64) (v Verdict, worst int) {
	known, high, excess := 0, 0, 0.0
	for i, m := range mx {
		if math.IsNaN(m) {
			continue
		}
		known++
		died := math.NaN()
		if deaths != nil {
			died = deaths[i]
		}
		if most := ceiling(ages[i]); High(ages[i], m, died) {
			if high++; m/most > excess {
				worst, excess = i, m/most
			}
			if m > max(5, 5*most) {
				v = Impossible
			}
		}
	}
	if 5*high <= known {
		return Sound, worst
	}
	return max(v, Doubtful), worst
}

// LongestExpectancy is a remaining life expectancy above any observed or soberly forecast: 105 years at
// birth, 40 at 65, and 15 from 90 on.
func LongestExpectancy(age int) float64 { return float64(max(105-age, 15)) }

// Interest reports whether a number can be a yearly rate of interest, and is not a percentage.
func Interest(rate float64) bool { return rate > -1 && rate < 1 }
