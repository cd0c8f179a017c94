// Package byage reads the small tables by age group that users type themselves, such as prevalences
// or a standard population.
package byage

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/lexis/lexis/lib/frame"
)

// A Table is a frame with one row for each age group, in order of age.
type Table struct {
	frame.Frame
	Ages []int   // the first age of each group
	End  float64 // the age at which the last group ends; +Inf unless the table says
}

var label = regexp.MustCompile(`^\s*(\d{1,3})\s*(?:[-–]\s*(\d{1,3})|\+)?\s*$`)

// Read reads the column age, whose entries are like 65, 65-69 or 85+, and age_width if there is one.
func Read(f frame.Frame) (Table, error) {
	labels, err := f.Strings("age")
	if err != nil {
		return Table{}, err
	}
	if len(labels) == 0 {
		return Table{}, fmt.Errorf("the table by age, with the columns %v, has no rows", f.Names())
	}
	widths, _ := f.Floats("age_width") // nil if there is none
	first, ends, order := make([]int, len(labels)), make([]float64, len(labels)), make([]int, len(labels))
	for row, text := range labels {
		parts := label.FindStringSubmatch(text)
		if parts == nil {
			return Table{}, fmt.Errorf("row %d: %q is not an age; write it like 65, 65-69 or 85+", row+1, text)
		}
		first[row], _ = strconv.Atoi(parts[1]) // digits, by the pattern
		ends[row], order[row] = math.Inf(1), row
		if last, err := strconv.Atoi(parts[2]); err == nil {
			ends[row] = float64(last + 1)
		} else if widths != nil && widths[row] > 0 {
			ends[row] = float64(first[row]) + widths[row]
		}
	}
	slices.SortFunc(order, func(i, j int) int { return first[i] - first[j] })
	t := Table{Frame: f.Rows(order...), End: math.Inf(1)}
	for _, row := range order {
		if slices.Contains(t.Ages, first[row]) {
			return Table{}, fmt.Errorf("age %d has two rows; keep one population and year with Where", first[row])
		}
		if !math.IsInf(t.End, 1) && t.End != float64(first[row]) {
			return Table{}, fmt.Errorf("one age group ends at %v but the next starts at %d; they must meet", t.End-1, first[row])
		}
		t.Ages, t.End = append(t.Ages, first[row]), ends[row]
	}
	return t, nil
}

// Values is a column whose numbers all lie from low to high. The error says that they must be as wanted.
func (t Table) Values(column string, low, high float64, wanted string) ([]float64, error) {
	values, err := t.Floats(column)
	if i := slices.IndexFunc(values, func(v float64) bool { return !(low <= v && v <= high) }); i >= 0 {
		return nil, fmt.Errorf("column %q is %v at age %d; it must be %s", column, values[i], t.Ages[i], wanted)
	}
	return values, err
}

// Group is the place of the group that holds an age, the last for any above, and −1 for any below.
func (t Table) Group(age int) int {
	i, _ := slices.BinarySearch(t.Ages, age+1)
	return i - 1
}
