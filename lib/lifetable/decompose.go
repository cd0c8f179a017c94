package lifetable

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

// Decompose splits a difference in life expectancy at the tables' first age, that of to less that of
// from, among the age groups by the method of Arriaga (1984). The frame has the columns age,
// age_width and contribution, in years, and the contributions add up to the difference.
//
// The group from x to x + n contributes D(x) − D(x + n), where D(x) = l(x)/l(first)·(e′(x) − e(x)),
// e′ belongs to to, and l and e to from. So swapping the tables changes more than the signs.
func Decompose(from, to *Table) frame.Frame {
	if from == nil || to == nil || len(from.Age) == 0 || len(to.Age) == 0 {
		return frame.Failed(errors.New("lifetable: a decomposition needs two tables"))
	}
	if !slices.Equal(from.Age, to.Age) {
		return frame.Failed(fmt.Errorf("lifetable: %v and %v have different age groups; give both the same with Ages or Abridge",
			from.Schedule(), to.Schedule()))
	}
	gain := func(i int) float64 {
		if i == len(from.Age) {
			return 0
		}
		return from.Lx[i] / from.Lx[0] * (to.Ex[i] - from.Ex[i])
	}
	b := frame.NewBuilder("age", "age_width", "contribution")
	for i, age := range from.Age {
		b.Add(age, width(from.Age, i), gain(i)-gain(i+1))
	}
	notes := from.Notes.With(to.Notes).State("Arriaga's decomposition, from %v to %v", from.Schedule(), to.Schedule())
	return b.Frame().Noted(notes).Labelled("contribution", "Contribution to the difference (years)")
}
