package read

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// counts is a table of counts or rates in long form: the file's rows, once for each slot.
// A column that the file lacks is nil.
type counts struct {
	*layout
	table *table.Table

	country, sex        []string
	year, cohort, age   []span
	yearWidth, ageWidth []float64
	numbers             map[string][]float64
}

func (j *job) counts(t *table.Table) (frame.Frame, error) {
	if err := j.checkColumns(t); err != nil {
		return frame.Frame{}, err
	}
	l, err := j.layoutOf(t)
	if err != nil {
		return frame.Frame{}, err
	}
	c := &counts{layout: l, table: t}
	if err := unpack.CheckExtent(c.len(), 1); err != nil {
		return frame.Frame{}, fmt.Errorf("%s: in long form, %w", t.Name, err)
	}
	for _, step := range []func(*job) error{
		c.dropTotals, c.readKeys, c.readWidths, c.readNumbers, c.checkNumbers, c.checkCells,
	} {
		if err := step(j); err != nil {
			return frame.Frame{}, err
		}
	}
	return c.frame(j), nil
}

func (c *counts) len() int { return len(c.slots) * c.table.Len() }

// lines names the lines of the rows that pass a test, or gives "" for none.
func (c *counts) lines(is func(row int) bool) string { return c.table.Lines(c.rowsWhere(is)...) }

// rowsWhere gives the file's row for each of c's rows that passes a test.
func (c *counts) rowsWhere(is func(row int) bool) (rows []int) {
	for row := range c.len() {
		if is(row) {
			rows = append(rows, row%c.table.Len())
		}
	}
	return rows
}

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
	if sex, ok := c.keys["sex"]; ok && sex == 0 && !hasAge {
		footer = false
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

// across repeats each slot's value for every row of the file.
func across[T any](c *counts, value func(slot) T) []T {
	values := make([]T, 0, c.len())
	for _, s := range c.slots {
		values = append(values, slices.Repeat([]T{value(s)}, c.table.Len())...)
	}
	return values
}

// down repeats a column of the file for every slot.
func down[T any](c *counts, column []T) []T {
	if len(c.slots) == 1 || column == nil {
		return column
	}
	return slices.Repeat(column, len(c.slots))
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

func mapped[From, To any](values []From, f func(From) To) []To {
	out := make([]To, len(values))
	for i, v := range values {
		out[i] = f(v)
	}
	return out
}

func (c *counts) frame(j *job) frame.Frame {
	var columns []series.Series
	text := func(name string, values []string) {
		if values != nil {
			columns = append(columns, frame.Column(name, values))
		}
	}
	starts := func(name string, spans []span) {
		if spans != nil {
			columns = append(columns, frame.Column(name, mapped(spans, func(s span) int { return int(s.first) })))
		}
	}
	number := func(name string, values []float64) {
		if values != nil {
			columns = append(columns, frame.Column(name, values))
		}
	}
	text("country", c.country)
	text("sex", c.sex)
	taken := slices.Concat(keyColumns, measures)
	for _, column := range c.required {
		taken = append(taken, j.keptName(c.table, column, taken))
		text(taken[len(taken)-1], down(c, c.table.Column(column)))
	}
	starts(surface.Period.String(), c.year)
	starts(surface.Cohort.String(), c.cohort)
	number("year_width", c.yearWidth)
	starts("age", c.age)
	number("age_width", c.ageWidth)
	for _, name := range measures {
		number(name, c.numbers[name])
	}
	if len(c.others) > 0 {
		note := c.table.Notes.State
		if c.slots[0].hasAge || c.slots[0].year.first != 0 {
			note = c.table.Notes.Warn // one may be a misspelt year or age
		}
		c.table.Notes = note("columns left out: %s; keep one with %s",
			quoteAll(mapped(c.others, func(column int) string { return c.table.Header[column] })), columnOption)
	}
	c.table.Notes = c.table.Notes.State("read as counts or rates by age, %d rows", c.len())
	return frame.New(columns...)
}
