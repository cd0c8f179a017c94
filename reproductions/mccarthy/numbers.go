package mccarthy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

func median(values []float64) float64 { return infer.Quantiles(values, 0.5)[0] }

func length(values []float64) float64 { return float64(len(values)) }

func lowest(values []float64) float64 { return infer.Quantiles(values, 0)[0] }

func highest(values []float64) float64 { return infer.Quantiles(values, 1)[0] }

// known drops the missing values.
func known(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// count is the number of values that pass a test.
func count[T any](values []T, test func(T) bool) int { return len(keep(values, test)) }

// over applies f to each whole number from first to last.
func over(first, last int, f func(int) float64) []float64 {
	var values []float64
	for i := first; i <= last; i++ {
		values = append(values, f(i))
	}
	return values
}

// listed formats each value and joins them with commas.
func listed[T int | float64](format string, values []T) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = fmt.Sprintf(format, v)
	}
	return strings.Join(texts, ", ")
}

// A reader takes numbers from frames and keeps the first error, so that a run of claims needs one check.
type reader struct{ err error }

func (r *reader) column(f frame.Frame, name string) []float64 {
	values, err := f.Floats(name)
	if r.err == nil {
		r.err = err
	}
	return values
}
