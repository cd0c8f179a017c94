package oldest

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// A Family is a process whose parameters are to be estimated.
type Family struct {
	Parameters []infer.Parameter
	New        func(theta []float64) Process // it must not change theta
	LogPrior   func(theta []float64) float64 // for forecasts; nil is flat
}

// Options steer [Fit]. By default it fits the [Trend] of Kiss et al. to the world's oldest people.
type Options struct {
	EntryAge float64
	Births   Growth  // the zero value means [World]
	Ageing   float64 // the rate of ageing b, held fixed; 0 means 0.09

	// Shape lets the trend bend: the parameter bend multiplies (t − t₀)² in the logarithm of the level, where t₀
	// is midway through the titleholders' cohorts. Alpha is then the pace at t₀, and a positive bend slows it.
	Shape Shape

	// FreeAgeing estimates b too, starting from Ageing. Titleholders alone rarely identify it.
	FreeAgeing bool

	// Complete adds the probability that the first titleholder was born and outlived everybody older,
	// which (27) leaves out. Only then can log-likelihoods be compared between entry ages or birth rates.
	Complete bool

	// Family, if set, is fitted in place of the trend, and only Complete applies.
	Family *Family
}

// A Model is a process fitted to a succession. The embedded fit has the parameters (for a [Trend], alpha,
// k, b, gamma and any bend), LogLik, AIC, BIC (whose n is the number of deaths), profiles and notes.
type Model struct {
	*infer.Fit `keep:"data"`
	Process    Process `keep:"data"` // at the estimates
	Succession Succession

	family  Family `keep:"data"`
	options Options
	chains  func(draws int, seed uint64) (*infer.Posterior, error) `keep:"data"`
}

// Fit estimates a process by maximum likelihood; see [Process.LogLik].
func Fit(s Succession, opts *Options) (*Model, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	if err := s.Check(); err != nil {
		return nil, err
	}
	if s.Deaths() < 3 {
		return nil, fmt.Errorf("oldest: a fit needs at least 3 deaths, and the succession has %d", s.Deaths())
	}
	m := &Model{Succession: s, options: o}
	build := m.trendProblem
	if o.Family != nil {
		build = m.familyProblem
	}
	problem, err := build(o)
	if err != nil {
		return nil, err
	}
	problem.Observations = s.Deaths()
	if m.Fit, err = infer.Maximise(problem, nil); err != nil {
		return nil, fmt.Errorf("oldest: fitting %d deaths: %w", s.Deaths(), err)
	}
	m.Process, m.chains = m.family.New(m.Values), remembered(m.Problem(), m.family.LogPrior)
	return m, nil
}

func (m *Model) trendProblem(o Options) (p infer.Problem, err error) {
	s, trend := m.Succession, Trend{B: cmp.Or(o.Ageing, 0.09), Births: o.Births, EntryAge: o.EntryAge}
	if trend.Births == (Growth{}) {
		var known bool
		if trend.Births, known = World(o.EntryAge); !known {
			return p, fmt.Errorf("oldest: the world's births are known for entry ages 0, 30 and "+
				"60, not %g; give Births", o.EntryAge)
		}
	}
	if !(trend.B > 0 && trend.B < 5 && trend.Births.C > 0 && trend.EntryAge >= 0) {
		return p, fmt.Errorf("oldest: Ageing is %g, Births.C %g and EntryAge %g; Ageing must be from 0 to 5, C "+
			"positive and EntryAge 0 or more", trend.B, trend.Births.C, trend.EntryAge)
	}
	if o.Shape < Straight || o.Shape > Quadratic {
		return p, fmt.Errorf("oldest: %v is unknown; choose Straight, Bent or Quadratic", o.Shape)
	}
	m.family = trend.family(s, o.Shape)
	l := trend.likelihood(s, o.Complete)
	p = infer.Problem{
		Parameters: m.family.Parameters,
		LogLik:     func(theta []float64) float64 { return l.evaluate(theta, nil) },
		Gradient:   func(theta, grad []float64) { l.evaluate(theta, grad) },
		Notes:      s.Notes.State("gamma-Gompertz lifespans from age %g, with k the level for entry in 2000", o.EntryAge),
	}
	if o.Shape != Straight {
		p.Notes = p.Notes.State("the trend of the level may bend")
	}
	if !o.FreeAgeing {
		p.Notes = p.Notes.State("b fixed at %g", trend.B)
		p = p.Fix("b", trend.B)
	}
	return p, s.checkEntry(o.EntryAge)
}

func (m *Model) familyProblem(o Options) (p infer.Problem, err error) {
	if m.family = *o.Family; m.family.New == nil || len(m.family.Parameters) == 0 {
		return p, errors.New("oldest: a family needs Parameters and New")
	}
	s := m.Succession
	p = infer.Problem{Parameters: m.family.Parameters, Notes: s.Notes, LogLik: func(theta []float64) float64 {
		process := m.family.New(theta)
		if o.Complete {
			return process.LogLik(s) + process.firstTerm(s.Reigns[0])
		}
		return process.LogLik(s)
	}}
	var start []float64
	for _, q := range p.Parameters {
		start = append(start, q.Start)
	}
	process := m.family.New(start)
	return p, cmp.Or(process.check(), s.checkEntry(process.EntryAge))
}

func (s Succession) checkEntry(entryAge float64) error {
	for i, r := range s.Reigns {
		if r.StartAge <= entryAge || r.EndAge <= entryAge {
			return rowError(i, r.Name, fmt.Sprintf("held the title at or below the entry age, %g; lower it", entryAge))
		}
	}
	return nil
}

// Exceeds is the probability that somebody is above an age at time t. Its interval is by the delta
// method, on the log of the number of such people expected.
func (m *Model) Exceeds(t, age float64) infer.Estimate {
	return m.Delta(func(theta []float64) float64 { return math.Log(m.family.New(theta).At(t).Older(age)) }).
		Map(func(logOlder float64) float64 { return -math.Expm1(-math.Exp(logOlder)) })
}

// Ages describes the oldest age on 1 January of each year from first to last, at the estimates: year, mean,
// sd, approximate_mean and approximate_sd (see [Process.Approximate]), and observed, where it is known.
func (m *Model) Ages(first, last int) frame.Frame {
	if first > last || last-first > 2000 {
		return frame.Failed(fmt.Errorf("oldest: the years run from %d to %d; give a rising range of at most 2000",
			first, last))
	}
	b := frame.NewBuilder("year", "mean", "sd", "approximate_mean", "approximate_sd", "observed")
	for year := first; year <= last; year++ {
		mean, sd := m.Process.At(float64(year)).Moments()
		roughMean, roughSD := m.Process.Approximate(float64(year)).Moments()
		b.Add(year, mean, sd, roughMean, roughSD, m.Succession.AgeAt(float64(year)))
	}
	return b.Frame().Noted(m.Notes).Labelled("mean", ageLabel).Labelled("approximate_mean", ageLabel)
}

// Frame is [Model.Ages] over the years of the succession.
func (m *Model) Frame() frame.Frame {
	return m.Ages(int(m.Succession.Reigns[0].End), int(math.Ceil(m.Succession.last().End)))
}

// Densities has the density of the oldest age on 1 January of each year, at the estimates: year, age and
// density, at 151 ages that span all but 0.02% of the probability.
func (m *Model) Densities(years ...int) frame.Frame {
	b := frame.NewBuilder("year", "age", "density")
	for _, year := range years {
		oldest := m.Process.At(float64(year))
		low, high := oldest.Quantile(1e-6), oldest.Quantile(1-2e-4)
		for i := range 151 {
			age := low + (high-low)*float64(i)/150
			b.Add(year, age, oldest.Density(age))
		}
	}
	return b.Frame().Noted(m.Notes).Labelled("age", ageLabel).Labelled("density", "Probability density (per year of age)")
}
