// Package keyed turns the slices that the papers' packages take into sets of package many. Unlike a set,
// such a slice may hold a population twice, or one without a name.
package keyed

import (
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// New is [many.New], with a further key, place, if the others do not tell the values apart.
func New[T any](keys frame.Frame, values []T) many.Set[T] {
	if keys.Distinct().Nrow() < len(values) {
		keys = keys.With(frame.Column("place", surface.Span(1, len(values))))
	}
	return many.New(keys, values)
}

// Of is [New] with the keys country and sex.
func Of[T any](values []T, identity func(T) surface.Identity) many.Set[T] {
	keys := frame.NewBuilder("country", "sex")
	for _, v := range values {
		keys.Add(identity(v).Country, identity(v).Sex)
	}
	return New(keys.Frame(), values)
}
