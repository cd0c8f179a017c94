// Package many does one analysis for many populations: countries and sexes, regions, causes of death,
// or variants of an assumption.
//
// A [Set] holds one value for each, under key columns such as country and sex. [Map] takes every
// value a step further, in parallel, and [Frame] stacks the results under their keys, ready to
// filter, summarise or draw. An error names its population. So does a warning, which leaves a frame
// when that population's rows do.
package many

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// A Set has one value for each of several populations, in a fixed order. It never changes. A step
// that fails gives a set that holds the error, and later steps pass it along.
type Set[T any] struct {
	index  index
	values []T
}

// New makes a set from a table of keys, which has one row, unlike any other, for each value.
func New[T any](keys frame.Table, values []T) Set[T] {
	return holding(newIndex(keys, len(values), func(row int) any { return values[row] }), slices.Clone(values))
}

// holding makes a set, which has no values if its index has failed.
func holding[T any](x index, values []T) Set[T] {
	if x.keys.Err != nil {
		values = nil
	}
	return Set[T]{x, values}
}

// Of makes a set, keyed by country and sex, of things that have a [surface.Identity], such as
// surfaces or fits.
func Of[T interface{ Tag(frame.Frame) frame.Frame }](values ...T) Set[T] {
	if len(values) == 0 {
		return Set[T]{index: failed(errEmpty)}
	}
	keys := make([]frame.Frame, len(values))
	for i, v := range values {
		if keys[i] = v.Tag(frame.New(frame.Column(place, []int{i}))); keys[i].Ncol() == 1 {
			return Set[T]{index: failed(fmt.Errorf("many: value %d has no country or sex; set its Country, or give keys to New", i+1))}
		}
	}
	return New(frame.Bind(keys...).Drop(place), values)
}

// Over makes a set of some numbers or names, each its own key in the given column: the variants of an
// assumption, for [Map] to try.
func Over[V cmp.Ordered](column string, values ...V) Set[V] {
	b := frame.NewBuilder(column)
	for _, v := range values {
		b.Add(v)
	}
	return New(b.Frame(), values)
}

// Split cuts a long table into a frame for each value of the key columns, in order of first
// appearance. By default these are country and sex, if the table has them.
func Split(t frame.Table, by ...string) Set[frame.Frame] {
	f := frame.From(t)
	if len(by) == 0 {
		by = slices.DeleteFunc([]string{"country", "sex"}, func(name string) bool { return !f.Has(name) })
	}
	if f.Err == nil && len(by) == 0 {
		return Set[frame.Frame]{index: failed(fmt.Errorf("many: name the columns to split by; the table has %s", strings.Join(f.Names(), ", ")))}
	}
	parts, err := f.Groups(by...)
	if err != nil {
		return Set[frame.Frame]{index: failed(err)}
	} else if len(parts) == 0 {
		return Set[frame.Frame]{index: failed(errEmpty)}
	}
	keys := make([]frame.Frame, len(parts))
	for i, part := range parts {
		keys[i] = frame.From(part.Select(by...).Subset(0))
	}
	return New(frame.Bind(keys...), parts)
}

// Surfaces splits a long table as [Split] does, and reads each part with [surface.FromFrame].
func Surfaces(t frame.Table, by ...string) (Set[*surface.Surface], error) {
	return Map(Split(t, by...), func(f frame.Frame) (*surface.Surface, error) { return surface.FromFrame(f) })
}

// Err is the error of the step that made s, if it failed or left nothing.
func (s Set[T]) Err() error { return s.index.err() }

// Keys has the key columns, with a row for each of [Set.Values].
func (s Set[T]) Keys() frame.Frame { return s.index.keys }

// Values lists the values in order.
func (s Set[T]) Values() []T { return slices.Clone(s.values) }

// Where keeps the populations whose key in a column is one of the values, as [frame.Frame.Where] keeps rows.
func (s Set[T]) Where(column string, values ...any) Set[T] {
	x, rows := s.index.where(column, values)
	return Set[T]{x, pick(s.values, rows)}
}

// Drop removes a key column that is not needed to tell the populations apart. After
// Where("sex", "male").Drop("sex"), [Combine] can pair each country's men with its women.
func (s Set[T]) Drop(column string) Set[T] { return holding(s.index.drop(column), s.values) }

// Get returns one population's value, given its keys in the order of their columns, as in
// Get("JPN", surface.Female). Later keys may be left out if the earlier ones settle it.
func (s Set[T]) Get(keys ...any) (value T, err error) {
	row, err := s.index.find(keys)
	if err != nil {
		return value, err
	}
	return s.values[row], nil
}

// SkipFailures returns s set to pass over, with a warning, any population for which a step fails.
// That holds for the sets made from it too. It is still an error if all fail.
func (s Set[T]) SkipFailures() Set[T] {
	s.index.skipping = true
	return s
}

// String counts the populations and names the first few.
func (s Set[T]) String() string { return s.index.String() }
