// Package progress tells the user about long work. It is silent until a front end, the command
// line or a notebook, installs a Display, so the library never writes to a program's streams.
package progress

import (
	"fmt"
	"sync"
	"time"
)

// A Display is where the user is looking.
type Display interface {
	// Status replaces the one line of transient text; "" removes it.
	Status(line string)
	// Notice shows a message that stays.
	Notice(message string)
}

const (
	patience = time.Second // work shorter than this shows nothing
	refresh  = 200 * time.Millisecond
)

var (
	mu      sync.Mutex
	display Display
)

// Use sends progress to d from now on; nil silences it.
func Use(d Display) {
	mu.Lock()
	defer mu.Unlock()
	display = d
}

// Notice shows a message that stays, such as whose data were downloaded.
func Notice(message string) {
	mu.Lock()
	defer mu.Unlock()
	if display != nil {
		display.Notice(message)
	}
}

// A Task is work of a known size. Its methods may be called from several goroutines.
type Task struct {
	label       string
	done, total int
	next        time.Time
	shown       bool
}

// Start begins a task of total steps. Call Done when it ends.
func Start(label string, total int) *Task {
	return &Task{label: label, total: total, next: time.Now().Add(patience)}
}

// Add records n more finished steps.
func (t *Task) Add(n int) {
	mu.Lock()
	defer mu.Unlock()
	t.done += n
	if display == nil || time.Now().Before(t.next) {
		return
	}
	t.next, t.shown = time.Now().Add(refresh), true
	display.Status(fmt.Sprintf("%s: %d%%", t.label, 100*t.done/max(t.total, t.done, 1)))
}

// Done removes the task's line.
func (t *Task) Done() {
	mu.Lock()
	defer mu.Unlock()
	if t.shown && display != nil {
		display.Status("")
	}
}
