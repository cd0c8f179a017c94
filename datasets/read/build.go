package read

import (
	"runtime/debug"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/lib/frame"
)

// A column gives the cells of a frame that is yet to be built: its text, or else its numbers.
type column struct {
	name   string
	kind   series.Type
	text   func(row int) string
	number func(row int) float64
}

func numbers(name string, values []float64) column {
	return column{name: name, kind: series.Float, number: func(row int) float64 { return values[row] }}
}

// passed is a column that is a series already.
func passed(s series.Series) column {
	if s.Type() == series.String {
		return column{name: s.Name, kind: s.Type(), text: func(row int) string { return s.Elem(row).String() }}
	}
	return column{name: s.Name, kind: s.Type(), number: func(row int) float64 { return s.Elem(row).Float() }}
}

// packed copies cells of text into one string.
func packed(rows int, text func(row int) string) func(row int) string {
	var all strings.Builder
	all.Grow(rows * len(text(rows-1)))
	ends := make([]uint32, rows+1)
	for row := range rows {
		all.WriteString(text(row))
		ends[row+1] = uint32(all.Len())
	}
	return func(row int) string { return all.String()[ends[row]:ends[row+1]] }
}

// build makes a frame in place. [frame.New] would hold every column twice, which for a million rows is
// more than all the rest of reading takes.
func build(rows int, columns []column) frame.Frame {
	release(rows)
	f := frame.New(mapped(columns, func(c column) series.Series { return series.New(nil, c.kind, c.name) })...)
	if f.Err != nil {
		return f
	}
	f.DataFrame = f.Subset(make([]int, rows))
	value := &element{}
	for j, c := range columns {
		for row := range rows {
			if c.text != nil {
				value.text = c.text(row)
			} else {
				value.number = c.number(row)
			}
			f.Elem(row, j).Set(value)
		}
	}
	return f
}

// An element hands gota a value without making an interface of each.
type element struct {
	series.Element
	text   string
	number float64
}

func (e *element) String() string      { return e.text }
func (e *element) Float() float64      { return e.number }
func (e *element) Int() (int, error)   { return int(e.number), nil }
func (e *element) Bool() (bool, error) { return e.number != 0, nil }

// release gives back the memory of the last stage before the next takes its own, if the table is large.
func release(rows int) {
	if rows > 300_000 {
		debug.FreeOSMemory()
	}
}
