package idl

import (
	"fmt"
	"io"
	"strconv"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A row is one line of a table whose columns are found by name.
type row struct {
	table   *table.Table
	columns map[string]int // the names looked up so far
	index   int
}

// eachRow visits the rows of a delimited file, adding the file and line to any error.
func eachRow(r io.Reader, name string, visit func(row) error) error {
	t, err := table.Read(r, name, nil)
	if err != nil {
		return fmt.Errorf("idl: %w", err)
	}
	if t.Len() == 0 {
		return fmt.Errorf("idl: %s has no rows; download it again", name)
	}
	for current := (row{t, map[string]int{}, 0}); current.index < t.Len(); current.index++ {
		if err := visit(current); err != nil {
			return fmt.Errorf("idl: %s, line %d: %w", name, current.line(), err)
		}
	}
	return nil
}

func (r row) line() int { return r.table.Line(r.index) }

func (r row) has(column string) bool {
	if _, known := r.columns[column]; !known {
		r.columns[column] = r.table.Index(column)
	}
	return r.columns[column] >= 0
}

// text is a cell, empty if it or its column is missing.
func (r row) text(column string) string {
	if !r.has(column) {
		return ""
	}
	if text := r.table.Cell(r.index, r.columns[column]); !table.Missing(text) {
		return text
	}
	return ""
}

func (r row) whole(column string, low, high int) (int, error) {
	if !r.has(column) {
		return 0, fmt.Errorf("there is no column %s; use the file as it was downloaded", column)
	}
	v, err := strconv.Atoi(r.text(column))
	if err != nil || v < low || v > high {
		return 0, fmt.Errorf("%s is %q; it should be a whole number from %d to %d", column, r.text(column), low, high)
	}
	return v, nil
}
