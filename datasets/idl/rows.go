package idl

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A row is one line of a table whose columns are found by name, in capitals.
type row struct {
	columns map[string]int
	cells   []string
	line    int
}

// eachRow visits the rows of a delimited file, adding the file and line to any error.
func eachRow(r io.Reader, name string, visit func(row) error) error {
	data, err := io.ReadAll(r)
	if err != nil {
		return fmt.Errorf("idl: %s: %w", name, err)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	reader := csv.NewReader(bytes.NewReader(data))
	reader.LazyQuotes = true
	if i := bytes.IndexAny(data, ";,\t"); i >= 0 {
		reader.Comma = rune(data[i])
	}
	current := row{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return fmt.Errorf("idl: %s: %w", name, err)
		}
		if current.columns == nil {
			current.columns = map[string]int{}
			for i, column := range cells {
				current.columns[strings.ToUpper(strings.TrimSpace(column))] = i
			}
			continue
		}
		current.cells = cells
		current.line, _ = reader.FieldPos(0)
		if err := visit(current); err != nil {
			return fmt.Errorf("idl: %s, line %d: %w", name, current.line, err)
		}
	}
	if current.cells == nil {
		return fmt.Errorf("idl: %s has no rows; download it again", name)
	}
	return nil
}

func (r row) has(column string) bool {
	_, ok := r.columns[column]
	return ok
}

// text is a cell, empty if it or its column is missing.
func (r row) text(column string) string {
	if !r.has(column) {
		return ""
	}
	text := strings.TrimSpace(r.cells[r.columns[column]])
	if text == "." || text == "NA" {
		return ""
	}
	return text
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
