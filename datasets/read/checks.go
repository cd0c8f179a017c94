package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// readNumbers reads every measure at once, so that one column can settle another's decimal mark.
func (c *counts) readNumbers(j *job) error {
	t := c.table
	var columns []int
	for column := range t.Header {
		if _, ok := c.units[column]; ok {
			columns = append(columns, column)
		}
	}
	read, err := t.Numbers(columns...)
	if err != nil {
		return err
	}
	c.numbers = map[string][]float64{}
	for _, name := range measures {
		if c.values[name] == nil {
			continue
		}
		for _, s := range c.slots {
			column, ok := c.values[name][s]
			if !ok {
				c.numbers[name] = append(c.numbers[name], slices.Repeat([]float64{math.NaN()}, t.Len())...)
				continue
			}
			values := read[slices.Index(columns, column)]
			rate, times := name == "mx" || name == "qx", c.units[column].times
			if times != 0 && !rate {
				values = mapped(values, func(v float64) float64 { return v * times })
				t.Notes = t.Notes.State("%s is given in units of %.0f, and is multiplied by that", name, times)
			}
			if per := cmp.Or(j.Per, c.units[column].per, 1); per != 1 && rate {
				values = mapped(values, func(v float64) float64 { return v / per })
				t.Notes = t.Notes.State("%s is given per %v, and is divided by that", name, per)
			}
			c.numbers[name] = append(c.numbers[name], values...)
		}
	}
	return nil
}

// checkNumbers refuses impossible numbers, all kinds in one error, and warns of doubtful ones.
func (c *counts) checkNumbers(j *job) error {
	t := c.table
	var problems []string
	for _, name := range measures {
		values := c.numbers[name]
		if c.values[name] == nil {
			continue
		}
		if lines := c.lines(func(i int) bool { return values[i] < 0 }); lines != "" {
			problems = append(problems, fmt.Sprintf("%s: %s is negative; correct it, or leave it empty if it is unknown",
				lines, name))
		}
		if lines := c.lines(func(i int) bool { return math.IsNaN(values[i]) }); lines != "" {
			t.Notes = t.Notes.Warn("%s: %s is missing", lines, name)
		}
	}
	const perOption = "if the numbers are per 1,000 or the like, say so with --per (Options.Per)"
	if qx := c.numbers["qx"]; qx != nil {
		if lines := c.lines(func(i int) bool { return qx[i] > 1 }); lines != "" {
			problems = append(problems, fmt.Sprintf("%s: qx is above 1; %s", lines, perOption))
		}
	}
	if mx := c.numbers["mx"]; c.values["mx"] != nil && j.Per == 0 {
		// A handful of people can give any rate, but not over much of a table.
		high := c.rowsWhere(func(i int) bool { return mx[i] > 1 && (c.age[i].first < 95 || mx[i] > 20) })
		if len(high) > len(mx)/5 {
			problems = append(problems, fmt.Sprintf("%s: mx is too high for a rate per person-year; %s", t.Lines(high...), perOption))
		}
	}
	if problems != nil {
		return errors.New(t.Name + ", " + strings.Join(problems, "\n  and "))
	}
	if deaths, exposure := c.numbers["deaths"], c.numbers["exposure"]; deaths != nil && exposure != nil {
		if lines := c.lines(func(i int) bool { return deaths[i] > 0 && !(exposure[i] > 0) }); lines != "" {
			t.Notes = t.Notes.Warn("%s: there are deaths without exposure, which give no rate", lines)
		}
	}
	return nil
}

// checkCells refuses two rows for one cell. If cells repeat throughout, and a column that we did not
// know, such as a cause of death, tells the rows apart, that column is kept.
func (c *counts) checkCells(*job) error {
	t := c.table
	groups := make([]int32, t.Len())
	for _, column := range c.required {
		refine(groups, t, column)
	}
	if column, ok := c.keys["country"]; ok {
		refine(groups, t, column)
	}
	repeats := c.repeats(groups)
	for _, column := range slices.Clone(c.others) {
		if 5*len(repeats) < 2*c.len() {
			break
		}
		finer := slices.Clone(groups)
		if refine(finer, t, column) > t.Len()/2 {
			continue
		}
		if fewer := c.repeats(finer); len(fewer) < len(repeats) {
			groups, repeats, c.required = finer, fewer, append(c.required, column)
			c.others = slices.DeleteFunc(c.others, func(other int) bool { return other == column })
			t.Notes = t.Notes.State("column %s tells populations apart, and is kept", table.Quote(t.Header[column]))
		}
	}
	if len(repeats) == 0 {
		return nil
	}
	first, more := repeats[0], ""
	if len(repeats) > 1 {
		more = ", and there are more duplicates on " + t.Lines(mapped(repeats[1:], func(r [2]int) int { return r[1] % t.Len() })...)
	}
	return fmt.Errorf("%s, %s: these are duplicates, both for %s%s; keep one row for each cell, or add a column that "+
		"tells them apart", t.Name, t.Lines(first[0]%t.Len(), first[1]%t.Len()), c.cellName(first[0]), more)
}

// refine splits groups of rows by a column's values, and returns how many there now are.
func refine(groups []int32, t *table.Table, column int) int {
	type key struct {
		group int32
		cell  string
	}
	finer := map[key]int32{}
	for i, group := range groups {
		k := key{group, t.Cell(i, column)}
		id, ok := finer[k]
		if !ok {
			id = int32(len(finer))
			finer[k] = id
		}
		groups[i] = id
	}
	return len(finer)
}

// repeats pairs each row that repeats a cell with the first row for that cell.
func (c *counts) repeats(groups []int32) (pairs [][2]int) {
	type schedule struct {
		group        int32
		year, cohort int16
		sex          string
	}
	type ageRow struct {
		age int16
		row int32
	}
	seen := map[schedule][]ageRow{}
	for row := range c.len() {
		k := schedule{group: groups[row%len(groups)]}
		if c.year != nil {
			k.year = c.year[row].first
		}
		if c.cohort != nil {
			k.cohort = c.cohort[row].first
		}
		if c.sex != nil {
			k.sex = c.sex[row]
		}
		ages, age := seen[k], c.age[row].first
		if at, found := slices.BinarySearchFunc(ages, age, func(a ageRow, age int16) int { return int(a.age - age) }); found {
			pairs = append(pairs, [2]int{int(ages[at].row), row})
		} else {
			seen[k] = slices.Insert(ages, at, ageRow{age, int32(row)})
		}
	}
	return pairs
}

func (c *counts) cellName(row int) string {
	name := fmt.Sprint("age ", c.age[row].first)
	if c.year != nil {
		name += fmt.Sprint(" in ", c.year[row].first)
	}
	if c.sex != nil {
		name += ", " + c.sex[row]
	}
	return name
}
