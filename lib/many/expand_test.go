package many_test

import (
	"testing"

	"github.com/lexis/lexis/lib/many"
)

func TestExpandKeysEachValueByBothSets(t *testing.T) {
	origins := many.Over("origin", 1990, 2000)
	years := many.Expand(origins, func(origin int) many.Set[int] {
		return many.Each(many.Over("horizon", 1, 5), func(horizon int) int { return origin + horizon })
	})
	if year, err := years.Get(2000, 1); err != nil || year != 2001 || len(years.Values()) != 4 {
		t.Errorf("got %d (%v) from %v", year, err, years)
	}
	if many.Expand(origins, func(int) many.Set[int] { return origins }).Err() == nil {
		t.Error("a key of both sets was accepted")
	}
	if many.Expand(origins, func(int) many.Set[int] { return many.Set[int]{} }).Err() == nil {
		t.Error("an empty set was accepted")
	}
}
