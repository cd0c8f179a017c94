package frame

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// GroupAges moves each row to the age group that holds it, the groups starting at the given ages:
// age becomes the group's first, and age_width, where it is known, its width. The last group runs to
// the end of the table. The rows are still apart, for [Frame.By] to summarise.
func (f Frame) GroupAges(starts ...int) Frame {
	ages, err := f.Floats("age")
	if err != nil {
		return Failed(err)
	}
	if len(starts) == 0 || !slices.IsSorted(starts) || len(slices.Compact(slices.Clone(starts))) < len(starts) {
		return Failed(fmt.Errorf("frame: cannot group ages at %v; give the rising first ages of the groups, such as 0, 15, 65", starts))
	}
	widths, err := f.ageWidths()
	if err != nil {
		return Failed(err)
	}
	end := math.Inf(-1)
	for row, age := range ages {
		end = max(end, age+widths[row])
	}
	first := make([]int, len(ages))
	for row, age := range ages {
		if !(age >= float64(starts[0])) {
			return Failed(fmt.Errorf("frame: row %d: age %v is in no group, as the first starts at %d; leave such rows out with Between",
				row+1, age, starts[0]))
		}
		i, _ := slices.BinarySearch(starts, int(min(age, math.MaxInt32))+1)
		next := math.Inf(1)
		if i < len(starts) {
			next = float64(starts[i])
		}
		if age+widths[row] > next {
			return Failed(fmt.Errorf("frame: row %d: the group from age %v cannot be split at %v; start the new groups where old ones start",
				row+1, age, next))
		}
		first[row], widths[row] = starts[i-1], min(next, end)-float64(starts[i-1])
	}
	if f.Has("age_width") || math.IsInf(end, 1) {
		return f.With(Column("age", first), Column("age_width", widths))
	}
	return f.With(Column("age", first))
}

// ageWidths is the column age_width. Without one, an age like "85+" is open and any other is a point.
func (f Frame) ageWidths() ([]float64, error) {
	if f.Has("age_width") {
		return f.Floats("age_width")
	}
	widths := make([]float64, f.Nrow())
	if !f.Numeric("age") {
		for row, text := range texts(f.Col("age")) {
			if strings.HasSuffix(text, "+") {
				widths[row] = math.Inf(1)
			}
		}
	}
	return widths, nil
}
