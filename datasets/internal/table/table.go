// Package table reads a table of text as people really save it: in any usual encoding, with any
// usual separator, under a title, above footnotes, with numbers and dates in local spellings.
//
// [Read] finds the header and the rows. [Table.Numbers] and [Table.Dates] then read columns, and
// settle the decimal mark and the order of day and month from the values. Whatever was decided is
// in [Table.Notes]. What the file leaves open is an error that names the option to settle it.
// Errors start with the file's name, and callers put their package's name in front.
package table

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/meta"
)

// Options settle what a file does not. Zero values are worked out from the file.
type Options struct {
	Encoding  encoding.Encoding // of a file without a byte-order mark
	Delimiter byte              // ' ' stands for any run of blanks
	Decimal   byte              // '.' or ','
	DateOrder DateOrder
	Plain     bool // whether the table is wanted as it stands, so that no row of data may be taken for an aside

	// Header finds the header among the first rows, as rows[top:end], or gives an end of 0. The caller then
	// sees to [Table.TakeUnits] and [Table.CheckWidths]. Without it, the header is the first row that is as
	// wide as most.
	Header func(rows [][]string) (top, end int)
}

// A Table is a header and rows of trimmed text.
type Table struct {
	Name       string
	Sheet      string     // the name of its sheet, if it has one
	Head       [][]string // the rows of the header
	Header     []string   // a name for each column: its cells in Head, joined
	Recognised bool       // whether Options.Header found the header
	Title      [][]string // the rows above the header
	Notes      meta.Notes

	// Unflag, if set, is given each cell that should be a number and is not. It returns the number that
	// the cell holds beside a flag, "" if the cell stands for none, or else the cell.
	Unflag func(cell string) string

	sheet   *Sheet
	rows    []row
	dropped []row // the first that were left out
	opts    Options

	width     int32               // of the header, counting empty cells at its end
	selective bool                // whether some name in the header goes without quotes
	inherited map[[2]int32]string // what [Table.Inherit] put in empty cells, by row.first and column
}

// Read reads the table in r, which may be compressed.
func Read(r io.Reader, name string, opts *Options) (*Table, error) {
	if opts == nil {
		opts = &Options{}
	}
	data, _, err := unpack.All(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	text, notes, err := Decode(data, name, opts.Encoding)
	if err != nil {
		return nil, err
	}
	t, err := Parse(text, name, opts)
	if err == nil {
		t.Notes = notes.With(t.Notes)
	}
	return t, err
}

// Len is the number of rows below the header.
func (t *Table) Len() int { return len(t.rows) }

// Cell is the text in row i and column j, both counted from 0.
func (t *Table) Cell(i, j int) string {
	cell := t.sheet.cell(t.rows[i], j)
	if cell == "" && t.inherited != nil {
		return t.inherited[[2]int32{t.rows[i].first, int32(j)}]
	}
	return cell
}

// Inherit gives an empty cell the text of one above it.
func (t *Table) Inherit(i, j int, text string) {
	if t.inherited == nil {
		t.inherited = map[[2]int32]string{}
	}
	t.inherited[[2]int32{t.rows[i].first, int32(j)}] = text
}

// Row is the text of row i, without the empty cells at its end.
func (t *Table) Row(i int) []string { return t.sheet.cells(t.rows[i]) }

// Column is the text of column j.
func (t *Table) Column(j int) []string {
	cells := make([]string, t.Len())
	for i := range cells {
		cells[i] = t.Cell(i, j)
	}
	return cells
}

// Index finds the first of names that is in the header, heeding only letters and digits. It is −1
// if there is none.
func (t *Table) Index(names ...string) int {
	for _, name := range names {
		if j := slices.IndexFunc(t.Header, func(h string) bool { return Key(h) == Key(name) }); j >= 0 {
			return j
		}
	}
	return -1
}

// Line is where row i stands in the file, counted from 1.
func (t *Table) Line(i int) int { return int(t.rows[i].line) }

// Drop leaves out the rows for which unwanted is true, and names their lines as [Table.Lines] does.
func (t *Table) Drop(unwanted func(i int) bool) string {
	var dropped []int
	for i := range t.rows {
		if unwanted(i) {
			dropped = append(dropped, i)
		}
	}
	if dropped == nil {
		return ""
	}
	lines := t.Lines(dropped...)
	for _, i := range dropped {
		if len(t.dropped) < HeaderWithin {
			t.dropped = append(t.dropped, t.rows[i])
		}
		t.rows[i].line = 0
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return r.line == 0 })
	return lines
}

// Lines names rows by their place in the file, as in "lines 4, 9 and 12". It is empty for no rows.
func (t *Table) Lines(rows ...int) string {
	const shown = 8
	rows = slices.CompactFunc(slices.Sorted(slices.Values(rows)), func(a, b int) bool { return t.Line(a) == t.Line(b) })
	var lines []string
	for _, i := range rows[:min(len(rows), shown)] {
		lines = append(lines, fmt.Sprint(t.Line(i)))
	}
	if len(rows) > shown {
		lines = append(lines, fmt.Sprintf("%d more", len(rows)-shown))
	}
	switch n := len(lines); n {
	case 0:
		return ""
	case 1:
		return t.sheet.unit() + " " + lines[0]
	default:
		return fmt.Sprintf("%ss %s and %s", t.sheet.unit(), strings.Join(lines[:n-1], ", "), lines[n-1])
	}
}

// Errorf is an error about a cell. It gives the place and the cell's text, then the message.
func (t *Table) Errorf(i, j int, format string, args ...any) error {
	return fmt.Errorf("%s, %s, column %s: %s %s", t.Name, t.Lines(i), Quote(t.Header[j]), Quote(t.Cell(i, j)),
		fmt.Sprintf(format, args...))
}
