package many

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

// Expand is [Each] for a function that makes a whole set of each value, as when several models are run from
// each of Over("origin", 1990, 2000). The result has the key columns of s, and then those of the new sets.
func Expand[T, U any](s Set[T], f func(T) Set[U]) Set[U] {
	values := make([][]U, len(s.values))
	x, rows := s.index.expand(func(row int) index {
		set := f(s.values[row])
		values[row] = set.values
		return set.index
	})
	return Set[U]{x, slices.Concat(pick(values, rows)...)}
}

// expand also returns the rows of x whose sets it has joined.
func (x index) expand(inner func(row int) index) (index, []int) {
	parts := make([]index, len(x.notes))
	outer, rows := x.run(func(row int) (any, error) {
		parts[row] = inner(row)
		names := parts[row].keys.Names()
		if i := slices.IndexFunc(names, x.keys.Has); i >= 0 {
			return nil, fmt.Errorf("many: both sets have the key %s; Drop it from one", names[i])
		}
		return nil, parts[row].err()
	})
	parts = pick(parts, rows)
	clear(outer.notes) // those of the values stay with the values
	all := index{keys: outer.stack(func(row int) frame.Frame { return parts[row].keys }), skipping: x.skipping}
	if all.keys.Err != nil {
		return failed(all.keys.Err), nil
	}
	for _, part := range parts {
		all.notes = append(all.notes, part.notes...)
	}
	return all, rows
}
