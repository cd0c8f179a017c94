package many

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

// Expand is [Each] for a function that makes a whole set of each value, as when several models are run from
// each of Over("origin", 1990, 2000). The result has the key columns of s, and then those of the new sets.
func Expand[T, U any](s Set[T], f func(T) Set[U]) Set[U] {
	sets, err := Map(s, func(v T) (Set[U], error) {
		set := f(v)
		if i := slices.IndexFunc(set.keys.Names(), s.keys.Has); i >= 0 {
			return set, fmt.Errorf("many: both sets have the key %s; Drop it from one", set.keys.Names()[i])
		}
		return set, set.Err()
	})
	if err != nil {
		return failed[U](err)
	}
	all := Set[U]{skipping: s.skipping}
	for _, set := range sets.values {
		all.values, all.notes = append(all.values, set.values...), append(all.notes, set.notes...)
	}
	keys := sets
	keys.notes = slices.Clone(sets.notes)
	clear(keys.notes) // they stay with the values
	all.keys = Frame(keys, func(set Set[U]) frame.Frame { return set.keys })
	if all.keys.Err != nil {
		return failed[U](all.keys.Err)
	}
	return all
}
