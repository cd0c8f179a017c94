package many

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// An index is all of a [Set] but its values. Every cell compiles generic code anew, so the work is
// done here, by row numbers, and the generic functions only pick the values.
type index struct {
	keys     frame.Frame  // a row for each value; its notes name the populations passed over
	notes    []meta.Notes // of each value, or of what it was made from if it has none of its own
	skipping bool
}

var errEmpty = errors.New("many: there are no populations; name some, or check the values given to Where")

// place names a column of row numbers that no key can collide with.
const place = "\x00place"

func failed(err error) index { return index{keys: frame.Failed(err)} }

func newIndex(keys frame.Table, n int, value func(row int) any) index {
	x := index{keys: frame.From(keys), notes: make([]meta.Notes, n)}
	if x.keys.Err == nil && x.keys.Nrow() != n {
		return failed(fmt.Errorf("many: there are %d keys for %d values; give one row for each", x.keys.Nrow(), n))
	}
	seen := map[string]bool{}
	for i, k := range x.names() {
		joined := strings.Join(k.Values, "\x00")
		if seen[joined] {
			return failed(fmt.Errorf("many: %q stands twice; keep one, or add a key column that tells them apart", k))
		}
		seen[joined], x.notes[i] = true, notesOf(value(i), meta.Notes{})
	}
	return x
}

func (x index) err() error {
	if x.keys.Err == nil && len(x.notes) == 0 {
		return errEmpty
	}
	return x.keys.Err
}

// where also returns the rows that it keeps.
func (x index) where(column string, values []any) (index, []int) {
	if err := x.err(); err != nil {
		return failed(err), nil
	}
	if !x.keys.Has(column) {
		return failed(fmt.Errorf("many: there is no key %q; the keys are %s", column, strings.Join(x.keys.Names(), ", "))), nil
	}
	kept := x.numbered(place).Where(column, values...)
	rows, err := kept.Ints(place)
	if err != nil {
		return failed(err), nil
	} else if len(rows) == 0 {
		have, _ := x.keys.Strings(column) // the column is there
		slices.Sort(have)
		return failed(fmt.Errorf("many: no %s is among %v; the set has %s", column, values, strings.Join(slices.Compact(have), ", "))), nil
	}
	return index{kept.Drop(place), pick(x.notes, rows), x.skipping}, rows
}

func (x index) drop(column string) index {
	if x.err() != nil {
		return x
	}
	if !x.keys.Has(column) || x.keys.Ncol() == 1 {
		return failed(fmt.Errorf("many: cannot drop %q; it must be one of the keys %s, and leave another", column, strings.Join(x.keys.Names(), ", ")))
	}
	if x.keys = x.keys.Drop(column); x.keys.Distinct().Nrow() < len(x.notes) {
		return failed(fmt.Errorf("many: some populations differ only in %s; choose one with Where before dropping it", column))
	}
	return x
}

// find returns the one row that has the keys.
func (x index) find(keys []any) (int, error) {
	columns, rows := x.keys.Names(), x.rows()
	for i, key := range keys[:min(len(keys), len(columns))] {
		var kept []int
		x, kept = x.where(columns[i], []any{key})
		rows = pick(rows, kept)
	}
	if err := x.err(); err != nil {
		return 0, err
	}
	if len(rows) > 1 || len(keys) > len(columns) {
		return 0, fmt.Errorf("many: Get takes one value for each of the keys %s", strings.Join(columns, ", "))
	}
	return rows[0], nil
}

func (x index) String() string {
	if err := x.err(); err != nil {
		return err.Error()
	}
	const most = 6
	var names []string
	for _, k := range x.names()[:min(len(x.notes), most)] {
		names = append(names, k.String())
	}
	if len(x.notes) > most {
		names = append(names, "…")
	}
	return fmt.Sprintf("%d by %s: %s", len(x.notes), strings.Join(x.keys.Names(), ", "), strings.Join(names, ", "))
}

// names is the key of each value.
func (x index) names() []meta.Key {
	if x.keys.Err != nil {
		return nil
	}
	keys, columns := make([]meta.Key, x.keys.Nrow()), x.keys.Names()
	for _, column := range columns {
		texts, _ := x.keys.Strings(column) // the column is there
		for i, text := range texts {
			keys[i] = meta.Key{Columns: columns, Values: append(keys[i].Values, text)}
		}
	}
	return keys
}

func (x index) rows() []int {
	rows := make([]int, len(x.notes))
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// numbered is the keys with a column of their row numbers.
func (x index) numbered(column string) frame.Frame {
	return x.keys.With(frame.Column(column, x.rows()))
}

func pick[T any](all []T, rows []int) []T {
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = all[row]
	}
	return picked
}
