package lifetimes_test

import (
	"testing"

	"github.com/lexis/lexis/internal/keep"
	"github.com/lexis/lexis/lib/lifetimes"
)

func TestOnlyTheLibrarysPriorHasAKey(t *testing.T) {
	known := func(string) bool { return true }
	if _, err := keep.Key(known, &lifetimes.GridOptions{LogPrior: lifetimes.VaguePrior}); err != nil {
		t.Error(err)
	}
	if _, err := keep.Key(known, &lifetimes.GridOptions{LogPrior: func([]float64) float64 { return 0 }}); err == nil {
		t.Error("a prior of the user's has a key, which an edit to it would not change")
	}
}
