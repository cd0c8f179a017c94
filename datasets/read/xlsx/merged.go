package xlsx

import (
	"bytes"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/lexis/lexis/datasets/internal/unpack"
)

// A merge is a cell that reaches down over several rows. One that reaches across needs no help, since
// a header's cell spans the empty ones beside it anyway.
type merge struct {
	column, first, last int
	text                string
}

// merges are a sheet's merged cells, as its rows are passed from the top.
type merges struct{ waiting, active []merge }

// hasMerges spares a large plain workbook the cost of holding a whole sheet in memory to look for them.
func hasMerges(file *excelize.File) (found bool) {
	for _, part := range file.Pkg.Range {
		data, _ := part.([]byte)
		found = found || bytes.Contains(data, []byte("mergeCell "))
	}
	return found
}

func (w workbook) mergedDown(sheet string) (*merges, error) {
	m := &merges{}
	if !w.merges {
		return m, nil
	}
	cells, err := w.file.GetMergeCells(sheet, true)
	for _, cell := range cells {
		column, first, _ := excelize.CellNameToCoordinates(cell.GetStartAxis())
		if _, last, err := excelize.CellNameToCoordinates(cell.GetEndAxis()); err == nil && last > first && column > 0 && column <= unpack.MaxColumns {
			m.waiting = append(m.waiting, merge{column: column - 1, first: first, last: last})
		}
	}
	slices.SortFunc(m.waiting, func(a, b merge) int { return a.first - b.first })
	return m, err
}

// fill repeats in a row the cells that reach into it from above, unless it is otherwise empty.
func (m *merges) fill(row int, cells []string) []string {
	m.active = slices.DeleteFunc(m.active, func(a merge) bool { return a.last < row })
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		for _, a := range m.active {
			cells = append(cells, make([]string, max(a.column+1-len(cells), 0))...)
			cells[a.column] = a.text
		}
	}
	for ; len(m.waiting) > 0 && m.waiting[0].first <= row; m.waiting = m.waiting[1:] {
		if a := m.waiting[0]; a.column < len(cells) {
			a.text = cells[a.column]
			m.active = append(m.active, a)
		}
	}
	return cells
}
