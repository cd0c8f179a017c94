package doublelogistic

import (
	"os"
	"reflect"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
)

func TestTheCacheHoldsOneRunForEachDataAndSettings(t *testing.T) {
	folder := t.TempDir()
	fit := func(last float64, seed uint64, cache string) []draw {
		e0 := frame.NewBuilder("country", "sex", "year", "ex")
		for _, country := range []string{"A", "B", "C"} {
			for i := range 20 {
				e0.Add(country, "female", 1900+5*i, 40+2*float64(i)+float64(i%3)/2)
			}
			e0.Add(country, "female", 2000, last)
		}
		return verify.Must(Fit(e0.Frame(), &Options{Warmup: 4, Draws: 8, Thin: 1, Seed: seed, Cache: cache})).draws
	}
	for _, c := range []struct {
		last  float64
		seed  uint64
		files int
	}{{80, 0, 1}, {80, 0, 1}, {80 + 1e-9, 0, 2}, {80, 1, 3}} {
		if !reflect.DeepEqual(fit(c.last, c.seed, folder), fit(c.last, c.seed, "")) {
			t.Errorf("%+v: the cache changed the draws", c)
		}
		if files := verify.Must(os.ReadDir(folder)); len(files) != c.files {
			t.Errorf("%+v: the folder has %d files", c, len(files))
		}
	}
}
