package frame

import (
	"reflect"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/internal/keep"
)

// Gota holds a column's cells in an interface, in one unexported type for each kind of column.
func init() {
	for _, kind := range []series.Type{series.Float, series.Int, series.String, series.Bool} {
		keep.Types(reflect.ValueOf(series.New(nil, kind, "")).FieldByName("elements").Elem().Type())
	}
}
