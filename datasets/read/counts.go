package read

import (
	"fmt"
	"slices"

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
	if err := j.matchColumns(t); err != nil {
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
