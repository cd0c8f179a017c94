package cohort

import (
	"errors"
	"fmt"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// Backtest refits the model with the data cut at each origin, a calendar year, and asks whether its
// 95% intervals for the GMA cover the mode from all the data. It judges the cohorts that were under
// PriorAge at the origin and have since reached it.
//
// The columns are country, sex, origin, cohort, age (at the origin), median, lower95, upper95, gma (from
// all the data), error (median − gma) and covered (1 or 0, so that its mean is the coverage).
// An origin that leaves too little data for a fit is passed over with a warning, unless all do.
// A prior passed in the options is used at every origin, and should rest on no later data.
func Backtest(s *surface.Surface, origins []int, opts *Options) (frame.Frame, error) {
	return memo.Do("cohort.Backtest", func() (frame.Frame, error) { return backtestFrom(s, origins, opts) }, s, origins, opts)
}

func backtestFrom(s *surface.Surface, origins []int, opts *Options) (frame.Frame, error) {
	if err := s.Check(surface.Periods); err != nil {
		return frame.Frame{}, fmt.Errorf("cohort: %w", err)
	}
	if len(origins) == 0 {
		return frame.Frame{}, errors.New("cohort: a backtest needs at least one origin")
	}
	full, err := fitLines(s, opts)
	if err != nil {
		return frame.Frame{}, err
	}
	o := full.options
	b := frame.NewBuilder("origin", "cohort", "age", "median", "lower95", "upper95", "gma", "error", "covered")
	var failures []error
	for _, origin := range origins {
		if origin >= full.LastYear {
			return frame.Frame{}, fmt.Errorf("cohort: origin %d leaves nothing to test on; choose a year before %d",
				origin, full.LastYear)
		}
		early, err := fitLines(s.Until(origin), opts)
		if err != nil {
			failures = append(failures, fmt.Errorf("%w (at origin %d)", err, origin))
			full.Notes = full.Notes.Warn("%v: the data up to %d cannot be fitted, so that origin is left out", s.Identity, origin)
			continue
		}
		gma := early.SampleSince(origin - o.PriorAge + 1).GMA()
		for j, born := range gma.Years {
			if full.data.reached(born) < o.PriorAge {
				break
			}
			q, later, covered := infer.Quantiles(gma.Values[j], 0.5, 0.025, 0.975), full.hazard.gma(full.line(born)), 0
			if q[1] <= later && later <= q[2] {
				covered = 1
			}
			b.Add(origin, born, origin-born, q[0], q[1], q[2], later, q[0]-later, covered)
		}
	}
	if len(failures) == len(origins) {
		return frame.Frame{}, failures[0]
	}
	return full.finish(b).Labelled("median", gmaLabel).Labelled("gma", gmaLabel), nil
}
