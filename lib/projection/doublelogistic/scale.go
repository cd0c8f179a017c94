package doublelogistic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
)

// A scale is the residual scale s at each whole year of life expectancy from 0.
type scale [101]float64

// at interpolates s, which is level beyond its ends.
func (s *scale) at(e0 float64) float64 {
	e0 = min(max(e0, 0), float64(len(s)-1))
	i := min(int(e0), len(s)-2)
	return s[i] + (e0-float64(i))*(s[i+1]-s[i])
}

// readScale takes, at each whole year, the value in the last row at or below it, or else in the first.
func readScale(table frame.Frame) (s scale, err error) {
	table = table.Sort("ex")
	e0, errE0 := table.Floats("ex")
	values, errValues := table.Floats("scale")
	if err := cmp.Or(errE0, errValues); err != nil {
		return s, fmt.Errorf("doublelogistic: Scale: %w", err)
	}
	if len(values) == 0 || !(slices.Min(values) > 0) || math.IsInf(slices.Max(values), 1) {
		return s, errors.New("doublelogistic: Scale needs rows, each with a positive scale; leave it out to smooth one")
	}
	row := 0
	for at := range s {
		for row+1 < len(e0) && e0[row+1] <= float64(at) {
			row++
		}
		s[at] = values[row]
	}
	return s, nil
}

// smoothScale regresses absolute residuals on life expectancy by local lines with tricube weights
// over the nearest three quarters of the points (Cleveland 1979). It is held level outside the data,
// and multiplied by √(π/2), which makes it the standard deviation of normal residuals.
func smoothScale(e0, residuals []float64) (s scale) {
	const span = 0.75
	sizes, distances, weights := make([]float64, len(e0)), make([]float64, len(e0)), make([]float64, len(e0))
	for i, r := range residuals {
		sizes[i] = math.Abs(r) * math.Sqrt(math.Pi/2)
	}
	// A line may fall through zero at the edge of sparse data, and a scale must not.
	floor := max(stat.Mean(sizes, nil)/10, 1e-3)
	low, high := slices.Min(e0), slices.Max(e0)
	for at := range s {
		x := min(max(float64(at), low), high)
		for i, e := range e0 {
			distances[i] = math.Abs(e - x)
		}
		slices.Sort(distances)
		reach := distances[int(span*float64(len(e0)-1))]
		for i, e := range e0 {
			weights[i] = cube(max(1-cube(math.Abs(e-x)/reach), 0))
		}
		intercept, slope := stat.LinearRegression(e0, sizes, weights, false)
		if s[at] = intercept + slope*x; !(s[at] > floor) {
			s[at] = floor
		}
	}
	return s
}

func cube(x float64) float64 { return x * x * x }
