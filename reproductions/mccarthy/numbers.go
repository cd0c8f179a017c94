package mccarthy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
)

var lowest, highest = frame.Quantile(0), frame.Quantile(1)

// measure takes a number from each model, and leaves out those that are missing.
func measure(fs Fits, f func(*cohort.Model) float64) []float64 {
	return slices.DeleteFunc(many.Each(fs.set(), f).Values(), math.IsNaN)
}

// count is the number of values that pass a test.
func count[T any](values []T, test func(T) bool) (n int) {
	for _, v := range values {
		if test(v) {
			n++
		}
	}
	return n
}

func positive(v float64) bool { return v > 0 }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// listed formats each value and joins them with commas.
func listed(format string, values []float64) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = fmt.Sprintf(format, v)
	}
	return strings.Join(texts, ", ")
}

// at is a cohort's median, NaN if p lacks it.
func at(p *infer.Paths, born int) float64 { return frame.Median(p.At(born)) }

// between is the median of each cohort from first to last.
func between(p *infer.Paths, first, last int) (medians []float64) {
	for born := first; born <= last; born++ {
		medians = append(medians, at(p, born))
	}
	return medians
}

// rise is the change in the median from one cohort to another.
func rise(p *infer.Paths, from, to int) float64 { return at(p, to) - at(p, from) }

// A gain is the rise in life expectancy between two cohorts, its two parts, and the share postponed.
type gain struct{ total, compression, postponement, share infer.Estimate }

// gained has NaN throughout if the sample lacks either cohort.
func gained(s *cohort.Sample, from, to int) gain {
	split, err := s.Split(from, to)
	if err != nil {
		none := infer.Wald(math.NaN(), math.NaN(), 0)
		return gain{none, none, none, none}
	}
	whole := split.Cumulative()
	return gain{whole.Total.Estimate(to), whole.Compression.Estimate(to), whole.Postponement.Estimate(to), whole.Share().Estimate(to)}
}

// A reader takes numbers from frames and keeps the first error, so that a run of claims needs one check.
type reader struct{ err error }

func (r *reader) column(f frame.Frame, name string) []float64 {
	values, err := f.Floats(name)
	if r.err == nil {
		r.err = err
	}
	return values
}
