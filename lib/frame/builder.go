package frame

import (
	"fmt"
	"math"
	"reflect"

	"github.com/go-gota/gota/series"
)

// A Builder collects a frame row by row.
type Builder struct {
	names   []string
	columns []growing
	rows    int
	err     error
}

// growing is a column being built. Ints and floats share numbers, and a float makes all floats.
type growing struct {
	kind    series.Type
	numbers []float64
	texts   []string
}

// NewBuilder starts a frame with these columns.
func NewBuilder(names ...string) *Builder {
	return &Builder{names: names, columns: make([]growing, len(names))}
}

// Add appends a row: one number, string or bool for each column. In a column of whole numbers,
// NaN is a missing value. A mistake becomes the error of the finished frame.
func (b *Builder) Add(values ...any) {
	b.rows++
	if b.err != nil {
		return
	}
	if len(values) != len(b.names) {
		b.err = fmt.Errorf("frame: row %d has %d values for the %d columns %v", b.rows, len(values), len(b.names), b.names)
		return
	}
	for i, value := range values {
		if !b.columns[i].add(value) {
			b.err = fmt.Errorf("frame: column %q, row %d: %v (a %T) does not fit; a column holds all numbers, "+
				"all text or all booleans", b.names[i], b.rows, value, value)
			return
		}
	}
}

func (g *growing) add(value any) bool {
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.String:
		g.texts = append(g.texts, v.String())
		return g.become(series.String)
	case v.Kind() == reflect.Bool:
		g.texts = append(g.texts, fmt.Sprint(v.Bool()))
		return g.become(series.Bool)
	case v.CanInt():
		g.numbers = append(g.numbers, float64(v.Int()))
	case v.CanUint():
		g.numbers = append(g.numbers, float64(v.Uint()))
	case v.CanFloat():
		g.numbers = append(g.numbers, v.Float())
		if !math.IsNaN(v.Float()) {
			g.kind = series.Float
		}
	default:
		return false
	}
	if g.kind == "" {
		g.kind = series.Int
	}
	return len(g.texts) == 0
}

func (g *growing) become(kind series.Type) bool {
	if g.kind == "" {
		g.kind = kind
	}
	return g.kind == kind
}

func (g *growing) series(name string) series.Series {
	switch g.kind {
	case series.String, series.Bool:
		return series.New(g.texts, g.kind, name)
	case series.Int:
		return series.New(g.numbers, g.kind, name)
	}
	return Column(name, g.numbers)
}

// Frame returns the rows added so far.
func (b *Builder) Frame() Frame {
	if b.err != nil {
		return Failed(b.err)
	}
	columns := make([]series.Series, len(b.names))
	for i, name := range b.names {
		columns[i] = b.columns[i].series(name)
	}
	return New(columns...)
}
