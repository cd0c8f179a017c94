package infer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Sample is equally likely values of named quantities: bootstrap replicates or posterior draws.
type Sample struct {
	Notes  meta.Notes
	Names  []string
	Values [][]float64 // Values[i][j] is Names[j] in the i-th draw
	Level  float64     // the coverage of intervals; 0 means 0.95
}

// Column is every draw of one quantity, or nil if there is none of that name.
func (s *Sample) Column(name string) []float64 {
	j := slices.Index(s.Names, name)
	if j < 0 {
		return nil
	}
	column := make([]float64, len(s.Values))
	for i, draw := range s.Values {
		column[i] = draw[j]
	}
	return column
}

// Estimate is a quantity's median, standard deviation and percentile interval.
func (s *Sample) Estimate(name string) Estimate { return FromDraws(s.Column(name), s.Level) }

// Parameters has the columns parameter, estimate, se, lower and upper, as [Sample.Estimate] gives them.
func (s *Sample) Parameters() frame.Frame { return parameterFrame(s.Names, s.Estimate).Noted(s.Notes) }

// Frame has a row for each draw: the column draw, from 1, and one for each quantity.
func (s *Sample) Frame() frame.Frame {
	index := make([]int, len(s.Values))
	for i := range index {
		index[i] = i + 1
	}
	f := frame.New(frame.Column("draw", index))
	for _, name := range s.Names {
		f = f.With(frame.Column(name, s.Column(name)))
	}
	return f.Noted(s.Notes)
}

// BootstrapOptions steer [Bootstrap].
type BootstrapOptions struct {
	Replicates int // 0 means 1,000
	Seed       uint64
	Level      float64 // 0 means 0.95
}

// Bootstrap calls replicate many times in parallel. Each call should make new data with rng, by
// [Resample] or from the fitted model, and return its estimate of each named quantity.
// Replicates that fail are left out with a warning; if more than half do, that is an error.
func Bootstrap(names []string, replicate func(rng *rand.Rand) ([]float64, error), opts *BootstrapOptions) (*Sample, error) {
	var o BootstrapOptions
	if opts != nil {
		o = *opts
	}
	n, level := cmp.Or(o.Replicates, 1000), cmp.Or(o.Level, 0.95)
	if n < 2 || replicate == nil {
		return nil, fmt.Errorf("infer: a bootstrap needs a function and at least 2 replicates, and has %d", n)
	}
	if err := checkLevel(level); err != nil {
		return nil, err
	}
	values, errs := make([][]float64, n), make([]error, n)
	err := parallel.For("Bootstrap", n, func(i int) error {
		v, err := replicate(Rand(o.Seed, i))
		switch {
		case err != nil:
			errs[i] = err
		case len(v) != len(names):
			return fmt.Errorf("infer: replicate %d has %d values for %d names; return one for each", i+1, len(v),
				len(names))
		case slices.ContainsFunc(v, math.IsNaN):
			errs[i] = errors.New("a value is NaN")
		default:
			values[i] = slices.Clone(v)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s := &Sample{Names: names, Level: level, Values: slices.DeleteFunc(values, func(v []float64) bool { return v == nil })}
	if failed := n - len(s.Values); 2*failed > n {
		return nil, fmt.Errorf("infer: %d of %d replicates failed, the first with: %w", failed, n, cmp.Or(errs...))
	} else if failed > 0 {
		s.Notes = s.Notes.Warn("%d of %d replicates failed and are left out, the first with: %v", failed, n,
			cmp.Or(errs...))
	}
	return s, nil
}

// Resample draws as many items as there are, with replacement.
func Resample[T any](rng *rand.Rand, items []T) []T {
	drawn := make([]T, len(items))
	for i := range drawn {
		drawn[i] = items[rng.IntN(len(items))]
	}
	return drawn
}
