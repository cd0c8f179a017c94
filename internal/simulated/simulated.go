// Package simulated remembers the stand-ins that this process has loaded. A notebook cell is one
// process, so a table or figure built there from bare numbers can still be labelled.
package simulated

import (
	"slices"
	"sync"
)

// Banner heads every table, figure and report that rests on simulated data.
const Banner = "SIMULATED DATA: not observations"

// A Source has the fields of meta.Source, so that each converts to the other.
type Source struct {
	Provider, Name, Release, Origin string
	Simulated                       bool
}

var (
	mu       sync.Mutex
	loaded   []Source
	watching bool
)

// Record notes that a stand-in was loaded.
func Record(s Source) {
	mu.Lock()
	defer mu.Unlock()
	if !slices.Contains(loaded, s) {
		loaded = append(loaded, s)
	}
}

// Loaded lists the stand-ins loaded so far.
func Loaded() []Source {
	mu.Lock()
	defer mu.Unlock()
	return slices.Clone(loaded)
}

// Watch says that this process is one cell, whose outputs all rest on what it loads.
func Watch() {
	mu.Lock()
	defer mu.Unlock()
	watching = true
}

// Watched reports whether [Watch] has been called.
func Watched() bool {
	mu.Lock()
	defer mu.Unlock()
	return watching
}
