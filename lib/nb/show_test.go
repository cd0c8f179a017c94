package nb

import (
	"errors"
	"slices"
	"testing"
)

func TestShowTakesAResultWithItsError(t *testing.T) {
	failure := errors.New("no such country")
	for name, c := range map[string]struct {
		given, shown []any
		err          error
	}{
		"a call that worked": {[]any{1, nil}, []any{1}, nil},
		"a call that failed": {[]any{0, failure}, []any{0}, failure},
		"two things":         {[]any{1, 2}, []any{1, 2}, nil},
		"nothing":            {},
	} {
		if shown, err := withoutError(c.given); !slices.Equal(shown, c.shown) || !errors.Is(err, c.err) {
			t.Errorf("%s: got %v and %v, want %v and %v", name, shown, err, c.shown, c.err)
		}
	}
}
