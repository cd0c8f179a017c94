package download

import (
	"fmt"
	"net/url"
	"sync"
	"time"

	"github.com/lexis/lexis/internal/progress"
)

// A host holds back all of a process's requests while it has asked for a wait.
type host struct {
	sync.Mutex
	name  string
	until time.Time
}

var hosts sync.Map

func hostOf(address string) *host {
	var name string
	if parsed, err := url.Parse(address); err == nil {
		name = parsed.Host
	}
	entry, _ := hosts.LoadOrStore(name, &host{name: name})
	h, _ := entry.(*host)
	return h
}

// pause starts or lengthens a wait.
func (h *host) pause(wait time.Duration, cause string) {
	h.Lock()
	defer h.Unlock()
	if time.Now().After(h.until) {
		progress.Notice(fmt.Sprintf("%s, and asks for a wait of %v. Downloads will go on after that.", cause, wait.Round(time.Second)))
	}
	if until := time.Now().Add(wait); until.After(h.until) {
		h.until = until
	}
}

func (h *host) left() time.Duration {
	h.Lock()
	defer h.Unlock()
	return time.Until(h.until)
}

// await counts down what is left of a wait.
func (h *host) await() {
	if h.left() <= 0 {
		return
	}
	defer progress.Status("")
	for left := h.left(); left > 0; left = h.left() {
		progress.Status(fmt.Sprintf("Waiting for %s: %.0f s", h.name, left.Seconds()))
		time.Sleep(min(left, time.Second))
	}
}
