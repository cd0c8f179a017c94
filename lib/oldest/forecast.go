package oldest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// ForecastOptions steer [Model.Forecast] and [Model.RecordFalls].
type ForecastOptions struct {
	Draws int // sets of parameters, and paths of a forecast; 0 means 1,000
	Seed  uint64

	// Record is the age to be passed; 0 means the greatest in the succession.
	Record float64
	// Known takes the estimates as the true parameters, leaving only chance.
	Known bool
}

// mostDraws keeps a slip of the finger from exhausting memory.
const mostDraws = 10_000_000

// check fills in the defaults of a forecast to a year.
func (o *ForecastOptions) check(s Succession, last int) (ForecastOptions, error) {
	filled, now := *cmp.Or(o, &ForecastOptions{}), s.last().End
	filled.Draws, filled.Record = cmp.Or(filled.Draws, 1000), cmp.Or(filled.Record, s.Record().EndAge)
	switch {
	case filled.Draws < 2 || filled.Draws > mostDraws:
		return filled, fmt.Errorf("oldest: Draws is %d; give at least 2, and at most %d", filled.Draws, mostDraws)
	case float64(last) < now || float64(last) > now+1000:
		return filled, fmt.Errorf("oldest: the data end in %.2f; forecast to a year in the 1,000 after, not %d", now, last)
	}
	return filled, nil
}

// remembered samples a posterior, and keeps the latest sample, which forecasts with one seed then share.
func remembered(p infer.Problem, logPrior func([]float64) float64) func(int, uint64) (*infer.Posterior, error) {
	var (
		mu     sync.Mutex
		asked  [2]uint64
		latest *infer.Posterior
	)
	return func(draws int, seed uint64) (_ *infer.Posterior, err error) {
		mu.Lock()
		defer mu.Unlock()
		if key := [2]uint64{uint64(draws), seed}; latest == nil || key != asked {
			asked = key
			latest, err = infer.Metropolis(p, &infer.MetropolisOptions{LogPrior: logPrior, Draws: draws, Thin: 4, Seed: ^seed})
		}
		return latest, err
	}
}

// processes are n of the o.Draws equally likely processes behind a forecast. They point to one and the same
// if the parameters are taken as known.
func (m *Model) processes(n int, o ForecastOptions) ([]*Process, meta.Notes, error) {
	switch {
	case o.Known:
		return slices.Repeat([]*Process{&m.Process}, n), m.Notes.State("parameters taken as known"), nil
	case m.Unidentified != nil:
		return nil, m.Notes, fmt.Errorf("oldest: the data do not identify %s, so there is no posterior; fix a parameter",
			strings.Join(m.Unidentified, ", "))
	}
	// However few draws are wanted, the chains run long enough to be diagnosed.
	posterior, err := m.chains(max((o.Draws+3)/4, 1000), o.Seed)
	if err != nil {
		return nil, m.Notes, err
	}
	processes := make([]*Process, n)
	for i := range processes {
		p := m.family.New(posterior.Values[i*len(posterior.Values)/n])
		processes[i] = &p
	}
	return processes, posterior.Notes.State("parameters drawn from their posterior"), nil
}

// alone is the average of m and nothing else.
func (m *Model) alone() *Average { return &Average{Models: []*Model{m}, Weights: []float64{1}} }

// Forecast simulates the oldest age on each 1 January up to the last year, on from the titleholder at the
// end of the succession. Each path has its own parameters from the posterior, sampled by Metropolis; for a
// [Trend] the prior is flat in alpha, ln k, gamma and any bend.
func (m *Model) Forecast(last int, opts *ForecastOptions) (*infer.Paths, error) {
	return m.alone().Forecast(last, opts)
}

// Forecast is [Model.Forecast], with each model's share of the paths given by its weight.
func (a *Average) Forecast(last int, opts *ForecastOptions) (*infer.Paths, error) {
	if opts != nil && opts.Known { // a model's Process is functions, which no key can follow
		return a.simulateAges(last, opts)
	}
	return memo.Do("oldest.Average.Forecast", func() (*infer.Paths, error) { return a.simulateAges(last, opts) }, a, last, opts)
}

func (a *Average) simulateAges(last int, opts *ForecastOptions) (*infer.Paths, error) {
	processes, o, notes, err := a.processes(last, opts)
	if err != nil {
		return nil, err
	}
	holder := a.Models[0].Succession.last()
	paths := infer.NewPaths(ageLabel, surface.Span(int(math.Ceil(holder.End)), last), len(processes))
	paths.Notes = notes
	err = parallel.For("Simulating titleholders", len(processes), func(i int) error {
		p, rng, age := processes[i], infer.Rand(o.Seed, i), holder.EndAge
		if !holder.Living {
			age = p.After(holder.End, age).Rand(rng)
		}
		reigns, err := p.reigns(holder.End, age, float64(last), rng)
		for j, year := range paths.Years {
			paths.Values[j][i] = Succession{Reigns: reigns}.AgeAt(float64(year))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return paths, nil
}

// A Fall is the distribution of the year in which a record age is first passed.
type Fall struct {
	Notes meta.Notes
	Age   float64
	Years []int

	// Probability is that of the age having been passed by the end of each year, averaged over the parameters.
	Probability []float64
	// Paths is the same for each draw of the parameters.
	Paths *infer.Paths
}

// RecordFalls gives the probability that somebody has lived past the record by the end of each year up
// to the last. The parameters are drawn as for [Model.Forecast], and the rest is exact: the living holder
// may get there, and the number of younger people who do is Poisson.
//
// This is more than the probability that the holder on one day is past the record, [Model.Exceeds], since
// whoever breaks it soon dies.
func (m *Model) RecordFalls(last int, opts *ForecastOptions) (*Fall, error) {
	return m.alone().RecordFalls(last, opts)
}

// RecordFalls is [Model.RecordFalls], with each model's share of the draws given by its weight.
func (a *Average) RecordFalls(last int, opts *ForecastOptions) (*Fall, error) {
	if opts != nil && opts.Known { // a model's Process is functions, which no key can follow
		return a.recordFalls(last, opts)
	}
	return memo.Do("oldest.Average.RecordFalls", func() (*Fall, error) { return a.recordFalls(last, opts) }, a, last, opts)
}

func (a *Average) recordFalls(last int, opts *ForecastOptions) (*Fall, error) {
	processes, o, notes, err := a.processes(last, opts)
	if err != nil {
		return nil, err
	}
	s := a.Models[0].Succession
	age, holder := o.Record, *s.last()
	if !(age > processes[0].EntryAge && age < 1000) {
		return nil, fmt.Errorf("oldest: the Record is %g; give an age in years above the entry age", age)
	}
	f := &Fall{Notes: notes, Age: age, Years: surface.Span(int(holder.End), last)}
	if reached := s.Record(); reached.EndAge > age {
		f.Notes = f.Notes.Warn("age %g was passed before %.0f; this is when it is next passed", age, math.Ceil(reached.End))
	}
	f.Paths = infer.NewPaths(f.label(), f.Years, len(processes))
	f.Paths.Notes = f.Notes
	err = parallel.For("", len(processes), func(i int) error {
		if i > 0 && processes[i] == processes[i-1] {
			return nil // the first of a run of one process fills it all
		}
		probabilities := processes[i].passed(age, holder, f.Years)
		for k := i; k < len(processes) && processes[k] == processes[i]; k++ {
			for j, probability := range probabilities {
				f.Paths.Values[j][k] = probability
			}
		}
		return nil
	})
	for _, draws := range f.Paths.Values {
		f.Probability = append(f.Probability, frame.Mean(draws))
	}
	return f, err
}

// passed is the probability that somebody passes an age by the end of each year, given the last reign.
func (p Process) passed(age float64, holder Reign, years []int) []float64 {
	// Everybody born before the holder is dead, so nobody can be of that age before the holder would be.
	from, holderFails := holder.End+max(age-holder.EndAge, 0), 1.0
	if holder.Living && age >= holder.EndAge {
		holderFails -= law.From(p.cohort(holder.End, holder.EndAge), holder.EndAge).Survival(age)
	}
	probabilities, expected := make([]float64, len(years)), 0.0
	for j, year := range years {
		if end := float64(year + 1); end > from {
			expected, from = expected+p.reaching(age, from, end), end
			probabilities[j] = 1 - holderFails*math.Exp(-expected)
		}
	}
	return probabilities
}

func (f *Fall) label() string { return fmt.Sprintf("Probability that age %.2f has been passed", f.Age) }

// By is the probability for the end of a year, with the 95% interval that the uncertain parameters give
// it. It is all NaN for a year outside the forecast.
func (f *Fall) By(year int) infer.Estimate {
	e := f.Paths.Estimate(year)
	if j := slices.Index(f.Years, year); j >= 0 {
		e.Value = f.Probability[j]
	}
	return e
}

// Year is the first year by whose end the probability is at least p, or NaN if it is not within the forecast.
func (f *Fall) Year(p float64) float64 {
	if j := slices.IndexFunc(f.Probability, func(q float64) bool { return q >= p }); j >= 0 {
		return float64(f.Years[j])
	}
	return math.NaN()
}

// Frame has the columns year, probability with lower and upper as [Fall.By] gives them, and in_year, the
// probability that the record falls in that very year.
func (f *Fall) Frame() frame.Frame {
	b, before := frame.NewBuilder("year", "probability", "lower", "upper", "in_year"), 0.0
	for _, year := range f.Years {
		e := f.By(year)
		b.Add(year, e.Value, e.Lower, e.Upper, e.Value-before)
		before = e.Value
	}
	return b.Frame().Noted(f.Notes).
		Labelled("probability", f.label()).Labelled("lower", f.label()).Labelled("upper", f.label()).
		Labelled("in_year", fmt.Sprintf("Probability that age %.2f is first passed in the year", f.Age))
}
