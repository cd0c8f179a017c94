package randomwalk_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/randomwalk"
)

func Example() {
	walk, _ := randomwalk.Fit([]float64{10, 9, 6, 4}, nil)
	fmt.Println(walk.Drift, walk.SD, walk.Mean(2))
	// Output: -2 1 [2 0]
}

func TestFitAgainstArithmetic(t *testing.T) {
	for _, c := range []struct {
		name          string
		values        []float64
		noDrift       bool
		drift, se, sd float64
	}{
		{"drift", []float64{10, 9, 6, 4}, false, -2, 1 / math.Sqrt(3), 1},
		{"no drift", []float64{10, 9, 6, 4}, true, 0, 0, math.Sqrt(14.0 / 3)},
		{"gaps", []float64{math.NaN(), 0, 3, math.NaN(), 3}, false, 1, math.Sqrt2, math.Sqrt(4 + 4.0/2)},
	} {
		m, err := randomwalk.Fit(c.values, &randomwalk.Options{NoDrift: c.noDrift})
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(m.Drift-c.drift)+math.Abs(m.DriftSE-c.se)+math.Abs(m.SD-c.sd) > 1e-12 {
			t.Errorf("%s: got %+v", c.name, m)
		}
	}
}

func TestSimulatedMoments(t *testing.T) {
	m := &randomwalk.Model{Drift: -1, DriftSE: 0.2, SD: 2, Last: 5}
	for uncertain, want := range map[bool]float64{false: 100 * 4, true: 100*4 + 100*100*0.04} {
		ends := make([]float64, 10_000)
		for i := range ends {
			ends[i] = m.Simulate(infer.Rand(1, i), 100, uncertain)[99]
		}
		if mean, variance := stat.MeanVariance(ends, nil); math.Abs(mean+95) > 1 || math.Abs(variance/want-1) > 0.05 {
			t.Errorf("drift uncertainty %v: mean %v and variance %v, want -95 and %v", uncertain, mean, variance, want)
		}
	}
}

func TestBadSeries(t *testing.T) {
	for want, values := range map[string][]float64{
		"at least 3 years": {1, 2}, "infinite": {1, math.Inf(1), 2}, "last of the 4": {1, 2, 3, math.NaN()},
	} {
		if _, err := randomwalk.Fit(values, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", values, err, want)
		}
	}
}
