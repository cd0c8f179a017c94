package lifetable

import (
	"math"
	"slices"
)

// Expectancy is the remaining life expectancy at an age, NaN unless a group starts there.
func (t *Table) Expectancy(age int) float64 { return t.at(t.Ex, age) }

// Survival is the probability of living from one age to another, NaN unless groups start at both
// and the second is no younger.
func (t *Table) Survival(from, to int) float64 {
	if to < from {
		return math.NaN()
	}
	return t.at(t.Lx, to) / t.at(t.Lx, from)
}

func (t *Table) at(column []float64, age int) float64 {
	if i, found := slices.BinarySearch(t.Age, age); found {
		return column[i]
	}
	return math.NaN()
}

// Deviation is the standard deviation, in years, of age at death among those who reach an age.
// Deaths fall at x + ax. Between two whole ages it is interpolated linearly; outside the table it is NaN.
func (t *Table) Deviation(age float64) float64 {
	i := slices.IndexFunc(t.Age, func(x int) bool { return float64(x) >= age })
	switch {
	case i < 0 || age < float64(t.Age[0]):
		return math.NaN()
	case float64(t.Age[i]) == age:
		return t.deviationFrom(i)
	}
	part := (age - float64(t.Age[i-1])) / width(t.Age, i-1)
	return (1-part)*t.deviationFrom(i-1) + part*t.deviationFrom(i)
}

func (t *Table) deviationFrom(first int) float64 {
	var deaths, sum, squares float64
	for i := first; i < len(t.Age); i++ {
		x := float64(t.Age[i]-t.Age[first]) + t.Ax[i]
		deaths, sum, squares = deaths+t.Dx[i], sum+t.Dx[i]*x, squares+t.Dx[i]*x*x
	}
	return math.Sqrt(max(squares/deaths-(sum/deaths)*(sum/deaths), 0))
}

// ModalAge is the commonest age at death past childhood: the top of the parabola through the highest
// yearly dx from age 10 on and its two neighbours (Kannisto 2001). It is NaN if that is at the table's edge.
func (t *Table) ModalAge() float64 {
	density := func(i int) float64 { return t.Dx[i] / width(t.Age, i) }
	top, _ := slices.BinarySearch(t.Age, 10)
	for i := top; i < len(t.Age)-1; i++ {
		if density(i) > density(top) {
			top = i
		}
	}
	if top == 0 || top >= len(t.Age)-2 {
		return math.NaN()
	}
	rise, fall := density(top)-density(top-1), density(top)-density(top+1)
	return float64(t.Age[top]) + width(t.Age, top)*rise/(rise+fall)
}
