package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/internal/spelt"
	"github.com/lexis/lexis/lib/frame"
)

// Frame gives the table as it stands, each column under its own name.
func (t *Table) Frame() (frame.Frame, error) {
	var columns []series.Series
	var names []string
	for j, header := range t.Header {
		if t.Filler(j) && len(t.Header) > 1 {
			continue
		}
		name := cmp.Or(spelt.Original(header), fmt.Sprint("column_", j+1))
		for base, n := name, 2; slices.Contains(names, name); n++ {
			name = fmt.Sprint(base, "_", n)
		}
		column, err := t.Series(j, name)
		if err != nil {
			return frame.Frame{}, err
		}
		columns, names = append(columns, column), append(names, name)
	}
	f := frame.New(columns...)
	return f.Noted(t.Notes), f.Err
}

// Filler reports whether an unnamed column is empty, or numbers the rows as R and pandas do. So is
// the mark of simulated rows, which the notes carry.
func (t *Table) Filler(j int) bool {
	if t.Header[j] != "" || t.Len() == 0 {
		return t.Header[j] == spelt.SimulatedColumn
	}
	first, _ := digits(t.Cell(0, j))
	for i := range t.Len() {
		cell := t.Cell(i, j)
		if n, ok := digits(cell); cell != "" && (j > 0 || !ok || t.opts.Plain && (first > 1 || n != first+int64(i))) {
			return false
		}
	}
	return true
}

// Series gives column j as numbers or booleans if it plainly is, and otherwise as text. Codes such as
// 007 are text. If the decimal mark is in doubt, the text comes with an error.
func (t *Table) Series(j int, name string) (series.Series, error) {
	cells := t.Column(j)
	numbers, answers, filled := true, t.opts.Plain, false
	for i, cell := range cells {
		if t.literal(i, j) {
			cells[i] = spelt.Original(cell)
			if cell != "" && !strings.Contains(cell, ",") { // a comma needs its quotes, even in a number
				numbers, answers = false, false
			}
			cell = strings.TrimSpace(cell)
		} else {
			cell = clean(cell)
			cells[i] = spelt.Original(cell)
		}
		if !Missing(cell) {
			filled, numbers = true, numbers && (IsNumber(cell) && !isCode(cell) || infinite(cell) != 0)
			answers = answers && (strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false"))
		}
	}
	switch empty := !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }); {
	case filled && answers:
		return series.New(cells, series.Bool, name), nil
	case filled && numbers:
		scan, err := t.scan(j, true)
		if err == nil {
			err = t.settle(j, &scan, t.shownElsewhere(scan))
		}
		if err != nil {
			return frame.Column(name, cells), err
		}
		return numberSeries(name, scan.values), nil
	case empty && t.opts.Plain && t.Len() > 0 && !t.literal(t.Len()-1, j):
		return series.New(cells, series.Float, name), nil
	}
	return frame.Column(name, cells), nil
}

// shownElsewhere gives the decimal marks that other columns show, if s needs them.
func (t *Table) shownElsewhere(s scan) (shown marks) {
	for j := 0; s.mark == 0 && len(s.open) > 0 && j < len(t.Header); j++ {
		if other, err := t.scan(j, true); err == nil {
			shown |= other.mark
		}
	}
	return shown
}

// literal reports whether a cell has quotes in a file that does not quote everything, and so is to be
// taken letter for letter.
func (t *Table) literal(i, j int) bool { return t.selective && t.sheet.quoted(t.rows[i], j) }

func isCode(cell string) bool {
	return len(cell) > 1 && (cell[0] == '+' || cell[0] == '0' && isDigit(cell[1])) ||
		len(strings.TrimPrefix(cell, "-")) > 15 && !strings.ContainsAny(cell, ".,")
}

// infinite gives ±Inf for a cell that says so, and otherwise 0.
func infinite(cell string) float64 {
	if len(cell) <= len("-Inf") && strings.HasSuffix(strings.ToLower(cell), "inf") {
		v, _ := strconv.ParseFloat(cell, 64) // 0 if it is not
		return v
	}
	return 0
}

// numberSeries holds whole numbers as such, so that a year prints without a thousands separator.
func numberSeries(name string, values []float64) series.Series {
	if slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) || math.Abs(v) > 1e15 }) {
		return frame.Column(name, values)
	}
	return series.New(values, series.Int, name)
}

// Simulated reports whether the table has the column with which Lexis marks simulated rows.
func (t *Table) Simulated() (simulated bool) {
	j := slices.Index(t.Header, spelt.SimulatedColumn)
	for i := 0; j >= 0 && i < t.Len() && !simulated; i++ {
		simulated, _ = spelt.Yes(t.Cell(i, j))
	}
	return simulated
}
