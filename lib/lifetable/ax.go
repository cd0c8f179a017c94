package lifetable

import (
	"math"

	"github.com/lexis/lexis/lib/internal/coaledemeny"
	"github.com/lexis/lexis/lib/surface"
)

// yearsLived is ax in the i-th age group. It is at most 1/mx, at which everyone dies.
func yearsLived(sex surface.Sex, ages []int, mx []float64, i int) float64 {
	n, m := width(ages, i), mx[i]
	var ax float64
	switch {
	case math.IsInf(n, 1):
		return 1 / m
	case n == 1 && ages[i] == 0:
		ax = bySex(sex, andreevKingkade(m))
	case n == 1:
		ax = 0.5
	case n == 4 && ages[i] == 1 && i == 1:
		female, male := coaledemeny.Child(mx[0])
		ax = bySex(sex, pair{female, male})
	default:
		ax = greville(ages, mx, i)
	}
	return min(ax, 1/m)
}

// pair is a value for each sex.
type pair struct{ female, male float64 }

// bySex picks a sex's value, or the mean for both sexes together.
func bySex(sex surface.Sex, p pair) float64 {
	switch sex {
	case surface.Female:
		return p.female
	case surface.Male:
		return p.male
	}
	return (p.female + p.male) / 2
}

// andreevKingkade is a0 given the infant death rate.
func andreevKingkade(m0 float64) pair {
	a := pair{0.31411, 0.29915}
	if m0 < 0.01724 {
		a.female = 0.14903 - 2.05527*m0
	} else if m0 < 0.06891 {
		a.female = 0.04667 + 3.88089*m0
	}
	if m0 < 0.0230 {
		a.male = 0.14929 - 1.99545*m0
	} else if m0 < 0.08307 {
		a.male = 0.02832 + 3.26021*m0
	}
	return a
}

// greville is n/2 − n²(mx − k)/12, where k is the slope of log mortality between the neighbouring
// groups. The part without k is taken in its exact form, 1/mx − n/(exp(n·mx) − 1), which stays
// positive at high rates.
func greville(ages []int, mx []float64, i int) float64 {
	n, m := width(ages, i), mx[i]
	if n*m < 1e-6 {
		return n / 2
	}
	before, after := max(i-1, 0), min(i+1, len(ages)-2)
	if ages[before] == 0 {
		before = i
	}
	k := 0.0
	if before < after && mx[before] > 0 && mx[after] > 0 {
		middle := func(j int) float64 { return float64(ages[j]) + width(ages, j)/2 }
		k = math.Log(mx[after]/mx[before]) / (middle(after) - middle(before))
	}
	return min(max(1/m-n/math.Expm1(n*m)+n*n*k/12, min(n/10, 0.5/m)), 0.9*n)
}
