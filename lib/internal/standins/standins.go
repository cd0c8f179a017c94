// Package standins labels a cell's outputs that have lost their notes on the way.
package standins

import (
	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/lib/meta"
)

// Unclaimed is what a cell's output with these notes must add to them: the stand-ins loaded, if the
// notes name no source at all. Outside a cell it is nothing.
func Unclaimed(notes meta.Notes) meta.Notes {
	if !simulated.Watched() || len(notes.Sources) > 0 {
		return meta.Notes{}
	}
	var loaded []meta.Source
	for _, s := range simulated.Loaded() {
		loaded = append(loaded, meta.Source(s))
	}
	return meta.From(loaded...)
}
