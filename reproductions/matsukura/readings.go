package matsukura

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

const ourReading = "ours"

// earlyCohort is how many years before the origin the last estimated r lies, by the paper's account of its simulation.
const earlyCohort = 32

func earlyWalk(origin int) string { return fmt.Sprint("r estimated only to ", origin-earlyCohort) }

// Sensitivity repeats the forecast under other readings of the paper, with the same shocks. It gives
// the centenarians of the last year without shocks (central) and as the mean of the paths; the
// central path's error in the last year counted, in per cent, if there is one; the mean life span
// (mean_span); and the percentages of centenarians aged 105 and 110 or over (share_105, share_110).
func (ss Studies) Sensitivity() frame.Frame {
	return ss.each(func(s *Study) frame.Frame {
		fits, err := s.frailty()
		if fits.held == nil {
			return frame.Failed(err)
		}
		early := s.origin - earlyCohort
		var names []string
		var changes []func(*Options)
		reading := func(name string, change func(*Options)) {
			names, changes = append(names, name), append(changes, change)
		}
		reading(ourReading, nil)
		reading("jump-off from fitted rates", func(o *Options) { o.FittedJumpOff = true })
		reading(earlyWalk(s.origin), func(o *Options) { o.LastCohort = early })
		reading("r with an intercept", func(o *Options) { o.Intercept = true })
		reading("those three together", func(o *Options) { o.FittedJumpOff, o.LastCohort, o.Intercept = true, early, true })
		reading("our own σ²", func(o *Options) { o.Variance = max(fits.held.Law.Variance, math.SmallestNonzeroFloat64) })
		reading("drift uncertainty", func(o *Options) { o.DriftUncertainty = true })
		variants, _ := many.Map(many.New(frame.New(frame.Column("reading", names)), changes), s.reread) // an error stays in the set
		table := many.Frame(variants, (*Study).headline)
		table.Notes = s.Population.Notes.With(s.Mortality.Notes) // the conventions differ by row, and the names say how
		return table
	})
}

// reread repeats the study under changed options, if there is a change. Lee-Carter's fit depends on none of them.
func (s *Study) reread(change func(*Options)) (_ *Study, err error) {
	if change == nil {
		return s, nil
	}
	o, outlook := s.opts, *s.Outlook
	o.Paths = s.Len()
	o.FirstAge = min(max(o.FirstAge, 100-(s.lastYear-s.origin)), splice) // nobody younger reaches 100 in time
	change(&o)
	if outlook.Slopes, err = fitSlopes(s.Observed, o); err != nil {
		return nil, err
	}
	variant, err := outlook.simulate(s.lastYear, o)
	if err != nil {
		return nil, err
	}
	return NewStudy(variant, s.Mortality, s.Population, &o)
}

// headline is a row of [Studies.Sensitivity].
func (s *Study) headline() frame.Frame {
	central, errCentral := s.Central.AtLeast(100)
	spans, errSpans := s.lifeSpan()
	counts, errCounts := s.finalAges().Between("age", 100, math.Inf(1)).Floats("population")
	if err := cmp.Or(errCentral, errSpans, errCounts); err != nil {
		return frame.Failed(err)
	}
	missed, mean := math.NaN(), frame.Sum(counts)
	if year, err := s.lastCounted(); err == nil {
		missed = percentError(central.Estimate(year).Value, s.Population.AtLeast(100, year))
	}
	b := frame.NewBuilder("central", "mean", "error", "mean_span", "share_105", "share_110")
	b.Add(central.Estimate(s.lastYear).Value, mean, missed, frame.Mean(spans.At(s.lastYear)),
		100*frame.Sum(counts[5:])/mean, 100*frame.Sum(counts[10:])/mean)
	return b.Frame()
}

// readingsChart draws [Studies.Sensitivity] for Japan, beside the paper's values.
func readingsChart(sensitivity frame.Frame) *chart.Chart {
	sensitivity = sensitivity.Derive("millions", func(r frame.Row) float64 { return r.Float("mean") / 1e6 }).Labelled("reading", " ")
	published := frame.NewBuilder("sex", "millions", "mean_span")
	for i, sex := range surface.Sexes() {
		published.Add(string(sex), []float64{1.10, 0.29}[i], printed(publishedSpans[sex].mean))
	}
	panel := func(column string) *chart.Chart {
		return chart.Points(sensitivity, column, "reading").Add(chart.VLines(published.Frame(), column).Dashed()).By("sex")
	}
	return chart.Grid(2,
		panel("mean_span").XLabel("Mean life span in 2050 (years)").Title("Life span; the paper's is dashed"),
		panel("millions").XLabel("Centenarians in 2050 (millions)").Title("Mean count; the paper's is dashed"))
}
