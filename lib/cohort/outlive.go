package cohort

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// OutliveOptions are the settings of [Outlive].
type OutliveOptions struct {
	FirstYear int     // count those who pass the age from the start of this year; 0 means the year after the latest data
	LastYear  int     // 0 means 2100
	Plateau   float64 // the highest hazard, per year; 0 keeps each model's own. The tail's shape is the model's.
}

// An Exceedance is the chance, year by year, that someone has lived beyond an age.
type Exceedance struct {
	Notes                   meta.Notes
	Age                     float64
	FirstYear, LastYear     int
	FirstCohort, LastCohort int // the years of birth that can pass the age in those years

	models   []*Model
	outlooks []outlook
}

// An outlook holds, for the end of each year, the chance that someone has passed the age and the
// number expected to have.
type outlook struct{ someone, expected []float64 }

// Outlive gives the probability that, by the end of each calendar year, someone in any of the
// populations has outlived an age such as Jeanne Calment's 122.45 years.
//
// It covers every cohort that passes the age in those years: for 122.45 and 2025-2100, those born in
// 1903-1979. Births are spread over the twelve months around 1 January. Cohorts too young for the data
// continue under the prior, at the size of the youngest fitted one. Given a posterior draw, lives are
// independent and follow the bare line and the tail from the first age, whatever is known of today's
// survivors: set FirstYear to the year in which the oldest of them could pass the age. The populations
// are independent, and must not overlap.
func Outlive(models []*Model, age float64, opts *OutliveOptions) (*Exceedance, error) {
	return memo.Do("cohort.Outlive", func() (*Exceedance, error) { return outliveAge(models, age, opts) }, models, age, opts)
}

func outliveAge(models []*Model, age float64, opts *OutliveOptions) (*Exceedance, error) {
	var o OutliveOptions
	if opts != nil {
		o = *opts
	}
	if len(models) == 0 || slices.ContainsFunc(models, func(m *Model) bool { return m == nil || m.data == nil }) {
		return nil, errors.New("cohort: Outlive needs one or more models from Fit")
	}
	latest := slices.MaxFunc(models, func(a, b *Model) int { return a.data.lastYear - b.data.lastYear }).data.lastYear
	e := &Exceedance{Age: age, FirstYear: cmp.Or(o.FirstYear, latest+1), LastYear: cmp.Or(o.LastYear, 2100)}
	if e.FirstYear > e.LastYear || e.FirstYear < latest-maxHorizon || e.LastYear > latest+maxHorizon {
		return nil, fmt.Errorf("cohort: cannot cover the years %d-%d; choose them, in order, from %d-%d",
			e.FirstYear, e.LastYear, latest-maxHorizon, latest+maxHorizon)
	}
	e.FirstCohort, e.LastCohort = int(math.Floor(float64(e.FirstYear)-age+0.5)), e.youngest(e.LastYear)
	for _, m := range models {
		if !(age > m.hazard.firstAge && age <= 200) {
			return nil, fmt.Errorf("cohort: the age to outlive is %v; choose one above %d, up to 200", age, m.data.firstAge)
		}
		chosen, err := m.WithTail(cmp.Or(o.Plateau, m.hazard.plateau), m.hazard.tail)
		if err != nil {
			return nil, err
		}
		e.models, e.Notes = append(e.models, chosen), e.Notes.With(chosen.Notes)
		if m.data.first > e.FirstCohort {
			e.Notes = e.Notes.Warn("%v: cohorts born before %d were not fitted and are left out", m.Identity, m.data.first)
		}
	}
	e.Notes = e.Notes.State("cohorts %d-%d; those under the first age follow the prior", e.FirstCohort, e.LastCohort)
	e.outlooks = make([]outlook, len(models))
	return e, parallel.For("Outliving", len(models), func(k int) error {
		e.outlooks[k] = e.outlook(e.models[k])
		return nil
	})
}

// youngest is the last cohort of which some have had time to pass the age by the end of a year.
func (e *Exceedance) youngest(year int) int { return int(math.Ceil(float64(year+1)-e.Age+0.5)) - 1 }

func (e *Exceedance) outlook(m *Model) outlook {
	years, d, h := e.LastYear-e.FirstYear+1, m.data, &m.hazard
	out := outlook{make([]float64, years), make([]float64, years)}
	from := min(max(e.FirstCohort, d.first), d.last()-1)
	// In each year the last of one cohort pass the age, and then the first share of the next.
	share := float64(e.FirstYear+1) - e.Age + 0.5 - float64(e.youngest(e.FirstYear))
	weight := 1 / float64(m.options.Draws)
	for i := range m.options.Draws {
		lines, _ := m.path(i, from, e.LastCohort)
		cohort := func(born int) (logNobody, expected float64) {
			if born < d.first {
				return 0, 0
			}
			v, size := h.life(lines[born-from]), d.size[min(born, d.last())-d.first]
			survival := math.Exp(-v.cumulative(e.Age - h.firstAge))
			return size * math.Log1p(-min(survival, 1-1e-16)), size * survival
		}
		var logNobody, expected, olderLog, olderExpected float64
		if share < 1 {
			olderLog, olderExpected = cohort(e.FirstCohort)
		}
		for j := range years {
			youngerLog, youngerExpected := cohort(e.youngest(e.FirstYear) + j)
			logNobody += (1-share)*olderLog + share*youngerLog
			expected += (1-share)*olderExpected + share*youngerExpected
			olderLog, olderExpected = youngerLog, youngerExpected
			out.someone[j] -= weight * math.Expm1(logNobody)
			out.expected[j] += weight * expected
		}
	}
	return out
}

// Probability is the chance that someone has outlived the age by the end of a year, NaN for a year
// that e does not cover.
func (e *Exceedance) Probability(year int) float64 {
	if year < e.FirstYear || year > e.LastYear {
		return math.NaN()
	}
	probability, _ := combine(e.outlooks, year-e.FirstYear)
	return probability
}

// Frame is for all the populations together. It has year, probability, expected (the mean number who
// have outlived the age) and last_cohort (the youngest cohort counted by then).
func (e *Exceedance) Frame() frame.Frame { return e.frame(e.outlooks) }

// Populations has country, sex and the columns of [Exceedance.Frame] for each population alone.
func (e *Exceedance) Populations() frame.Frame {
	frames := make([]frame.Frame, len(e.models))
	for k, m := range e.models {
		frames[k] = m.Tag(e.frame(e.outlooks[k : k+1]))
	}
	return frame.Bind(frames...)
}

func (e *Exceedance) frame(outlooks []outlook) frame.Frame {
	b := frame.NewBuilder("year", "probability", "expected", "last_cohort")
	for year := e.FirstYear; year <= e.LastYear; year++ {
		probability, expected := combine(outlooks, year-e.FirstYear)
		b.Add(year, probability, expected, e.youngest(year))
	}
	return b.Frame().Noted(e.Notes).Labelled("probability", fmt.Sprintf("Probability that someone has outlived %g", e.Age))
}

func combine(outlooks []outlook, j int) (probability, expected float64) {
	for _, o := range outlooks {
		probability += (1 - probability) * min(o.someone[j], 1)
		expected += o.expected[j]
	}
	return probability, expected
}
