package frame

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"
)

// Has reports whether f has a column of that name.
func (f Frame) Has(name string) bool { return slices.Contains(f.Names(), name) }

// Numeric reports whether f has a column of that name that holds numbers.
func (f Frame) Numeric(name string) bool {
	i := slices.Index(f.Names(), name)
	return i >= 0 && (f.Types()[i] == series.Float || f.Types()[i] == series.Int)
}

// check returns f's error, or one for the first of names that f lacks.
func (f Frame) check(names ...string) error {
	if f.Err != nil {
		return f.Err
	}
	for _, name := range names {
		if !f.Has(name) {
			return fmt.Errorf("frame: there is no column %q; the columns are %s", name, strings.Join(f.Names(), ", "))
		}
	}
	return nil
}

// Floats returns a column as numbers. In a column of text, "110+" is 110, and "", "." and "NA"
// are missing.
func (f Frame) Floats(name string) ([]float64, error) {
	if err := f.check(name); err != nil {
		return nil, err
	}
	column := f.Col(name)
	if column.Type() != series.String {
		return column.Float(), nil
	}
	values := make([]float64, column.Len())
	for i, text := range column.Records() {
		text = strings.TrimSpace(text)
		if missingText(text) {
			values[i] = math.NaN()
			continue
		}
		v, err := strconv.ParseFloat(strings.TrimSuffix(text, "+"), 64)
		if err != nil {
			return nil, fmt.Errorf("frame: column %q, row %d: %q is not a number; correct it or leave the row out",
				name, i+1, text)
		}
		values[i] = v
	}
	return values, nil
}

func missingText(text string) bool { return text == "" || text == "." || text == "NA" }

// Ints returns a column of whole numbers, none missing.
func (f Frame) Ints(name string) ([]int, error) {
	values, err := f.Floats(name)
	if err != nil {
		return nil, err
	}
	whole := make([]int, len(values))
	for i, v := range values {
		if v != math.Trunc(v) || math.Abs(v) > 1<<53 {
			return nil, fmt.Errorf("frame: column %q, row %d: %v is not a whole number; correct it or leave the row out",
				name, i+1, v)
		}
		whole[i] = int(v)
	}
	return whole, nil
}

// Strings returns any column as text: numbers with all their digits, missing values empty.
func (f Frame) Strings(name string) ([]string, error) {
	if err := f.check(name); err != nil {
		return nil, err
	}
	return texts(f.Col(name)), nil
}

// Value returns the number in a column of a one-row frame, as [Frame.Where] often leaves.
func (f Frame) Value(name string) (float64, error) {
	values, err := f.Floats(name)
	if err != nil {
		return math.NaN(), err
	}
	if len(values) != 1 {
		return math.NaN(), fmt.Errorf("frame: one value of %q was wanted, but there are %d rows", name, len(values))
	}
	return values[0], nil
}

func texts(column series.Series) []string {
	out := make([]string, column.Len())
	for i := range out {
		switch cell := column.Elem(i); {
		case cell.IsNA():
		case column.Type() == series.Float:
			out[i] = exact(cell.Float())
		default:
			out[i] = cell.String()
		}
	}
	return out
}

// exact is the shortest text that reads back as v, in the spelling that R and Python accept.
func exact(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+")
}

// A Row is one row of a frame, as [Frame.Keep] and [Frame.Derive] pass it.
// A misspelt column becomes the error of the frame that they return.
type Row struct {
	index int
	cells *rowCells
}

type rowCells struct {
	frame   Frame
	floats  map[string][]float64
	strings map[string][]string
	err     error
}

// Float is the row's number in a column.
func (r Row) Float(name string) float64 {
	return cell(r, r.cells.floats, name, Frame.Floats, math.NaN())
}

// Text is the row's text in a column.
func (r Row) Text(name string) string { return cell(r, r.cells.strings, name, Frame.Strings, "") }

func cell[T any](r Row, cache map[string][]T, name string, load func(Frame, string) ([]T, error), missing T) T {
	column, ok := cache[name]
	if !ok {
		var err error
		if column, err = load(r.cells.frame, name); err != nil {
			r.cells.err = err
			return missing
		}
		cache[name] = column
	}
	return column[r.index]
}

// eachRow visits the rows in order, stopping at the first misuse of one.
func (f Frame) eachRow(visit func(Row)) error {
	cells := &rowCells{frame: f, floats: map[string][]float64{}, strings: map[string][]string{}, err: f.Err}
	for i := 0; i < f.Nrow() && cells.err == nil; i++ {
		visit(Row{i, cells})
	}
	return cells.err
}
