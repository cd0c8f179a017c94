// Package simulated remembers the stand-ins that this process has loaded. A notebook cell is one
// process, so a table or figure built there from bare numbers can still be labelled.
package simulated

import (
	"sync"

	"github.com/lexis/lexis/lib/meta"
)

// Banner heads every table, figure and report that rests on simulated data.
const Banner = "SIMULATED DATA: not observations"

var (
	mu       sync.Mutex
	loaded   meta.Notes
	watching bool
)

// Record notes that a stand-in was loaded.
func Record(s meta.Source) {
	mu.Lock()
	defer mu.Unlock()
	loaded = loaded.With(meta.From(s))
}

// Loaded names the stand-ins loaded so far.
func Loaded() meta.Notes {
	mu.Lock()
	defer mu.Unlock()
	return loaded
}

// Watch says that this process is one cell, whose outputs all rest on what it loads.
func Watch() {
	mu.Lock()
	defer mu.Unlock()
	watching = true
}

// Unclaimed is what a cell's output with these notes must add to them: the stand-ins loaded, if the
// notes name no source at all. Outside a cell it is nothing.
func Unclaimed(notes meta.Notes) meta.Notes {
	mu.Lock()
	defer mu.Unlock()
	if !watching || len(notes.Sources) > 0 {
		return meta.Notes{}
	}
	return loaded
}
