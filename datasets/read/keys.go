package read

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/internal/spelt"
)

// rowKeys are the keys of a part's rows. One that the table lacks gives the zero value for every row.
type rowKeys struct {
	country, sex                           coded[string]
	year, cohort, age, yearEnd             coded[vocabulary.Span]
	yearWidth, ageWidth, ageEnd, openEnded coded[int16]
	sizes                                  coded[vocabulary.Unit]

	ageWidths, yearWidths func(vocabulary.Span) int16
	bareGroups            bool // whether groups of ages are given only by their first
}

// open is the width of a group that has no end.
const open = math.MaxInt16

func (p *part) readKeys() (err error) {
	t := p.table
	for _, name := range []string{"country", "sex"} {
		if err := p.checkFilled(name); err != nil {
			return err
		}
	}
	if column, ok := p.keys["age"]; ok && vocabulary.Mentions(vocabulary.Topic, "infancy", t.Header[column]) &&
		!slices.ContainsFunc(distinct(t, column, 2*vocabulary.MaxAge), vocabulary.PartOfYear) {
		return fmt.Errorf("%s: column %s has ages in days, weeks or months; give them in whole years", t.Name, table.Quote(t.Header[column]))
	}
	if column, ok := p.keys["sex"]; ok {
		p.sex, err = p.sexes(t, column)
	}
	const notYear = "is not a year; write it like 1950 or 1950-1954"
	const notWidth = "is not a width; give a whole number of years, or Inf for an open group"
	readKey(p, &err, &p.country, "country", "", func(cell string) (string, bool) { return cell, true })
	readKey(p, &err, &p.year, "year", notYear, vocabulary.Year)
	readKey(p, &err, &p.yearEnd, "year_end", notYear, vocabulary.Year)
	readKey(p, &err, &p.cohort, "cohort", notYear, vocabulary.Year)
	readKey(p, &err, &p.age, "age", "is not a whole age up to 150; write it like 80, 1-4 or 110+ "+
		"(a spreadsheet turns 1-4 into a date unless the column is text)", p.ageOf)
	readKey(p, &err, &p.yearWidth, "year_width", notWidth, func(cell string) (int16, bool) { return width(cell, open) })
	// The UN marks an open group with −1, and the Human Life-Table Database with 99.
	readKey(p, &err, &p.ageWidth, "age_width", notWidth, func(cell string) (int16, bool) { return width(cell, 99) })
	readKey(p, &err, &p.ageEnd, "age_end", "is not the last age of this group; correct it, or leave it empty if it is open",
		func(cell string) (int16, bool) {
			last, ok := vocabulary.Age(cell)
			if table.Missing(cell) || strings.EqualFold(cell, "inf") {
				return open, true
			}
			return last.First, ok && !last.Ranged && !last.Open
		})
	readKey(p, &err, &p.openEnded, "age_open", "does not say whether the group is open; write "+spelt.Answers,
		func(cell string) (int16, bool) {
			yes, ok := spelt.Yes(cell)
			if yes {
				return open, ok
			}
			return 0, ok
		})
	if err != nil {
		return err
	}
	p.readSizes()
	return p.readWidths()
}

// readKey reads a column of keys, if the table has it and nothing has failed yet.
func readKey[T any](p *part, err *error, into *coded[T], name, complaint string, parse func(string) (T, bool)) {
	column, ok := p.keys[name]
	if !ok || *err != nil {
		return
	}
	*into, *err = decode(p.table, column, func(cell string, i int) (T, error) {
		value, ok := parse(cell)
		switch {
		case ok, cell == "" && p.blank(i):
			return value, nil
		case cell == "":
			return value, p.table.Errorf(i, column, "is empty; fill in the %s on every row", name)
		case vocabulary.WithinYear(cell):
			return value, p.table.Errorf(i, column, "is part of a year, and %s", notWeekly)
		}
		return value, p.table.Errorf(i, column, "%s", complaint)
	})
}

const notWeekly = "weekly, monthly and quarterly data are not read as counts by age; take the table as it stands with " +
	"read.Frame, and sum it to years"

// blank reports whether a part has nothing in a row, as where the table beside it is longer.
func (p *part) blank(i int) bool {
	if column, ok := p.keys["age"]; !ok || p.table.Cell(i, column) != "" {
		return false
	}
	return !slices.ContainsFunc(p.numberColumns(), func(column int) bool { return p.table.Cell(i, column) != "" })
}

func width(cell string, openFrom int) (int16, bool) {
	n, err := strconv.Atoi(strings.TrimSuffix(cell, ".0"))
	if strings.EqualFold(cell, "inf") || n == -1 || n >= openFrom {
		return open, true
	}
	return int16(n), err == nil && n > 0
}

// checkFilled forgets a column that is empty, and refuses one with gaps.
func (p *part) checkFilled(name string) error {
	column, ok := p.keys[name]
	gaps, first := 0, 0
	for i := p.table.Len() - 1; ok && i >= 0; i-- {
		if p.table.Cell(i, column) == "" && !p.blank(i) {
			gaps, first = gaps+1, i
		}
	}
	if gaps == p.table.Len() {
		delete(p.keys, name)
	} else if gaps > 0 {
		return p.table.Errorf(first, column, "is empty; fill in the %s on every row", name)
	}
	return nil
}

// readSizes reads a column that gives each row's unit, as "thousands", or as a power of ten.
func (p *part) readSizes() {
	for _, column := range p.others {
		name := p.columns[column].Name
		if name != "unit" && name != "unit_power" {
			continue
		}
		sizes, _ := decode(p.table, column, func(cell string, _ int) (vocabulary.Unit, error) {
			code, _, _ := strings.Cut(cell, ":")
			if power, err := strconv.Atoi(code); err == nil && name == "unit_power" && power > 0 && power < 10 {
				return vocabulary.Unit{Times: math.Pow10(power)}, nil
			}
			return vocabulary.UnitIn(cell), nil
		})
		if slices.ContainsFunc(sizes.values, func(u vocabulary.Unit) bool { return u != vocabulary.Unit{} }) {
			p.sizes = sizes
		}
	}
}

// readWidths works out how wide the groups of ages and years are, where no column says so.
func (p *part) readWidths() error {
	t := p.table
	ages, years := slices.Clone(p.age.values), slices.Concat(p.year.values, p.cohort.values[:len(p.cohort.values)*(1-min(len(p.year.values), 1))])
	for _, s := range p.slots {
		if years = append(years, s.year); s.hasAge {
			ages = append(ages, s.age)
		}
	}
	for i := range p.ageEnd.at {
		age := p.ageAt(i)
		if age.Ranged && age.Last < age.First {
			return t.Errorf(i, p.keys["age_end"], "is not the last age of this group; correct it, or leave it empty if it is open")
		} else if !slices.Contains(ages, age) {
			ages = append(ages, age)
		}
	}
	p.ageWidths, p.yearWidths = widths(t, "age", ages), widths(t, "year", years)
	if groups := abridged(ages); groups != nil && !p.has("age_width") {
		p.bareGroups = true
		p.ageWidths = func(s vocabulary.Span) int16 {
			if s.Open {
				return open
			}
			return groups[s.First]
		}
		t.Notes = t.Notes.State("each age starts a group that reaches to the next; if not, add a column age_width")
	}
	return nil
}

// ageAt is the age in a row, with its end if that has a column.
func (p *part) ageAt(i int) vocabulary.Span {
	age := p.age.get(i)
	if end := p.ageEnd.get(i); end == open || p.openEnded.get(i) == open {
		age.Open = true
	} else if p.ageEnd.at != nil {
		age.Last, age.Ranged = end, true
	}
	return age
}

// widths gives each span's width. A range includes its last value, unless the ranges chain as
// 80-85, 85-90 do.
func widths(t *table.Table, name string, spans []vocabulary.Span) func(vocabulary.Span) int16 {
	var starts, ends [vocabulary.LastYear + 1]bool
	for _, s := range spans {
		if s.Open || s.Ranged && s.Last > s.First {
			starts[s.First], ends[s.Last] = true, ends[s.Last] || s.Ranged
		}
	}
	meeting, apart := 0, 0
	for _, s := range spans {
		if s.Ranged && s.Last > s.First && slices.Contains(starts[s.First+1:s.Last], true) {
			apart = len(starts) // they overlap, as running periods such as 2018-2020 do
			break
		}
	}
	for at, end := range ends[:vocabulary.LastYear] {
		if end && starts[at] {
			meeting++
		} else if end && starts[at+1] {
			apart++
		}
	}
	chained := meeting > apart
	if chained {
		t.Notes = t.Notes.State("a range of %ss ends where the next begins, so its last %[1]s is not part of it", name)
	}
	return func(s vocabulary.Span) int16 {
		switch {
		case s.Open:
			return open
		case !s.Ranged:
			return 1
		case chained && s.Last > s.First && !s.Under:
			return s.Last - s.First
		}
		return s.Last - s.First + 1
	}
}

// abridged finds the groups that bare ages such as 0, 1, 5, 10 start, and gives the width of each.
// It is nil unless, from age 5 on, the ages go in steps of five or ten years.
func abridged(ages []vocabulary.Span) map[int16]int16 {
	var starts []int16
	for _, s := range ages {
		if s.First == vocabulary.Unstated {
			continue
		} else if s.Ranged && s.Last > 0 || s.First > 1 && s.First%5 != 0 {
			return nil
		}
		starts = append(starts, s.First)
	}
	slices.Sort(starts)
	starts = slices.Compact(starts)
	groups := map[int16]int16{}
	for i := 1; i < len(starts); i++ {
		step := starts[i] - starts[i-1]
		if step > 10 {
			return nil
		}
		groups[starts[i-1]], groups[starts[i]] = step, step
	}
	if len(starts) < 3 || slices.Max(starts) < 10 {
		return nil
	}
	return groups
}
