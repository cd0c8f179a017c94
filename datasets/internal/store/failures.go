package store

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/lexis/lexis/internal/atomicfile"
)

const (
	failures = ".failures"
	pause    = 10 * time.Minute // for which a failure is remembered
)

type failure struct {
	cause string
	at    time.Time
}

// unwritten holds, by path, the failures that a full or read-only cache could not.
var unwritten sync.Map

func (s Store) failurePath(url string) string {
	return filepath.Join(s.cached, string(Downloads), failures, Sum([]byte(url))[:16])
}

// RecordFailure tells every process that shares the store not to wait for a URL again soon.
func (s Store) RecordFailure(url string, cause error) {
	if atomicfile.Write(s.failurePath(url), []byte(cause.Error())) != nil {
		unwritten.Store(s.failurePath(url), failure{cause.Error(), time.Now()})
	}
}

// RecentFailure is the cause of a URL's failure in the last ten minutes, or nil.
func (s Store) RecentFailure(url string) error {
	path := s.failurePath(url)
	held, _ := unwritten.Load(path)
	last, _ := held.(failure)
	if info, err := os.Stat(path); err == nil && info.ModTime().After(last.at) {
		cause, _ := os.ReadFile(path)
		last = failure{string(cause), info.ModTime()}
	}
	if time.Since(last.at).Abs() > pause {
		return nil
	}
	return errors.New(last.cause)
}

// ForgetFailures lets every URL be tried again.
func (s Store) ForgetFailures() {
	unwritten.Clear()
	_ = os.RemoveAll(filepath.Dir(s.failurePath(""))) // at worst they expire
}
