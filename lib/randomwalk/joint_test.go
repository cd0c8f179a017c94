package randomwalk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/randomwalk"
)

func TestJointRecoversItsOwnSimulation(t *testing.T) {
	truth := &randomwalk.Joint{Walks: []*randomwalk.Model{{Drift: -1, SD: 2}, {Drift: 0.1, SD: 0.5}},
		Correlation: [][]float64{{1, -0.7}, {-0.7, 1}}}
	series := truth.Simulate(infer.Rand(1, 0), 20000, false)
	series[1][7] = math.NaN()
	j := verify.Must(randomwalk.FitJoint(series, nil))
	verify.Near(t, "correlation", j.Correlation[1][0], -0.7, 0.015)
	verify.Near(t, "drift", j.Walks[1].Drift, 0.1, 0.015)
	verify.Near(t, "sd", j.Walks[1].SD, 0.5, 0.01)
	verify.Near(t, "steps", float64(j.Walks[0].Steps), 19998, 0)
}

func TestOneJointWalkIsTheSingleWalk(t *testing.T) {
	j := verify.Must(randomwalk.FitJoint([][]float64{{10, 9, 6, 4}}, nil))
	if !slices.Equal(j.Simulate(infer.Rand(1, 0), 9, true)[0], j.Walks[0].Simulate(infer.Rand(1, 0), 9, true)) {
		t.Error("the same seed gave other paths")
	}
	for _, series := range [][][]float64{nil, {{1, 2, 3}, {1, 2}}, {{1, 2}}} {
		if _, err := randomwalk.FitJoint(series, nil); err == nil {
			t.Errorf("%v gave no error", series)
		}
	}
}
