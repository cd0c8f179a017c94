// Package giveway ends a cell that is only waiting on its widgets once something else wants the
// kernel, so that such a cell never holds up Run All or "lexis run".
//
// Like package prelude it is compiled into the kernel, so it imports only the standard library.
package giveway

import (
	"os"
	"sync/atomic"
	"time"
)

// BatchVar is set to 1 in a kernel that no one is watching, so that a cell need not wait on its widgets.
const BatchVar = "LEXIS_BATCH"

// Notice is shown under a cell that gave way.
const Notice = "The widgets have stopped, so that other cells could run. Run this cell alone to use them.\n"

// patience is how long a cell must have shown nothing to count as waiting rather than drawing.
const patience = 4 * time.Second

// The kernel runs one cell at a time, so it has one state.
var (
	queued    atomic.Int64
	listening atomic.Bool
	lastShown atomic.Pointer[time.Time]
)

// Batch reports whether no one is watching the kernel.
func Batch() bool { return os.Getenv(BatchVar) != "" }

// Queue records that n cells have joined those waiting to run, or left them if n is negative.
func Queue(n int64) { queued.Add(n) }

// Listening records whether the running cell listens to widgets.
func Listening(on bool) { listening.Store(on) }

// Shown records that the running cell has shown something.
func Shown() {
	now := time.Now()
	lastShown.Store(&now)
}

func inTheWay(now time.Time) bool {
	last := lastShown.Load()
	return listening.Load() && (Batch() || queued.Load() > 0) && last != nil && now.Sub(*last) >= patience
}

// Watch kills a cell's program if it comes to be in the way. Call finish when the program has
// ended, to learn whether that was why.
func Watch(program *os.Process) (finish func() (gaveWay bool)) {
	ended, killed := make(chan struct{}), make(chan bool, 1)
	go func() {
		for tick := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-ended:
				killed <- false
				return
			case now := <-tick:
				if inTheWay(now) {
					killed <- program.Kill() == nil
					return
				}
			}
		}
	}()
	return func() bool {
		close(ended)
		return <-killed
	}
}
