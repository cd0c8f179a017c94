// Package parallel spreads independent jobs over the processors. Results depend only on a job's
// index, never on the number of processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/lexis/lexis/internal/progress"
)

// For calls job(i) for i from 0 to n−1 and returns the error of the lowest i that failed.
// Slow work shows its progress under label, unless that is empty.
func For(label string, n int, job func(i int) error) error {
	task := progress.Start(label, n)
	defer task.Done()
	var (
		next    atomic.Int64
		failed  atomic.Bool
		workers sync.WaitGroup
	)
	errs := make([]error, max(n, 0))
	for range min(runtime.GOMAXPROCS(0), n) {
		workers.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if errs[i] = job(i); errs[i] != nil {
					failed.Store(true)
				}
				if label != "" {
					task.Add(1)
				}
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// Map returns f of each item, in order.
func Map[In, Out any](label string, items []In, f func(In) (Out, error)) ([]Out, error) {
	out := make([]Out, len(items))
	err := For(label, len(items), func(i int) (err error) {
		out[i], err = f(items[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}
