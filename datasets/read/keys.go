package read

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

var (
	totalWords   = []string{"total", "totals", "tot", "grandtotal", "sum", "all", "allages", "insgesamt", "ensemble"}
	unknownWords = []string{"unknown", "unk", "notstated", "ns", "unbekannt", "inconnu"}
)

// dropTotals leaves out the rows that add up others, and those of unknown age.
func (c *counts) dropTotals(*job) error {
	t := c.table
	says := func(i, column int, words []string) bool {
		cell := t.Cell(i, column)
		return cell != "" && cell[0] > '9' && slices.Contains(words, table.Key(cell))
	}
	last := t.Len() - 1
	footer := says(last, 0, totalWords) && last > 0 && t.Cell(last-1, 0) != t.Cell(last, 0) &&
		slices.Index(t.Column(0), t.Cell(last, 0)) == last
	age, hasAge := c.keys["age"]
	year, hasYear := c.keys["year"]
	if sex, ok := c.keys["sex"]; ok && sex == 0 && footer && t.Cell(last, max(age, year)) != "" {
		_, aged := parseAge(t.Cell(last, age))
		footer = hasAge && !aged // or else it is both sexes at one age
	}
	if lines := t.Drop(func(i int) bool {
		return i == last && footer || hasAge && says(i, age, totalWords) || hasYear && says(i, year, totalWords)
	}); lines != "" {
		t.Notes = t.Notes.State("left out as totals: %s", lines)
	}
	if lines := t.Drop(func(i int) bool { return hasAge && says(i, age, unknownWords) }); lines != "" {
		t.Notes = t.Notes.Warn("left out, since the age is unknown: %s", lines)
	}
	if t.Len() == 0 {
		return fmt.Errorf("%s: it holds only totals; export the table by age", t.Name)
	}
	return nil
}

func (c *counts) readKeys(j *job) (err error) {
	t := c.table
	for _, name := range []string{"country", "sex"} {
		if column, ok := c.keys[name]; ok {
			if err := c.checkFilled(name, column); err != nil {
				return err
			}
		}
	}
	if column, ok := c.keys["country"]; ok {
		c.country = down(c, t.Column(column))
	}
	if column, ok := c.keys["sex"]; ok {
		if c.sex, err = j.sexes(t, column); err != nil {
			return err
		}
		c.sex = down(c, c.sex)
	}
	const notYear = "is not a year; write it like 1950 or 1950-1954"
	if c.year, err = c.spans("year", parseYear, notYear); err != nil {
		return err
	}
	if c.cohort, err = c.spans("cohort", parseYear, notYear); err != nil {
		return err
	}
	if c.age, err = c.spans("age", parseAge, "is not a whole age up to 150; write it like 80, 1-4 or 110+ "+
		"(a spreadsheet turns 1-4 into a date unless the column is text)"); err != nil {
		return err
	}
	if err := c.readAgeEnds(); err != nil {
		return err
	}
	var wide []string
	if c.slots[0].sex != "" {
		c.sex, wide = across(c, func(s slot) string { return string(s.sex) }), append(wide, "sex")
	}
	if c.slots[0].year.first != 0 {
		c.year, wide = across(c, func(s slot) span { return s.year }), append(wide, "year")
	}
	if c.slots[0].hasAge {
		c.age, wide = across(c, func(s slot) span { return s.age }), append(wide, "age")
	}
	if wide != nil {
		t.Notes = t.Notes.State("the table is wide, with columns by %s", strings.Join(wide, " and "))
	}
	return nil
}

// readAgeEnds makes ranges of ages whose ends have a column of their own. One with no end is open.
func (c *counts) readAgeEnds() error {
	column, ok := c.keys["age_end"]
	for row := 0; ok && row < len(c.age); row++ {
		i, age := row%c.table.Len(), &c.age[row]
		cell := c.table.Cell(i, column)
		if table.Missing(cell) || strings.EqualFold(cell, "inf") {
			age.open = true
			continue
		}
		last, err := strconv.ParseInt(strings.TrimSuffix(cell, ".0"), 10, 16)
		if age.last, age.ranged = int16(last), true; err != nil || age.last < age.first || last > maxAge {
			return c.table.Errorf(i, column, "is not the last age of this group; correct it, or leave it empty if it is open")
		}
	}
	return nil
}

// checkFilled forgets a column that is empty, and refuses one with gaps, as merged cells leave.
func (c *counts) checkFilled(name string, column int) error {
	gaps, first := 0, 0
	for i := c.table.Len() - 1; i >= 0; i-- {
		if c.table.Cell(i, column) == "" {
			gaps, first = gaps+1, i
		}
	}
	if gaps == c.table.Len() {
		delete(c.keys, name)
	} else if gaps > 0 {
		return c.table.Errorf(first, column, "is empty; fill in the %s on every row", name)
	}
	return nil
}

func (c *counts) spans(name string, parse func(string) (span, bool), complaint string) ([]span, error) {
	column, ok := c.keys[name]
	if !ok {
		return nil, nil
	}
	spans, err := eachDistinct(c.table, column, func(cell string, i int) (span, error) {
		if cell == "" {
			return span{}, c.table.Errorf(i, column, "is empty; fill in the %s on every row", name)
		}
		if s, ok := parse(cell); ok {
			return s, nil
		}
		return span{}, c.table.Errorf(i, column, "%s", complaint)
	})
	return down(c, spans), err
}

func (c *counts) readWidths(*job) (err error) {
	time := c.year
	if time == nil {
		time = c.cohort
	}
	if c.yearWidth, err = c.widthsOf("year", time); err != nil {
		return err
	}
	if !slices.ContainsFunc(c.yearWidth, func(w float64) bool { return w != 1 }) {
		c.yearWidth = nil
	}
	if c.ageWidth, err = c.widthsOf("age", c.age); err != nil {
		return err
	}
	if _, given := c.keys["age_width"]; given {
		return nil
	}
	if groups := abridged(c.age); groups != nil {
		for row, age := range c.age {
			if !age.open {
				c.ageWidth[row] = groups[age.first]
			}
		}
		c.table.Notes = c.table.Notes.State("each age starts a group that reaches to the next; " +
			"if not, add a column age_width")
	}
	return nil
}

// widthsOf gives the widths that the file has a column for, or else those that the spans imply.
func (c *counts) widthsOf(name string, spans []span) ([]float64, error) {
	t := c.table
	if column, ok := c.keys[name+"_width"]; ok && spans != nil {
		given, err := eachDistinct(t, column, func(cell string, i int) (float64, error) {
			if s, ok := parseSpan(cell); ok && s.first > 0 && !s.ranged && !s.open {
				return float64(s.first), nil
			} else if strings.EqualFold(cell, "inf") || cell == "-1" { // the UN marks an open group with −1
				return math.Inf(1), nil
			}
			return 0, t.Errorf(i, column, "is not a width; give a whole number of years, or Inf for an open group")
		})
		return down(c, given), err
	}
	width, chained := widths(spans)
	if chained {
		t.Notes = t.Notes.State("a range of %ss ends where the next begins, so its last %[1]s is not part of it", name)
	}
	return mapped(spans, width), nil
}
