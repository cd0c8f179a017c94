package table

import (
	"cmp"
	"iter"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/meta"
)

// A Sheet is rows of cells before any of them is known to be the header. Its cells share one
// string, so that a million rows cost the garbage collector nothing.
type Sheet struct {
	Name     string // in a workbook
	Notes    meta.Notes
	IsDate   func(line, column int) bool // in a workbook, whether a cell is formatted as a date
	Typed    bool                        // from a workbook or R: it has rows, not lines, and numbers have a decimal point
	From1904 bool                        // a workbook whose dates count from 1904

	delimiter byte
	plain     bool  // whether to keep quoted cells as they are, and mark them
	inQuotes  []int // the cells of the row being added that are to be so kept
	text      strings.Builder
	ends      []uint32 // where each cell ends in text, plus quotedBit
	rows      []row
}

const quotedBit = 1 << 31

// A row has width cells, of which those past filled are empty and not stored.
type row struct{ first, filled, width, line int32 }

// Add appends the row that stands at a line of the file, unless it is empty.
func (s *Sheet) Add(line int, cells []string) error {
	first := len(s.ends)
	filled := 0
	for j, cell := range cells {
		var bit uint32
		if len(s.inQuotes) > 0 && s.inQuotes[0] == j {
			bit, s.inQuotes = quotedBit, s.inQuotes[1:]
		} else {
			cell = clean(cell)
		}
		if cell != "" || bit != 0 {
			s.text.WriteString(cell)
			filled = j + 1
		}
		s.ends = append(s.ends, uint32(s.text.Len())|bit)
	}
	s.ends = s.ends[:first+filled]
	if filled > 0 {
		s.rows = append(s.rows, row{int32(first), int32(filled), int32(len(cells)), int32(line)})
	}
	if s.text.Len() > unpack.MaxBytes {
		return unpack.ErrTooLarge
	}
	if filled <= unpack.MaxColumns && len(s.rows) <= unpack.MaxRows && len(s.ends) <= unpack.MaxCells {
		return nil
	}
	return cmp.Or(unpack.CheckExtent(1, filled), unpack.CheckExtent(len(s.rows), len(s.ends)/len(s.rows)))
}

// Rows passes on each row that is not empty, with its line.
func (s *Sheet) Rows() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		for _, r := range s.rows {
			if !yield(int(r.line), s.cells(r)) {
				return
			}
		}
	}
}

// Empty reports whether s has no cells.
func (s *Sheet) Empty() bool { return len(s.rows) == 0 }

func (s *Sheet) cell(r row, j int) string {
	if j >= int(r.filled) {
		return ""
	}
	k, start := int(r.first)+j, uint32(0)
	if k > 0 {
		start = s.ends[k-1] &^ quotedBit
	}
	return s.text.String()[start : s.ends[k]&^quotedBit]
}

func (s *Sheet) quoted(r row, j int) bool {
	return j < int(r.filled) && s.ends[int(r.first)+j]&quotedBit != 0
}

func (s *Sheet) cells(r row) []string {
	cells := make([]string, r.filled)
	for j := range cells {
		cells[j] = s.cell(r, j)
	}
	return cells
}

func (s *Sheet) unit() string {
	if s.Typed {
		return "row"
	}
	return "line"
}
