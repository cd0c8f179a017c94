package many

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// Map returns f of each population's value. The calls run in parallel, and slow ones show their
// progress. The error is that of the first population to fail, unless [Set.SkipFailures] is set.
func Map[T, U any](s Set[T], f func(T) (U, error)) (Set[U], error) {
	return collect(s.index, func(row int) (U, error) { return f(s.values[row]) })
}

// collect makes a set of what a step gives in each row.
func collect[U any](from index, step func(row int) (U, error)) (Set[U], error) {
	values := make([]U, len(from.notes))
	x, rows := from.run(func(row int) (_ any, err error) {
		values[row], err = step(row)
		return values[row], err
	})
	return Set[U]{x, pick(values, rows)}, x.keys.Err
}

// run takes a step in every row, and returns the index and the rows of those that succeed.
func (x index) run(step func(row int) (any, error)) (index, []int) {
	if err := x.err(); err != nil {
		return failed(err), nil
	}
	names := x.names()
	notes, errs := make([]meta.Notes, len(names)), make([]error, len(names))
	err := parallel.For("Populations", len(names), func(i int) error {
		value, err := step(i)
		if errs[i] = err; err == nil {
			notes[i] = notesOf(value, x.notes[i])
		} else if !x.skipping {
			return named(names[i], err)
		}
		return nil
	})
	if err != nil {
		return failed(err), nil
	}
	var kept []int
	passedOver := x.keys.Notes
	for i, err := range errs {
		if err == nil {
			kept = append(kept, i)
		} else {
			passedOver = passedOver.With(meta.Notes{}.Warn("left out: %v", err).About(names[i]))
		}
	}
	if len(kept) == 0 {
		return failed(named(names[0], errs[0])), nil
	}
	return index{frame.From(x.keys.Subset(kept)).Noted(passedOver), pick(notes, kept), x.skipping}, kept
}

// named puts a population's name before an error that lacks it.
func named(k meta.Key, err error) error {
	if strings.Contains(err.Error(), k.String()) {
		return err
	}
	return fmt.Errorf("%v: %w", k, err)
}

// MapWith is [Map] for a function that takes a second argument, the same for all, as a model takes
// its options: MapWith(all, leecarter.Fit, nil).
func MapWith[T, O, U any](s Set[T], f func(T, O) (U, error), options O) (Set[U], error) {
	return Map(s, func(v T) (U, error) { return f(v, options) })
}

// Each is [Map] for a function that returns no error, such as a selection of years.
func Each[T, U any](s Set[T], f func(T) U) Set[U] {
	mapped, _ := Map(s, func(v T) (U, error) { return f(v), nil }) // the set holds any error of s
	return mapped
}

// Combine returns f of each pair of values from two sets that agree in the key columns that they share:
// each population's data with its own forecast, say. If they share none, every value is paired with
// every other, as when all populations are fitted for each of Over("base", 60, 65, 70). A value
// without a partner is left out with a warning.
func Combine[A, B, U any](a Set[A], b Set[B], f func(A, B) (U, error)) (Set[U], error) {
	pairs, left, right := pair(a.index, b.index)
	return collect(pairs, func(row int) (U, error) { return f(a.values[left[row]], b.values[right[row]]) })
}

// pair returns the index of the pairs, and the rows of a and of b that make each.
func pair(a, b index) (pairs index, left, right []int) {
	if err := cmp.Or(a.err(), b.err()); err != nil {
		return failed(err), nil, nil
	}
	const other = place + "2"
	keys := a.numbered(place).Join(b.numbered(other))
	left, err := keys.Ints(place)
	right, _ = keys.Ints(other) // any error is the same
	if err == nil && len(left) == 0 {
		err = fmt.Errorf("many: the two sets share no population; one has %v, the other %v; "+
			"to pair them across a key such as sex, Drop it from both", a, b)
	}
	if err != nil {
		return failed(err), nil, nil
	}
	pairs = index{keys: keys.Drop(place, other).Noted(a.unpaired(left), b.unpaired(right)), skipping: a.skipping || b.skipping}
	for i := range left {
		pairs.notes = append(pairs.notes, a.notes[left[i]].With(b.notes[right[i]]))
	}
	return pairs, left, right
}

// unpaired warns of the populations that are not in the given rows.
func (x index) unpaired(rows []int) (notes meta.Notes) {
	paired := make([]bool, len(x.notes))
	for _, row := range rows {
		paired[row] = true
	}
	for i, k := range x.names() {
		if !paired[i] {
			notes = notes.With(meta.Notes{}.Warn("left out: the other set lacks it").About(k))
		}
	}
	return notes
}
