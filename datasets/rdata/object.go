package rdata

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
)

// An object is an R value. At most one of numbers, texts and items is in use.
type object struct {
	kind       kind
	numbers    []float64
	texts      []string
	items      []*object
	tags       []string // a pairlist's names for its items
	attributes *object
}

func (o *object) first() string {
	if len(o.texts) == 0 {
		return ""
	}
	return o.texts[0]
}

// attribute is never nil: one that o lacks is NULL.
func (o *object) attribute(name string) *object {
	if o.attributes != nil {
		if i := slices.Index(o.attributes.tags, name); i >= 0 {
			return o.attributes.items[i]
		}
	}
	return &object{kind: nullKind}
}

func (o *object) is(class string) bool { return slices.Contains(o.attribute("class").texts, class) }

var kindNames = map[kind]string{
	nullKind: "NULL", logicalKind: "a logical vector", integerKind: "an integer vector",
	doubleKind: "a numeric vector", stringKind: "a character vector", complexKind: "a complex vector",
	rawKind: "a raw vector", listKind: "a list", functionKind: "a function", bytecodeKind: "a compiled function",
	environmentKind: "an environment", callKind: "a call or formula",
}

func (o *object) describe() string {
	switch class := o.attribute("class").first(); {
	case o.is("data.frame"):
		return "a data frame"
	case class != "":
		return "an object of class " + class
	case len(o.attribute("dim").numbers) > 1:
		return "a matrix or array"
	case kindNames[o.kind] != "":
		return kindNames[o.kind]
	}
	return fmt.Sprintf("an R object of type %d", o.kind)
}

// isTable reports whether [object.frame] knows what to make of o.
func (o *object) isTable() bool { return o.is("data.frame") || len(o.matrices("")) > 0 }

// frame gives a data frame as it is, and matrices by age and year in long form.
func (o *object) frame(name string) (frame.Frame, error) {
	if o.kind != listKind || !o.is("data.frame") {
		if matrices := o.matrices(name); len(matrices) > 0 {
			return o.melt(matrices)
		}
		return frame.Frame{}, fmt.Errorf("it holds %s, not a data frame or a matrix with ages and years for names; in R, "+
			"convert with as.data.frame and save again", o.describe())
	}
	names := o.attribute("names").texts
	if len(names) != len(o.items) {
		return frame.Frame{}, errDamaged
	}
	columns := make([]series.Series, len(names))
	for j, column := range o.items {
		if err := unpack.CheckExtent(len(column.numbers)+len(column.texts), len(names)); err != nil {
			return frame.Frame{}, err
		}
		var err error
		if columns[j], err = column.series(names[j]); err != nil {
			return frame.Frame{}, fmt.Errorf("column %q: %w", names[j], err)
		}
	}
	f := frame.New(columns...)
	if slices.ContainsFunc(o.items, func(column *object) bool { return column.is("POSIXct") && column.attribute("tzone").first() == "" }) {
		f.Notes = f.Notes.State("times without a zone are taken as local time, as R takes them; if the file was saved in " +
			"another zone, dates may be a day out, so set TZ to that zone")
	}
	return f, f.Err
}

func (o *object) series(name string) (series.Series, error) {
	vector := o.kind == logicalKind || o.kind == integerKind || o.kind == doubleKind || o.kind == stringKind
	switch dim := o.attribute("dim").numbers; {
	case !vector, len(dim) > 1 && dim[0] != float64(len(o.numbers)+len(o.texts)), o.is("integer64"):
		return series.Series{}, fmt.Errorf("it is %s; in R, drop it or convert it to plain numbers or text", o.describe())
	case o.kind == stringKind:
		return frame.Column(name, o.texts), nil
	case o.is("factor"):
		levels := o.attribute("levels").texts
		return o.spell(name, 1, float64(len(levels)), func(code float64) string { return levels[int(code)-1] })
	case o.is("Date"):
		return o.spell(name, firstSecond/day, lastSecond/day, func(days float64) string {
			return time.Unix(int64(math.Floor(days))*day, 0).UTC().Format(time.DateOnly)
		})
	case o.is("POSIXct"):
		zone, err := time.LoadLocation(cmp.Or(o.attribute("tzone").first(), "Local"))
		if err != nil {
			return series.Series{}, fmt.Errorf("%w; in R, convert it with as.Date", err)
		}
		return o.spell(name, firstSecond, lastSecond, func(seconds float64) string {
			return time.Unix(int64(math.Floor(seconds)), 0).In(zone).Format(time.RFC3339)
		})
	case o.kind == logicalKind:
		return series.New(o.numbers, series.Bool, name), nil
	case o.kind == integerKind:
		return series.New(o.numbers, series.Int, name), nil
	}
	return frame.Column(name, o.numbers), nil
}

// R counts time from 1970. Dates are held to the years 1 to 9999.
const (
	day         = 86400
	firstSecond = -719162 * day
	lastSecond  = 2932896 * day
)

var errRange = errors.New("is not a level of the factor, or a date of the years 1 to 9999; in R, set it to NA")

// spell turns numbers from low to high into text, and NA into none.
func (o *object) spell(name string, low, high float64, text func(float64) string) (series.Series, error) {
	texts := make([]string, len(o.numbers))
	for i, v := range o.numbers {
		switch {
		case math.IsNaN(v):
		case v < low || v > high:
			return series.Series{}, fmt.Errorf("row %d: %v %w", i+1, v, errRange)
		default:
			texts[i] = text(v)
		}
	}
	return frame.Column(name, texts), nil
}
