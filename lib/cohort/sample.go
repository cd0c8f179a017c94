package cohort

import (
	"math/rand/v2"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Sample is a set of joint draws of the cohorts' lines. What it derives from them uses the bare
// line, without age effects, and has a path for each draw, by year of birth.
type Sample struct {
	surface.Identity
	Notes meta.Notes

	model *Model
	first int         // the earliest cohort
	rows  [][]float64 // each cohort's draws of λ, then of δ
}

// Sample makes Options.Draws independent draws from the posterior, with no Markov chain.
func (m *Model) Sample() *Sample { return m.SampleSince(m.data.first) }

// SampleSince is [Model.Sample] for the cohorts born from a year on: the same draws, sooner.
// The youngest cohort is always among them.
func (m *Model) SampleSince(born int) *Sample {
	born = min(max(born, m.data.first), m.data.last())
	streams := make([]*rand.Rand, m.options.Draws)
	for i := range streams {
		streams[i] = infer.Rand(m.options.Seed, i)
	}
	return m.sample(born, m.posterior.draw(born-m.data.first, streams))
}

// Mode is the posterior mode, which is also the mean, as a sample of one draw.
func (m *Model) Mode() *Sample {
	var rows [][]float64
	for _, l := range m.posterior.mode {
		rows = append(rows, []float64{l.level}, []float64{l.slope})
	}
	return m.sample(m.data.first, rows)
}

func (m *Model) sample(first int, rows [][]float64) *Sample {
	s := &Sample{Identity: m.Identity, Notes: m.Notes, model: m, first: first, rows: rows}
	for r := 1; r < len(rows); r += 2 {
		for _, slope := range rows[r] {
			if slope < minSlope {
				s.Notes = s.Notes.Warn("%v: from cohort %d, mortality hardly rises with age in some draws; their δ "+
					"counts as %g",
					m.Identity, first+r/2, minSlope)
				return s
			}
		}
	}
	return s
}

// Until keeps the cohorts born up to a year, and always the first.
func (s *Sample) Until(born int) *Sample {
	kept := *s
	kept.rows = s.rows[:2*(min(max(born, s.first), s.last())-s.first+1)]
	return &kept
}

// Lambda is λ, the log hazard at the first age.
func (s *Sample) Lambda() *infer.Paths {
	return s.derive(s.model.levelLabel(), func(l line) float64 { return l.level })
}

// Delta is δ, the rate of demographic ageing: the rise in the log hazard with each year of age.
func (s *Sample) Delta() *infer.Paths {
	return s.derive(slopeLabel, func(l line) float64 { return l.slope })
}

// GMA is the Gompertzian maximum age, at which the line reaches the plateau h:
// first age + (ln h − λ)/δ.
func (s *Sample) GMA() *infer.Paths { return s.derive(gmaLabel, s.model.hazard.gma) }

// Expectancy is the remaining base life expectancy at the first age: by default, e50.
func (s *Sample) Expectancy() *infer.Paths {
	return s.paths(s.model.expectancyLabel(), surface.Span(s.first, s.last()), func(born int, out []float64) {
		levels, slopes := s.of(born)
		s.model.hazard.expectancies(levels, slopes, out)
	})
}

// Frame stacks the summaries of [Sample.GMA], [Sample.Expectancy] and [Sample.LastSurvivor] under a
// column quantity, which is "gma", "ex" or "last_survivor".
func (s *Sample) Frame() frame.Frame {
	return frame.Bind(
		s.GMA().Frame().Tag("quantity", "gma"),
		s.Expectancy().Frame().Tag("quantity", "ex"),
		s.LastSurvivor().Frame().Tag("quantity", "last_survivor"),
	).Labelled("median", "Years").Labelled("mean", "Years")
}

func (s *Sample) last() int { return s.first + len(s.rows)/2 - 1 }

// of gives the draws of one cohort.
func (s *Sample) of(born int) (levels, slopes []float64) {
	return s.rows[2*(born-s.first)], s.rows[2*(born-s.first)+1]
}

// derive applies f to every line.
func (s *Sample) derive(label string, f func(line) float64) *infer.Paths {
	return s.paths(label, surface.Span(s.first, s.last()), func(born int, out []float64) {
		levels, slopes := s.of(born)
		for i := range out {
			out[i] = f(line{levels[i], slopes[i]})
		}
	})
}

// paths has fill compute the draws of each of some cohorts.
func (s *Sample) paths(label string, cohorts []int, fill func(born int, out []float64)) *infer.Paths {
	p := &infer.Paths{Identity: s.Identity, Notes: s.Notes, Label: label, Axis: surface.Cohort}
	p.Years, p.Values = cohorts, make([][]float64, len(cohorts))
	_ = parallel.For("", len(cohorts), func(j int) error { // no job fails
		p.Values[j] = make([]float64, len(s.rows[0]))
		fill(cohorts[j], p.Values[j])
		return nil
	})
	return p
}
