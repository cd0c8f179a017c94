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
	if err := s.Err(); err != nil {
		return failed[U](err), err
	}
	names := s.names()
	values, notes, errs := make([]U, len(names)), make([]meta.Notes, len(names)), make([]error, len(names))
	err := parallel.For("Populations", len(names), func(i int) error {
		if values[i], errs[i] = f(s.values[i]); errs[i] == nil {
			notes[i] = notesOf(values[i], s.notes[i])
		} else if !s.skipping {
			return named(names[i], errs[i])
		}
		return nil
	})
	if err != nil {
		return failed[U](err), err
	}
	var kept []int
	passedOver := s.keys.Notes
	for i, err := range errs {
		if err == nil {
			kept = append(kept, i)
		} else {
			passedOver = passedOver.With(meta.Notes{}.Warn("left out: %v", err).About(names[i]))
		}
	}
	if len(kept) == 0 {
		err := named(names[0], errs[0])
		return failed[U](err), err
	}
	return Set[U]{frame.From(s.keys.Subset(kept)).Noted(passedOver), pick(values, kept), pick(notes, kept), s.skipping}, nil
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
	if err := cmp.Or(a.Err(), b.Err()); err != nil {
		return failed[U](err), err
	}
	const other = place + "2"
	keys := a.numbered(place).Join(b.numbered(other))
	left, err := keys.Ints(place)
	right, _ := keys.Ints(other) // any error is the same
	if err == nil && len(left) == 0 {
		err = fmt.Errorf("many: the two sets share no population; one has %v, the other %v; "+
			"to pair them across a key such as sex, Drop it from both", a, b)
	}
	if err != nil {
		return failed[U](err), err
	}
	keys = keys.Drop(place, other).Noted(a.unpaired(left), b.unpaired(right))
	pairs := Set[int]{keys: keys, skipping: a.skipping || b.skipping}
	for i := range left {
		pairs.values, pairs.notes = append(pairs.values, i), append(pairs.notes, a.notes[left[i]].With(b.notes[right[i]]))
	}
	return Map(pairs, func(i int) (U, error) { return f(a.values[left[i]], b.values[right[i]]) })
}

// unpaired warns of the populations that are not in the given rows.
func (s Set[T]) unpaired(rows []int) (notes meta.Notes) {
	paired := make([]bool, len(s.values))
	for _, row := range rows {
		paired[row] = true
	}
	for i, k := range s.names() {
		if !paired[i] {
			notes = notes.With(meta.Notes{}.Warn("left out: the other set lacks it").About(k))
		}
	}
	return notes
}
