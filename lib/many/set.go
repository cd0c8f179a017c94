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
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Set has one value for each of several populations, in a fixed order. It never changes. A step
// that fails gives a set that holds the error, and later steps pass it along.
type Set[T any] struct {
	keys     frame.Frame // a row for each value; its notes name the populations passed over
	values   []T
	notes    []meta.Notes // of each value, or of what it was made from if it has none of its own
	skipping bool
}

// New makes a set from a table of keys, which has one row, unlike any other, for each value.
func New[T any](keys frame.Table, values []T) Set[T] {
	s := Set[T]{keys: frame.From(keys), values: slices.Clone(values), notes: make([]meta.Notes, len(values))}
	if s.keys.Err == nil && s.keys.Nrow() != len(values) {
		return failed[T](fmt.Errorf("many: there are %d keys for %d values; give one row for each", s.keys.Nrow(), len(values)))
	}
	seen := map[string]bool{}
	for i, k := range s.names() {
		if seen[joined(k.Values)] {
			return failed[T](fmt.Errorf("many: %q stands twice; keep one, or add a key column that tells them apart", k))
		}
		seen[joined(k.Values)], s.notes[i] = true, notesOf(values[i], meta.Notes{})
	}
	return s
}

// Of makes a set, keyed by country and sex, of things that have a [surface.Identity], such as
// surfaces or fits.
func Of[T interface{ Tag(frame.Frame) frame.Frame }](values ...T) Set[T] {
	if len(values) == 0 {
		return failed[T](errEmpty)
	}
	keys := make([]frame.Frame, len(values))
	for i, v := range values {
		if keys[i] = v.Tag(frame.New(frame.Column(place, []int{i}))); keys[i].Ncol() == 1 {
			return failed[T](fmt.Errorf("many: value %d has no country or sex; set its Country, or give keys to New", i+1))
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
		return failed[frame.Frame](fmt.Errorf("many: name the columns to split by; the table has %s", strings.Join(f.Names(), ", ")))
	}
	parts, err := f.Groups(by...)
	if err != nil {
		return failed[frame.Frame](err)
	} else if len(parts) == 0 {
		return failed[frame.Frame](errEmpty)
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

var errEmpty = errors.New("many: there are no populations; name some, or check the values given to Where")

// place names a column of row numbers that no key can collide with.
const place = "\x00place"

func failed[T any](err error) Set[T] { return Set[T]{keys: frame.Failed(err)} }

// Err is the error of the step that made s, if it failed or left nothing.
func (s Set[T]) Err() error {
	if s.keys.Err == nil && len(s.values) == 0 {
		return errEmpty
	}
	return s.keys.Err
}

// Keys has the key columns, with a row for each of [Set.Values].
func (s Set[T]) Keys() frame.Frame { return s.keys }

// Values lists the values in order.
func (s Set[T]) Values() []T { return slices.Clone(s.values) }

// Where keeps the populations whose key in a column is one of the values, as [frame.Frame.Where] keeps rows.
func (s Set[T]) Where(column string, values ...any) Set[T] {
	if err := s.Err(); err != nil {
		return s
	}
	if !s.keys.Has(column) {
		return failed[T](fmt.Errorf("many: there is no key %q; the keys are %s", column, strings.Join(s.keys.Names(), ", ")))
	}
	kept := s.numbered(place).Where(column, values...)
	rows, err := kept.Ints(place)
	if err != nil {
		return failed[T](err)
	} else if len(rows) == 0 {
		have, _ := s.keys.Strings(column) // the column is there
		slices.Sort(have)
		return failed[T](fmt.Errorf("many: no %s is among %v; the set has %s", column, values, strings.Join(slices.Compact(have), ", ")))
	}
	return Set[T]{kept.Drop(place), pick(s.values, rows), pick(s.notes, rows), s.skipping}
}

// Drop removes a key column that is not needed to tell the populations apart. After
// Where("sex", "male").Drop("sex"), [Combine] can pair each country's men with its women.
func (s Set[T]) Drop(column string) Set[T] {
	if err := s.Err(); err != nil {
		return s
	}
	if !s.keys.Has(column) || s.keys.Ncol() == 1 {
		return failed[T](fmt.Errorf("many: cannot drop %q; it must be one of the keys %s, and leave another", column, strings.Join(s.keys.Names(), ", ")))
	}
	if s.keys = s.keys.Drop(column); s.keys.Distinct().Nrow() < len(s.values) {
		return failed[T](fmt.Errorf("many: some populations differ only in %s; choose one with Where before dropping it", column))
	}
	return s
}

// Get returns one population's value, given its keys in the order of their columns, as in
// Get("JPN", surface.Female). Later keys may be left out if the earlier ones settle it.
func (s Set[T]) Get(keys ...any) (value T, err error) {
	columns := s.keys.Names()
	for i, key := range keys[:min(len(keys), len(columns))] {
		s = s.Where(columns[i], key)
	}
	if err := s.Err(); err != nil {
		return value, err
	}
	if len(s.values) > 1 || len(keys) > len(columns) {
		return value, fmt.Errorf("many: Get takes one value for each of the keys %s", strings.Join(columns, ", "))
	}
	return s.values[0], nil
}

// SkipFailures returns s set to pass over, with a warning, any population for which a step fails.
// That holds for the sets made from it too. It is still an error if all fail.
func (s Set[T]) SkipFailures() Set[T] {
	s.skipping = true
	return s
}

// String counts the populations and names the first few.
func (s Set[T]) String() string {
	if err := s.Err(); err != nil {
		return err.Error()
	}
	const most = 6
	var names []string
	for _, k := range s.names()[:min(len(s.values), most)] {
		names = append(names, k.String())
	}
	if len(s.values) > most {
		names = append(names, "…")
	}
	return fmt.Sprintf("%d by %s: %s", len(s.values), strings.Join(s.keys.Names(), ", "), strings.Join(names, ", "))
}

// names is the key of each value.
func (s Set[T]) names() []meta.Key {
	if s.keys.Err != nil {
		return nil
	}
	keys, columns := make([]meta.Key, s.keys.Nrow()), s.keys.Names()
	for _, column := range columns {
		texts, _ := s.keys.Strings(column) // the column is there
		for i, text := range texts {
			keys[i] = meta.Key{Columns: columns, Values: append(keys[i].Values, text)}
		}
	}
	return keys
}

// numbered is the keys with a column of their row numbers.
func (s Set[T]) numbered(column string) frame.Frame {
	rows := make([]int, len(s.values))
	for i := range rows {
		rows[i] = i
	}
	return s.keys.With(frame.Column(column, rows))
}

func joined(values []string) string { return strings.Join(values, "\x00") }

func pick[T any](all []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}
