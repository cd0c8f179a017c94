package randomwalk

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/cholesky"
	"github.com/lexis/lexis/lib/frame"
)

// A Joint is a multivariate random walk: several walks whose shocks in one year are correlated.
type Joint struct {
	Walks       []*Model
	Correlation [][]float64 // of the shocks; 0 for a walk that has none
}

// FitJoint estimates each walk as [Fit] does, and the correlation of their shocks. The series cover
// the same years, and a year missing from one is left out of all.
func FitJoint(series [][]float64, opts *Options) (*Joint, error) {
	if len(series) == 0 {
		return nil, errors.New("randomwalk: there are no series")
	}
	for i, values := range series {
		if len(values) != len(series[0]) {
			return nil, fmt.Errorf("randomwalk: series %d has %d values and the first has %d; give all the same years",
				i+1, len(values), len(series[0]))
		}
	}
	j, shocks := &Joint{}, make([][]float64, len(series))
	for i, values := range series {
		values = slices.Clone(values)
		for t := range values {
			if slices.ContainsFunc(series, func(other []float64) bool { return math.IsNaN(other[t]) }) {
				values[t] = math.NaN()
			}
		}
		walk, standardised, err := fit(values, opts)
		if err != nil {
			return nil, err
		}
		j.Walks, shocks[i] = append(j.Walks, walk), standardised
	}
	for a := range shocks {
		row := make([]float64, len(shocks))
		for b := range shocks {
			row[b] = cosine(shocks[a], shocks[b])
		}
		row[a] = 1
		j.Correlation = append(j.Correlation, row)
	}
	return j, nil
}

func cosine(x, y []float64) float64 {
	var xx, xy, yy float64
	for i := range x {
		xx, xy, yy = xx+x[i]*x[i], xy+x[i]*y[i], yy+y[i]*y[i]
	}
	if xx == 0 || yy == 0 {
		return 0
	}
	return xy / math.Sqrt(xx*yy)
}

// Mean is the expected course of each walk over the next years.
func (j *Joint) Mean(years int) [][]float64 {
	paths := make([][]float64, len(j.Walks))
	for i, walk := range j.Walks {
		paths[i] = walk.Mean(years)
	}
	return paths
}

// Simulate draws one course of each walk, as [Model.Simulate] does. The errors of the drifts are
// correlated as the shocks are.
func (j *Joint) Simulate(rng *rand.Rand, years int, driftUncertainty bool) [][]float64 {
	n := len(j.Walks)
	root, z := cholesky.Matrix{N: n, Data: slices.Concat(j.Correlation...)}, make([]float64, n)
	root.Factor()
	draw := func() {
		for i := range z {
			z[i] = rng.NormFloat64()
		}
		root.Correlate(z)
	}
	draw()
	paths, drifts, x := make([][]float64, n), make([]float64, n), make([]float64, n)
	for i, walk := range j.Walks {
		paths[i], drifts[i], x[i] = make([]float64, max(years, 0)), walk.Drift, walk.Last
		if driftUncertainty {
			drifts[i] += z[i] * walk.DriftSE
		}
	}
	for h := range years {
		draw()
		for i, walk := range j.Walks {
			x[i] += drifts[i] + walk.SD*z[i]
			paths[i][h] = x[i]
		}
	}
	return paths
}

// Frame stacks each walk's [Model.Frame], with its number, from 1, in the column series.
func (j *Joint) Frame() frame.Frame {
	frames := make([]frame.Frame, len(j.Walks))
	for i, walk := range j.Walks {
		frames[i] = walk.Frame().Tag("series", i+1)
	}
	return frame.Bind(frames...)
}
