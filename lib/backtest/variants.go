package backtest

import (
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/lexis/lexis/lib/infer"
)

// Variants makes a forecaster for each name from one function, which returns their paths in that order:
// a model with and without a correction, say. They share its latest results, so that it runs once for all.
func Variants(forecast func(past Data, lastYear int, seed uint64) ([]*infer.Paths, error), names ...string) []Forecaster {
	type call struct {
		past     Data
		lastYear int
		seed     uint64
		result   func() ([]*infer.Paths, error)
	}
	var (
		lock   sync.Mutex
		latest []call
	)
	shared := func(c call) func() ([]*infer.Paths, error) {
		lock.Lock()
		defer lock.Unlock()
		if i := slices.IndexFunc(latest, func(l call) bool { return l.past == c.past && l.lastYear == c.lastYear && l.seed == c.seed }); i >= 0 {
			return latest[i].result
		}
		c.result = sync.OnceValues(func() ([]*infer.Paths, error) { return forecast(c.past, c.lastYear, c.seed) })
		latest = append(latest[max(len(latest)-4*runtime.GOMAXPROCS(0), 0):], c)
		return c.result
	}
	forecasters := make([]Forecaster, len(names))
	for i, name := range names {
		forecasters[i] = Forecaster{name, func(past Data, lastYear int, seed uint64) (*infer.Paths, error) {
			all, err := shared(call{past: past, lastYear: lastYear, seed: seed})()
			if err != nil {
				return nil, err
			}
			if len(all) != len(names) {
				return nil, fmt.Errorf("backtest: there are %d forecasts for %d names; give one for each", len(all), len(names))
			}
			return all[i], nil
		}}
	}
	return forecasters
}
