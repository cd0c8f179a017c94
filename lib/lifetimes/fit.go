package lifetimes

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
)

// Options steer [Fit] and the other estimators.
type Options struct {
	// Threshold is the age from which lives are modelled; people who did not reach it are left out.
	// 0 means the youngest age in the records, rounded down to a whole year; an age within two days of
	// the next counts as that, since days divided by 365.25 can fall short of a birthday.
	Threshold float64
	Level     float64 // the coverage of intervals; 0 means 0.95
}

func (o *Options) orDefaults() Options {
	var filled Options
	if o != nil {
		filled = *o
	}
	if filled.Level == 0 {
		filled.Level = 0.95
	}
	return filled
}

// A Model is a law fitted to lifetimes. The embedded fit has the parameters, LogLik, AIC, BIC (whose n
// is N), profiles and notes.
type Model struct {
	*infer.Fit `keep:"data"`
	Family     law.Family
	Law        law.Distribution // the fitted law; its origin is the threshold unless the family has its own
	Threshold  float64
	N          int // the number of people who reached the threshold

	sample sample
	level  float64
}

// Fit estimates a law by maximum likelihood. A death at age x with the windows W contributes
//
//	f(x) / P(death in W),
//
// and a censored one has the probability of its range, within W, in place of the density f.
func Fit(records Records, family law.Family, opts *Options) (*Model, error) {
	o := opts.orDefaults()
	s, err := above(records, o.Threshold)
	if err != nil {
		return nil, err
	}
	return s.fit(family, o.Level, nil)
}

// fit maximises the likelihood, from the family's own starting values unless others are given
// that make every death possible.
func (s sample) fit(family law.Family, level float64, start []float64) (*Model, error) {
	guess, ok := s.guess()
	if !ok {
		return nil, fmt.Errorf("lifetimes: none of the %d records is of a death after age %g; lower the threshold",
			len(s.people), s.threshold)
	}
	likelihood := s.likelihood()
	problem, err := family.Problem(guess, likelihood.at)
	if err != nil {
		return nil, err
	}
	if start == nil && len(likelihood.deaths)+len(likelihood.sets) > 3000 {
		start = roughEstimates(family, guess, likelihood.coarse(s.oldest()/100))
	}
	if start != nil && !math.IsInf(problem.LogLik(start), -1) {
		for i, value := range start {
			if lower, upper := problem.Parameters[i].Bounds(); value > lower && value < upper {
				problem.Parameters[i].Start = value
			}
		}
	}
	problem.Observations = len(s.people)
	problem.Notes = s.notes.State("lives beyond age %g, each conditioned on its windows of observation", s.threshold)
	if origin := family.Origin(s.threshold); origin != s.threshold {
		problem.Notes = problem.Notes.State("the parameters of %s refer to age %g", family.Name, origin)
	}
	fit, err := infer.Maximise(problem, &infer.Options{Level: level})
	if err != nil {
		return nil, fmt.Errorf("lifetimes: fitting %s to %d lives beyond age %g: %w",
			family.Name, len(s.people), s.threshold, err)
	}
	if len(s.people) < fit.Free {
		return nil, fmt.Errorf("lifetimes: %s has %d parameters, but only %d lives pass age %g; lower the threshold",
			family.Name, fit.Free, len(s.people), s.threshold)
	}
	return &Model{fit, family, family.Law(s.threshold, fit.Values), s.threshold, len(s.people), s, level}, nil
}

// roughEstimates spare a large sample most steps of the search. They are nil if there are none to trust.
func roughEstimates(family law.Family, guess law.Guess, coarse likelihood) []float64 {
	problem, err := family.Problem(guess, coarse.at)
	if err != nil {
		return nil
	}
	fit, err := infer.Maximise(problem, nil)
	if err != nil || fit.Unidentified != nil {
		return nil
	}
	return fit.Values
}

// guess matches a Gompertz law roughly to the deaths and the years at risk, heeding late entry only.
// It fails if there are no deaths, or no time at risk.
func (s sample) guess() (law.Guess, bool) {
	var ages, atRisk []float64
	exposure := 0.0
	for _, e := range s.people {
		age := e.age
		if e.death != nil && !math.IsInf(e.death[0].To, 1) {
			age = (e.death[0].From + e.death[0].To) / 2
		}
		if e.death == nil || !math.IsInf(e.death[0].To, 1) {
			ages, atRisk = append(ages, age), append(atRisk, age-e.windows[0].From)
		}
		exposure += max(age-e.windows[0].From, 0)
	}
	g := law.Guess{Origin: s.threshold, Age: s.threshold + stat.Mean(ages, nil), Hazard: float64(len(ages)) / exposure}
	// Deaths that bunch far from entry show a hazard that rises: its slope is near 1/sd − 1/mean.
	if mean, sd := stat.MeanStdDev(atRisk, nil); sd > 0 && sd < mean/2 {
		g.Slope = min(1/sd-1/mean, 5/slices.Max(ages))
	}
	return g, g.Hazard > 0 && !math.IsInf(g.Hazard, 1)
}

// String names the law and the data, with the estimates.
func (m *Model) String() string {
	return fmt.Sprintf("%s, %d lives beyond age %g: log-likelihood %.2f, AIC %.2f\n%v",
		m.Family.Name, m.N, m.Threshold, m.LogLik, m.AIC, m.Parameters())
}

// positive estimates a positive function of the law, with an interval that is symmetric on the log scale.
func (m *Model) positive(g func(law.Distribution) float64) infer.Estimate {
	return m.Delta(func(theta []float64) float64 { return math.Log(g(m.Family.Law(m.Threshold, theta))) }).Map(math.Exp)
}

// Hazard is the fitted hazard at an age, with its interval by the delta method on the log scale.
func (m *Model) Hazard(age float64) infer.Estimate {
	return m.positive(func(l law.Distribution) float64 { return l.Hazard(age) })
}

// Expectancy is the mean of the years left at an age, with its interval as for [Model.Hazard].
func (m *Model) Expectancy(age float64) infer.Estimate {
	return m.positive(func(l law.Distribution) float64 { return l.Expectancy(age) })
}

// Curves has the fitted law at 101 ages from the threshold to the oldest observed: law, age, survival
// from the threshold, and hazard with its band from lower to upper.
func (m *Model) Curves() frame.Frame {
	b, t := frame.NewBuilder("law", "age", "survival", "hazard", "lower", "upper"), newTail(m.Law, m.Threshold)
	oldest := m.sample.oldest()
	for i := range 101 {
		x := oldest * float64(i) / 100
		hazard := m.Hazard(m.Threshold + x)
		b.Add(m.Family.Name, m.Threshold+x, math.Exp(t.logSurvival(x)), hazard.Value, hazard.Lower, hazard.Upper)
	}
	return b.Frame().Noted(m.Notes).Labelled("survival", "Share surviving").Labelled("hazard", "Hazard (per year)")
}
