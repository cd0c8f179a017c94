package predictor

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/meta"
)

// Curves is the log rates, smoothed over age if that is asked for and there are counts to weight them.
func (c *Cells) Curves(smooth bool) (Curves, meta.Notes, error) {
	notes := c.Gaps()
	if smooth && c.Deaths != nil {
		curves, err := c.SmoothLogs()
		if err != nil {
			err = fmt.Errorf("%w; choose other ages and years, or fit without smoothing", err)
		}
		return curves, notes.State("each year's rates smoothed over age, and rising from %d", RisingFrom), err
	}
	curves, err := c.Logs()
	if err != nil && c.Deaths != nil {
		err = fmt.Errorf("%w, which has no logarithm; fit with smoothing, or choose ages and years without them", err)
	} else if err != nil {
		err = fmt.Errorf("%w, which has no logarithm; give deaths and exposures, or choose ages and years without them", err)
	}
	if smooth {
		notes = notes.State("rates not smoothed, as that needs deaths and exposures")
	}
	return curves, notes, err
}

// Numbered names the terms b1, k1, b2, k2, … with the given letters, and sets their course.
func Numbered(terms []Term, loading, index string, course Course) []Term {
	for t := range terms {
		terms[t].Loading, terms[t].Index, terms[t].Course = fmt.Sprint(loading, t+1), fmt.Sprint(index, t+1), course
	}
	return terms
}

// CountErrors makes forecasts count what the terms leave of the curves, and the error of their mean.
// That is the root mean square of what smoothing took from the observed log rates, over √years.
func (f *Fit) CountErrors(curves Curves) {
	n := len(f.Data.Ages)
	f.Misfit, f.LevelSE = nil, make([]float64, n)
	for j, curve := range curves {
		if curve == nil {
			continue
		}
		misfit := make([]float64, n)
		for i, observed := range f.Data.Year(f.Data.Rates, j) {
			if misfit[i] = curve[i] - f.Eta(i, j); observed > 0 {
				f.LevelSE[i] = math.Hypot(f.LevelSE[i], math.Log(observed)-curve[i])
			}
		}
		f.Misfit = append(f.Misfit, misfit)
	}
	for i := range f.LevelSE {
		f.LevelSE[i] /= float64(len(f.Misfit))
	}
}
