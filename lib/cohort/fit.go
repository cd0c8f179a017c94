package cohort

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Model is the posterior of one population's Gompertz lines. It holds no draws, so it is small.
type Model struct {
	surface.Identity
	Notes meta.Notes

	FirstCohort, LastCohort int     // the years of birth that have a line
	LastYear                int     // the last calendar year of the data
	Tau                     float64 // τ, the scatter of log rates that is not sampling error
	Sigma                   float64 // σ, the standard deviation of the age effects
	Prior                   Prior

	Criteria               // of a separate slope for every cohort
	ConstantSlope Criteria // of one slope for all

	options   Options
	data      *data
	history   *history
	posterior *posterior
	hazard    hazard
}

// Fit fits the model to the cohorts that a surface follows from the first age. The surface needs
// deaths and exposures by single ages, on either axis. Cells that are missing or have no deaths are
// left out, and the prior carries the lines across any gap.
func Fit(s *surface.Surface, opts *Options) (*Model, error) {
	return memo.Do("cohort.Fit", func() (*Model, error) { return fitWithCriteria(s, opts) }, s, opts)
}

func fitWithCriteria(s *surface.Surface, opts *Options) (*Model, error) {
	m, err := fitLines(s, opts)
	if err != nil {
		return nil, err
	}
	d := m.data
	constant, err := constantSlope(d, &m.Prior, m.options)
	if err != nil {
		return nil, fmt.Errorf("cohort: %v: with one slope, %w", s.Identity, err)
	}
	m.Criteria, m.ConstantSlope = m.posterior.criteria(d, 2*len(d.cells)+2), constant.criteria(d, len(d.cells)+3)
	return m, nil
}

// fitLines is Fit without the criteria.
func fitLines(s *surface.Surface, opts *Options) (*Model, error) {
	o, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	d, err := collect(s, o)
	if err != nil {
		return nil, err
	}
	past, err := newHistory(d, o)
	if err != nil {
		return nil, err
	}
	prior := o.Prior
	if prior == nil {
		prior, err = estimatePrior(o, past)
	} else {
		err = prior.check(o.FirstAge)
	}
	if err != nil {
		return nil, fmt.Errorf("cohort: %v: %w", s.Identity, err)
	}
	m := &Model{
		Identity: s.Identity, FirstCohort: d.first, LastCohort: d.last(), LastYear: d.lastYear,
		Prior: *prior, options: o, data: d, history: past,
	}
	if m.posterior, err = newPosterior(d, prior, o); err != nil {
		return nil, fmt.Errorf("cohort: %v: %w", s.Identity, err)
	}
	m.Tau, m.Sigma = math.Sqrt(m.posterior.tau2), math.Sqrt(m.posterior.sigma2)
	return m.WithTail(o.Plateau, o.Tail)
}

// WithTail is the same fit under another plateau and tail, neither of which affects the lines.
func (m *Model) WithTail(plateau float64, tail Tail) (*Model, error) {
	if err := checkTail(plateau, tail); err != nil {
		return nil, err
	}
	other := *m
	other.hazard = newHazard(m.data.firstAge, m.data.lastAge, plateau, tail)
	other.Notes = other.warn(other.describe())
	return &other, nil
}

// String says in one line what was fitted.
func (m *Model) String() string {
	return fmt.Sprintf("cohort Gompertz model of %v: cohorts %d-%d, ages %d-%d, data to %d, τ = %.3f",
		m.Identity, m.FirstCohort, m.LastCohort, m.data.firstAge, m.data.lastAge, m.LastYear, m.Tau)
}

// describe gives the sources and conventions.
func (m *Model) describe() meta.Notes {
	notes := m.data.notes.With(m.Prior.Notes).
		State("Gompertz lines at ages %d-%d; a rate counts as the hazard at the start of its age", m.data.firstAge,
			m.data.lastAge).
		State("%v tail, plateau %.3g", m.hazard.tail, m.hazard.plateau)
	if m.options.NoAgeEffects {
		notes = notes.State("no age effects")
	}
	if m.options.RandomWalk && m.options.Prior == nil {
		notes = notes.State("random-walk prior")
	}
	if m.options.PriorFrom != 0 && m.options.Prior == nil {
		notes = notes.State("prior from cohorts born from %d", m.options.PriorFrom)
	}
	return notes
}

const (
	fewPriorCohorts = 20 // a prior from fewer earns a warning
	wildRise        = 20 // so does a GMA this many years beyond that of every nearly extinct cohort
)

// warn adds the reasons to distrust the fit.
func (m *Model) warn(notes meta.Notes) meta.Notes {
	if !m.posterior.converged {
		notes = notes.Warn("%v: τ and σ did not settle", m.Identity)
	}
	if n := len(m.history.born); n < fewPriorCohorts && m.options.Prior == nil {
		notes = notes.Warn("%v: the prior rests on only %d cohorts", m.Identity, n)
	}
	if m.Prior.explosive() {
		notes = notes.Warn("%v: the prior's autoregression is explosive; try RandomWalk", m.Identity)
	}
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, born := range m.history.born {
		gma := m.hazard.gma(m.line(born))
		lowest, highest = min(lowest, gma), max(highest, gma)
	}
	for born := m.history.born[len(m.history.born)-1]; born <= m.LastCohort; born++ {
		if gma := m.hazard.gma(m.line(born)); gma > highest+wildRise || gma < lowest-wildRise {
			return notes.Warn("%v: wild extrapolation from cohort %d, whose GMA is over %d years outside the %.0f-%.0f "+
				"observed",
				m.Identity, born, wildRise, lowest, highest)
		}
	}
	return notes
}

// line is a cohort's line at the posterior mode.
func (m *Model) line(born int) line { return m.posterior.mode[born-m.data.first] }
