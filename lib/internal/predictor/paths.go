package predictor

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// NoPath is the surface that holds a package's error for a path out of range.
func NoPath(pkg string, i, paths int) *surface.Surface {
	return surface.Failed(fmt.Errorf("%s: there is no path %d; choose from 0-%d", pkg, i, paths-1))
}

// RateLabel names the paths of one age's rate.
func RateLabel(age int) string { return fmt.Sprintf("Death rate at age %d (per year)", age) }

// FindAge is the index of the age group that starts at an age, or a package's error.
func FindAge(pkg string, g surface.Grid, age int) (int, error) {
	if i := slices.Index(g.Ages, age); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("%s: no age group starts at %d; choose from %d-%d", pkg, age, g.Ages[0], slices.Max(g.Ages))
}

// Levels are those of the columns that [WithBands] adds.
func Levels() []float64 { return []float64{0.025, 0.1, 0.9, 0.975} }

// WithBands adds the columns of the intervals, given the quantiles at [Levels].
func WithBands(central frame.Frame, bounds [][]float64) frame.Frame {
	return central.With(frame.Column("lower95", bounds[0]), frame.Column("lower80", bounds[1]),
		frame.Column("upper80", bounds[2]), frame.Column("upper95", bounds[3]))
}

// Quantiles are those of every cell, for each level. rates gives a path's rates at the ages with an
// index from first to before end, which are taken a few at a time to bound the memory.
func Quantiles(g surface.Grid, paths int, levels []float64, rates func(path, first, end int) []float64) [][]float64 {
	const mostValues = 8 << 20
	n, years := len(g.Ages), g.LastYear-g.FirstYear+1
	bounds := make([][]float64, len(levels))
	for q := range bounds {
		bounds[q] = make([]float64, g.Size())
	}
	block := min(n, max(1, mostValues/(paths*years)))
	draws := make([]float64, block*years*paths)
	for first := 0; first < n; first += block {
		width := min(block, n-first)
		_ = parallel.For("", paths, func(path int) error { // no job fails
			for cell, m := range rates(path, first, first+width) {
				draws[cell*paths+path] = m
			}
			return nil
		})
		_ = parallel.For("", width*years, func(cell int) error {
			for q, v := range infer.Quantiles(draws[cell*paths:][:paths], levels...) {
				bounds[q][cell/width*n+first+cell%width] = v
			}
			return nil
		})
	}
	return bounds
}
