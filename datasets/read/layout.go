package read

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A layout says where a table of counts keeps what.
type layout struct {
	keys     map[string]int // the columns of country, sex, year, age and so on
	slots    []slot
	values   map[string]map[slot]int // each measure's columns
	units    map[int]unit            // of each of those columns
	others   []int                   // columns that we do not know
	required []int                   // those of them that Options.Columns asks for
}

func (j *job) layoutOf(t *table.Table) (*layout, error) {
	j.joinRowBelow(t)
	headings := j.headings(t.Header)
	j.heedSurroundings(t, headings)
	if err := j.nameMeasure(t, headings); err != nil {
		return nil, err
	}
	type role struct {
		name string
		slot
	}
	rivals := map[role][]int{}
	for column, h := range headings {
		rivals[role{h.name, h.slot}] = append(rivals[role{h.name, h.slot}], column)
	}
	l := &layout{keys: map[string]int{}, values: map[string]map[slot]int{}, units: map[int]unit{}}
	names := map[int]string{}
	for column, h := range headings {
		ours, chosen := j.chosen(t.Header[column])
		if !h.measured() && !slices.Contains(keyColumns, h.name) {
			if ours != "" {
				l.required = append(l.required, column)
			} else if !chosen && !t.Filler(column) {
				l.others = append(l.others, column)
			}
			continue
		}
		switch first, err := best(t, rivals[role{h.name, h.slot}], func(c int) int { return headings[c].rank }); {
		case err != nil:
			return nil, err
		case first != column:
			l.others = append(l.others, column)
			continue
		case h.measured():
			l.addValues(h, column)
		default:
			l.keys[h.name] = column
		}
		if h.slot == (slot{}) {
			names[column] = h.name
		}
	}
	noteNames(t, names)
	return l, l.check(t)
}

var keyColumns = []string{"country", "sex", "year", "year_width", "cohort", "age", "age_end", "age_width"}

func (l *layout) addValues(h heading, column int) {
	if l.values[h.name] == nil {
		l.values[h.name] = map[slot]int{}
	}
	if l.values[h.name][h.slot], l.units[column] = column, h.unit; !slices.Contains(l.slots, h.slot) {
		l.slots = append(l.slots, h.slot)
	}
}

// check refuses a table that is partly wide, since its columns cannot be matched up.
func (l *layout) check(t *table.Table) error {
	if len(l.slots) == 0 {
		return unrecognised(t)
	}
	_, hasSex := l.keys["sex"]
	_, hasAge := l.keys["age"]
	first := l.slots[0]
	for _, name := range slices.Sorted(maps.Keys(l.values)) {
		for _, s := range l.slots {
			column, ok := l.values[name][s]
			if ok && ((s.sex == "") != (first.sex == "") || (s.year.first == 0) != (first.year.first == 0) ||
				s.hasAge == hasAge || s.sex != "" && hasSex) {
				return fmt.Errorf("%s: column %s does not fit the others: sex, year and age must each be either a column or "+
					"part of every header of numbers; rename it, or leave it out with %s and nothing for OURS",
					t.Name, table.Quote(t.Header[column]), columnOption)
			}
		}
	}
	return nil
}
