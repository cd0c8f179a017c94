package record

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/projection"
)

// FromProjections adds up populations that do not overlap, over the years that they share. Their paths are
// paired at random, as if the populations were independent. Cohorts too young to have been projected repeat the
// youngest that was. Project with [projection.Options.SpreadOpenAge].
func FromProjections(projections many.Set[*projection.Projection]) (*Forecast, error) {
	return memo.Do("record.FromProjections", func() (*Forecast, error) { return fromProjections(projections) }, projections)
}

func fromProjections(projections many.Set[*projection.Projection]) (*Forecast, error) {
	all := projections.Values()
	if err := projections.Err(); err != nil || slices.Contains(all, nil) {
		return nil, cmp.Or(err, errors.New("record: a projection is nil"))
	}
	f, n := &Forecast{Notes: projections.Notes(), LastYear: math.MaxInt}, 0
	for _, p := range all {
		first, last := p.Years()
		f.FirstYear, f.LastYear, n = max(f.FirstYear, first), min(f.LastYear, last), max(n, p.Len())
	}
	if f.LastYear <= f.FirstYear {
		return nil, errors.New("record: the projections need at least two years in common")
	}
	f.makePaths(n)
	for k, p := range all {
		pairing := infer.Rand(0, k).Perm(n)
		first, _ := p.Years()
		err := parallel.For("Projecting "+p.String(), p.Len(), func(i int) error {
			birthdays, err := p.Birthdays(i, firstAge, lastAge)
			if err == nil {
				own := fromBirthdays(birthdays, first)
				for at := i; at < n; at += p.Len() {
					f.paths[pairing[at]].add(own, 1)
				}
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *Forecast) makePaths(n int) {
	f.paths = make([]path, n)
	for i := range f.paths {
		f.paths[i] = newPath(f.FirstYear, f.LastYear, 1/float64(n))
	}
}

// fromBirthdays turns numbers by year and age into cohorts. Birthdays before the first year follow from the
// cohort's first hazard, and those after the last from the hazards of the cohort before.
func fromBirthdays(birthdays [][]float64, firstYear int) path {
	p := newPath(firstYear, firstYear+len(birthdays)-1, 1)
	for c := 1; c < len(p.cohorts); c++ {
		own, elder := &p.cohorts[c], &p.cohorts[c-1]
		seen := max(len(own)-1-c, 0) // the age reached in the first year
		for x := seen; x < len(own); x++ {
			switch year := c + x - (len(own) - 1); {
			case year >= len(birthdays) && elder[x-1] > 0:
				own[x] = own[x-1] * elder[x] / elder[x-1]
			case year >= len(birthdays):
			case math.IsNaN(birthdays[year][x]):
				own[x] = elder[x]
			default:
				own[x] = birthdays[year][x]
			}
		}
		for x := seen - 1; x >= 0 && own[seen+1] > 0; x-- {
			own[x] = own[x+1] * own[seen] / own[seen+1]
		}
	}
	return p
}

// FromArrivals starts from the numbers who reach 110 in the span of years up to the middle of each year of
// arrivals, as the UN counts, spread evenly. They then live by one of the laws, as in [Forecast.WithTail].
func FromArrivals(arrivals *infer.Paths, span int, laws lifetimes.Mixture) (*Forecast, error) {
	if arrivals == nil || len(arrivals.Years) == 0 || len(arrivals.Values) != len(arrivals.Years) || span < 1 ||
		slices.ContainsFunc(arrivals.Values, func(v []float64) bool {
			return len(v) == 0 || len(v) != len(arrivals.Values[0]) || !(slices.Min(v) >= 0)
		}) {
		return nil, errors.New("record: give paths of the numbers who reach 110, none negative or missing, and a positive span of years")
	}
	last := slices.Max(arrivals.Years)
	f := &Forecast{Notes: arrivals.Notes, FirstYear: slices.Min(arrivals.Years) - span, LastYear: last}
	f.makePaths(len(arrivals.Values[0]))
	for j, end := range arrivals.Years {
		for i, p := range f.paths {
			for half := range 2 * span {
				p.cohorts[end-(half+1)/2-firstAge-p.first][0] += arrivals.Values[j][i] / float64(2*span)
			}
		}
	}
	return f.WithTail(laws)
}

// WithTail keeps the numbers who reach 110, and those already older at the start, and lets them live on by one of
// the laws. Each path takes one law, at evenly spaced quantiles; paths are repeated to give the laws at least 200.
func (f *Forecast) WithTail(laws lifetimes.Mixture) (*Forecast, error) {
	probabilities, err := laws.Probabilities()
	if err := cmp.Or(f.check(), err); err != nil {
		return nil, err
	}
	if laws.Threshold > firstAge {
		return nil, fmt.Errorf("record: the laws start at age %g; give laws that hold from %d", laws.Threshold, firstAge)
	}
	copies := 1
	if len(laws.Laws) > 1 {
		copies = (199 + len(f.paths)) / len(f.paths)
	}
	out := &Forecast{f.Notes.With(laws.Notes), f.FirstYear, f.LastYear, make([]path, copies*len(f.paths))}
	k, below := 0, probabilities[0]
	for i := range out.paths {
		for ; below < (float64(i)+0.5)/float64(len(out.paths)) && k < len(probabilities)-1; below += probabilities[k] {
			k++
		}
		var survival cohort
		for x := range survival {
			survival[x] = math.Exp(laws.Laws[k].LogSurvival(float64(firstAge+x)) - laws.Laws[k].LogSurvival(firstAge))
		}
		p := f.paths[i%len(f.paths)]
		p.cohorts, p.weight = slices.Clone(p.cohorts), p.weight/float64(copies)
		for c := range p.cohorts {
			kept, arrivals := min(max(f.FirstYear-(p.first+c)-firstAge, 0), len(survival)-1), 0.0
			if survival[kept] > 0 {
				arrivals = p.cohorts[c][kept] / survival[kept]
			}
			for x, s := range survival {
				p.cohorts[c][x] = arrivals * s
			}
		}
		out.paths[i] = p
	}
	return out, nil
}

// FromTitleholders is the forecast of models of the world's oldest people, to a year; an average may hold just one.
// It knows the last titleholder already, and has a path for each draw of the parameters.
func FromTitleholders(a *oldest.Average, lastYear int, opts *oldest.ForecastOptions) (*Forecast, error) {
	if opts != nil && opts.Known { // a model's Process is functions, which no key can follow
		return fromTitleholders(a, lastYear, opts)
	}
	return memo.Do("record.FromTitleholders", func() (*Forecast, error) { return fromTitleholders(a, lastYear, opts) }, a, lastYear, opts)
}

func fromTitleholders(a *oldest.Average, lastYear int, opts *oldest.ForecastOptions) (*Forecast, error) {
	if a == nil {
		return nil, errors.New("record: give the models from oldest.FitShapes")
	}
	processes, notes, err := a.Processes(lastYear, opts)
	if err != nil {
		return nil, err
	}
	reigns := a.Models[0].Succession.Reigns
	holder := reigns[len(reigns)-1]
	f := &Forecast{Notes: notes, FirstYear: int(holder.End), LastYear: lastYear}
	f.makePaths(len(processes))
	err = parallel.For("", len(processes), func(i int) error {
		p := f.paths[i]
		for c := range p.cohorts {
			for x := range p.cohorts[c] {
				age := float64(firstAge + x)
				p.cohorts[c][x] = processes[i].Alive(float64(p.first+c)+0.5+age, age)
			}
		}
		return nil
	})
	return f.knowing(holder, true), err
}
