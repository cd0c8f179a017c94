package read

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

var nan = math.NaN()

// counts is a table of counts or rates in long form, a row for each cell.
type counts struct {
	*job
	notes meta.Notes

	kept      []string // the names of further keys, such as a cause of death
	schedules []schedule
	index     map[schedule]int32
	members   [][]int32 // each schedule's rows, by age
	cells     []cell
	numbers   map[string]*measure
	sources   []source
	repeats   [][2]int32 // the origins of two numbers for one cell
}

// A schedule is one population in one year. Keys that the file lacks are zero.
type schedule struct {
	country, sex, kept      string // kept holds the further keys, each followed by a zero byte
	year, cohort, yearWidth int16
}

type cell struct {
	schedule   int32
	age, width int16
}

// A measure is a column of numbers, each with its origin: its place among the rows of all sources, or −1.
type measure struct {
	values  []float64
	origins []int32
	based   bool // whether a header or an option gave it a base, such as per 1,000
}

// A source is a part's rows, read for one slot.
type source struct {
	*part
	slot  slot
	first int32 // the origin of its first row
}

// counts reads tables of counts or rates into one frame.
func (j *job) counts(tables []*table.Table) (frame.Frame, error) {
	c, err := j.melt(tables)
	if err != nil {
		return frame.Frame{}, err
	}
	c.settleAges()
	for _, check := range []func() error{c.reconcile, c.checkNumbers} {
		if err := check(); err != nil {
			return frame.Frame{}, err
		}
	}
	c.warnOfDoubts()
	c.sources, c.index, c.members = nil, nil, nil
	return c.frame(), nil
}

// melt reads each table's keys and numbers, and files them by cell.
func (j *job) melt(tables []*table.Table) (*counts, error) {
	var parts []*part
	for _, t := range tables {
		these, err := j.partsOf(t)
		if err == nil {
			err = trimRows(these)
		}
		for k := 0; k < len(these) && err == nil; k++ {
			err = these[k].readKeys()
		}
		if week := slices.IndexFunc(t.Header, func(name string) bool { return j.label(name).Name == "week" }); week >= 0 && err != nil {
			return nil, fmt.Errorf("%s: it has a column %s, and %s", t.Name, table.Quote(t.Header[week]), notWeekly)
		} else if err != nil {
			return nil, err
		}
		parts = append(parts, these...)
	}
	c, err := j.fill(parts)
	if err == nil && c.repeats != nil {
		for _, p := range parts {
			p.findFurtherKeys()
		}
		c, err = j.fill(parts)
	}
	if err != nil {
		return nil, err
	}
	if c.repeats != nil {
		return nil, c.duplicates()
	}
	for _, p := range parts {
		p.noteLeftOut()
	}
	c.notes = accountOf(tables).With(c.notes)
	return c, nil
}

// accountOf joins the notes of tables. Of many sheets, the first speaks for the conventions of all.
func accountOf(tables []*table.Table) meta.Notes {
	notes := tables[0].Notes
	for _, t := range tables[1:] {
		notes = notes.With(meta.Notes{Sources: t.Notes.Sources})
		for _, warning := range t.Notes.Warnings {
			if !slices.Contains(tables[0].Notes.Warnings, warning) {
				notes = notes.Warn("sheet %s: %s", table.Quote(t.Sheet), warning)
			}
		}
	}
	return notes
}

// of gives a measure's numbers, or nil if there are none.
func (c *counts) of(name string) []float64 {
	if m := c.numbers[name]; m != nil {
		return m.values
	}
	return nil
}

// rowsWhere gives the rows that pass a test.
func (c *counts) rowsWhere(is func(row int) bool) (rows []int) {
	for row := range c.cells {
		if is(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// locate gives the source of an origin, and the row of its table.
func (c *counts) locate(origin int32) (source, int) {
	at, found := slices.BinarySearchFunc(c.sources, origin, func(s source, origin int32) int { return int(s.first - origin) })
	if !found {
		at--
	}
	return c.sources[at], int(origin - c.sources[at].first)
}

// origin says where a row's number came from or, if it has none, where the row did.
func (c *counts) origin(name string, row int) int32 {
	for _, name := range append([]string{name}, vocabulary.Measures...) {
		if m := c.numbers[name]; m != nil && m.origins[row] >= 0 {
			return m.origins[row]
		}
	}
	return 0
}

// lines names the lines on which rows have a measure, in the first table that has any of them.
func (c *counts) lines(name string, rows []int) string {
	first, _ := c.locate(c.origin(name, rows[0]))
	var own []int
	elsewhere := ""
	for _, row := range rows {
		if s, i := c.locate(c.origin(name, row)); s.table == first.table {
			own = append(own, i)
		} else {
			elsewhere = ", and on other sheets"
		}
	}
	if c.several {
		return fmt.Sprintf("sheet %s, %s%s", table.Quote(first.table.Sheet), first.table.Lines(own...), elsewhere)
	}
	return first.table.Lines(own...)
}

// place is the name of what is being read, to stand before [counts.lines].
func (c *counts) place() string {
	if c.several {
		return c.name
	}
	return c.sources[0].table.Name
}

// warn warns of the rows that pass a test, naming their lines and the first of their cells.
func (c *counts) warn(name string, is func(row int) bool, format string, args ...any) {
	if rows := c.rowsWhere(is); rows != nil {
		c.notes = c.notes.Warn("%s: %s", c.lines(name, rows), strings.ReplaceAll(fmt.Sprintf(format, args...), "CELL", c.cellName(rows[0])))
	}
}

func (c *counts) cellName(row int) string {
	s, name := c.schedules[c.cells[row].schedule], fmt.Sprint("age ", c.cells[row].age)
	if s.year != 0 {
		name += fmt.Sprint(" in ", s.year)
	}
	if s.sex != "" {
		name += ", " + s.sex
	}
	return name
}

var errSheets = errors.New("choose one with --sheet (Options.Sheet)")

func (c *counts) duplicates() error {
	a, i := c.locate(c.repeats[0][0])
	b, k := c.locate(c.repeats[0][1])
	name := ""
	for _, m := range c.numbers {
		if row := slices.Index(m.origins, c.repeats[0][0]); row >= 0 {
			name = c.cellName(row)
		}
	}
	if a.table != b.table {
		return fmt.Errorf("%s: sheets %s and %s both have %s, and nothing tells them apart; %w", c.name,
			table.Quote(a.table.Sheet), table.Quote(b.table.Sheet), name, errSheets)
	}
	var others []int
	for _, pair := range c.repeats[1:] {
		if s, row := c.locate(pair[1]); s.table == a.table && row != k {
			others = append(others, row)
		}
	}
	more := ""
	if others != nil {
		more = ", and there are more duplicates on " + a.table.Lines(others...)
	}
	return fmt.Errorf("%s, %s: these are duplicates, both for %s%s; keep one row for each cell, or add a column that "+
		"tells them apart", a.table.Name, a.table.Lines(i, k), name, more)
}

func (c *counts) frame() frame.Frame {
	var columns []column
	of := func(row int) *schedule { return &c.schedules[c.cells[row].schedule] }
	text := func(name string, value func(*schedule) string) {
		if slices.ContainsFunc(c.schedules, func(s schedule) bool { return value(&s) != "" }) || slices.Contains(c.kept, name) {
			labels := mapped(c.schedules, func(s schedule) string { return value(&s) })
			columns = append(columns, column{name: name, kind: series.String, text: func(row int) string { return labels[c.cells[row].schedule] }})
		}
	}
	number := func(name string, kind series.Type, usual int16, value func(*schedule) int16) {
		if slices.ContainsFunc(c.schedules, func(s schedule) bool { return value(&s) != usual }) {
			columns = append(columns, column{name: name, kind: kind, number: func(row int) float64 { return float64(value(of(row))) }})
		}
	}
	text("country", func(s *schedule) string { return s.country })
	text("sex", func(s *schedule) string { return s.sex })
	for k, name := range c.kept {
		text(name, func(s *schedule) string { return strings.Split(s.kept, "\x00")[k] })
	}
	number("year", series.Int, 0, func(s *schedule) int16 { return s.year })
	number("cohort", series.Int, 0, func(s *schedule) int16 { return s.cohort })
	number("year_width", series.Float, 1, func(s *schedule) int16 { return s.yearWidth })
	columns = append(columns,
		column{name: "age", kind: series.Int, number: func(row int) float64 { return float64(c.cells[row].age) }},
		column{name: "age_width", kind: series.Float, number: c.width})
	for _, name := range vocabulary.Measures {
		if m := c.numbers[name]; m != nil {
			m.origins = nil
			columns = append(columns, column{name: name, kind: series.Float, number: func(row int) float64 { return m.values[row] }})
		}
	}
	return build(len(c.cells), columns).Noted(c.notes.State("read as counts or rates by age, %d rows", len(c.cells)))
}

func (c *counts) width(row int) float64 {
	if c.cells[row].width == open {
		return math.Inf(1)
	}
	return float64(c.cells[row].width)
}
