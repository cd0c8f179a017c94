package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

// Disparity is e†, the mean years of life lost at death by those who reach an age (Vaupel and Canudas
// Romo 2003): Σ d(y)/l(x)·e(y + ay), with e interpolated within each group, and constant in the open
// one. It is NaN unless a group starts at that age.
func (t *Table) Disparity(age int) float64 {
	first, found := slices.BinarySearch(t.Age, age)
	if !found {
		return math.NaN()
	}
	last := len(t.Age) - 1
	lost := t.Dx[last] * t.Ex[last]
	for i := first; i < last; i++ {
		lost += t.Dx[i] * (t.Ex[i] + t.Ax[i]/width(t.Age, i)*(t.Ex[i+1]-t.Ex[i]))
	}
	return lost / t.Lx[first]
}

// Entropy is Keyfitz's e†(x)/e(x): the per cent by which life expectancy at an age would rise if all
// later death rates fell by one per cent.
func (t *Table) Entropy(age int) float64 { return t.Disparity(age) / t.Expectancy(age) }

// Gini is the mean difference between two people's remaining lifetimes at an age, over twice e(x).
// Deaths fall at x + ax, so wide groups and an early open one understate it. It is NaN unless a
// group starts at that age.
func (t *Table) Gini(age int) float64 {
	first, found := slices.BinarySearch(t.Age, age)
	if !found {
		return math.NaN()
	}
	var dead, lived, apart float64 // sums over those who died earlier
	for i := first; i < len(t.Age); i++ {
		share, lifetime := t.Dx[i]/t.Lx[first], float64(t.Age[i]-age)+t.Ax[i]
		apart += share * (lifetime*dead - lived)
		dead, lived = dead+share, lived+share*lifetime
	}
	return apart / t.Ex[first]
}

// Variation has a row for each table, with the mean and spread of remaining life at an age: the
// columns ex, disparity, entropy, gini and sd.
func (s Series) Variation(age int) frame.Frame {
	f := s.Expectancy(age)
	for _, m := range []struct {
		column, label string
		of            func(*Table, int) float64
	}{
		{"disparity", "Life disparity e† at age %d (years)", (*Table).Disparity},
		{"entropy", "Life-table entropy at age %d", (*Table).Entropy},
		{"gini", "Gini of lifetimes from age %d", (*Table).Gini},
		{"sd", "SD of lifetimes from age %d (years)", func(t *Table, age int) float64 { return t.Deviation(float64(age)) }},
	} {
		values := make([]float64, len(s))
		for i, t := range s {
			values[i] = m.of(t, age)
		}
		f = f.With(frame.Column(m.column, values)).Labelled(m.column, fmt.Sprintf(m.label, age))
	}
	return f
}
