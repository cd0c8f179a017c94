// Package record puts any model of extreme old age in one form, so that all can be asked the same questions,
// conditioned on the same facts, scored and mixed.
//
// A [Forecast] holds, for each of a model's paths, the expected number R(c, x) of those born in year c who
// reach the exact age x, from 110 on. Births are even over the year, the hazard is constant within a year of
// age, and given a path the number who reach any high age is Poisson. So somebody has passed age a by time t
// with probability
//
//	1 − E exp(−∫ R(b, a) db),  over the births b < t − a,
//
// where E averages over the paths. Times are calendar years with a fraction, as in package oldest.
package record

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/oldest"
)

// Age is the record: Jeanne Calment's 122 years and 164 days.
const Age = 122 + 164/lifetimes.DaysPerYear

// A Forecast is one model's view of the people who live past 110. Its methods return changed copies.
type Forecast struct {
	Notes               meta.Notes
	FirstYear, LastYear int

	paths []path // their weights add up to 1
}

var errNoForecast = errors.New("record: give a forecast made by FromProjections, FromArrivals or FromTitleholders")

func (f *Forecast) check() error {
	if f == nil || len(f.paths) == 0 {
		return errNoForecast
	}
	return nil
}

// Given conditions the forecast on the last titleholder, who is taken to be of its population. Nobody born
// earlier is alive, the holder lives on at the model's hazard, and each path is weighted by how likely it
// made that oldest age, density·exp(−expected number older). A forecast that knows the holder is left as it is.
func (f *Forecast) Given(holders oldest.Succession) (*Forecast, error) { return f.given(holders, true) }

// GivenNobodyOlder is [Forecast.Given] for a population to which the titleholder does not belong.
func (f *Forecast) GivenNobodyOlder(holders oldest.Succession) (*Forecast, error) {
	return f.given(holders, false)
}

func (f *Forecast) given(holders oldest.Succession, belongs bool) (*Forecast, error) {
	if err := cmp.Or(f.check(), holders.Check()); err != nil {
		return nil, err
	}
	holder := holders.Reigns[len(holders.Reigns)-1]
	switch {
	case f.paths[0].known == holder.End:
		return f, nil
	case holder.EndAge < firstAge || holder.End >= float64(f.LastYear):
		return nil, fmt.Errorf("record: the last titleholder is %.1f in %.1f; give one aged %d or more, before the forecast ends in %d",
			holder.EndAge, holder.End, firstAge, f.LastYear)
	case f.paths[0].known != 0:
		return nil, fmt.Errorf("record: the forecast is already conditioned on %.1f; start from one that is not", f.paths[0].known)
	}
	given := f.knowing(holder, belongs)
	logs, top := make([]float64, len(f.paths)), math.Inf(-1)
	for i, p := range f.paths {
		if logs[i] = math.Log(p.weight) - p.older(holder.End, holder.EndAge); belongs {
			logs[i] += math.Log(max(p.cohortOf(given.paths[i].born).at(holder.EndAge), 1e-300))
		}
		top = max(top, logs[i])
	}
	var total, squares float64
	for i := range logs {
		logs[i] = math.Exp(logs[i] - top)
		total, squares = total+logs[i], squares+logs[i]*logs[i]
	}
	for i, weight := range logs {
		given.paths[i].weight = weight / total
	}
	if effective := total * total / squares; effective < min(10, float64(len(logs))/4) {
		given.Notes = given.Notes.Warn("the oldest living person's age leaves only %.0f of %d paths in effect; draw more", effective, len(logs))
	}
	given.Notes = given.Notes.With(meta.From(holders.Notes.Sources...))
	return given, nil
}

// knowing tells every path of the titleholder, and leaves their weights.
func (f *Forecast) knowing(holder oldest.Reign, belongs bool) *Forecast {
	out := *f
	out.paths, out.FirstYear = slices.Clone(f.paths), int(math.Ceil(holder.End))
	out.Notes = f.Notes.State("given that the oldest person was %.1f in %.1f", holder.EndAge, holder.End)
	for i := range out.paths {
		p := &out.paths[i]
		p.known, p.born, p.holder = holder.End, holder.End-holder.EndAge, holder.Living && belongs
	}
	return &out
}

// Scaled multiplies the number of people at every age, as for a larger population or an overcount.
func (f *Forecast) Scaled(factor float64) (*Forecast, error) {
	if !(factor > 0) || math.IsInf(factor, 1) {
		return nil, fmt.Errorf("record: the factor is %v; give a positive number", factor)
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	out := *f
	out.paths = slices.Clone(f.paths)
	for i, p := range f.paths {
		out.paths[i].cohorts = make([]cohort, len(p.cohorts))
		out.paths[i].add(p, factor)
	}
	return &out, nil
}

// Mix allows for doubt about the model: one of the forecasts is true, with the probabilities in the column weight
// of a table that also has the set's keys. Nil weights are equal. Condition the forecasts first.
func Mix(forecasts many.Set[*Forecast], weights frame.Table) (*Forecast, error) {
	if err := forecasts.Err(); err != nil {
		return nil, err
	}
	all := forecasts.Values()
	shares := slices.Repeat([]float64{1}, len(all))
	if weights != nil {
		var err error
		if shares, err = forecasts.Keys().JoinLeft(frame.From(weights)).Floats("weight"); err != nil {
			return nil, fmt.Errorf("record: %w", err)
		}
	}
	total := frame.Sum(shares)
	if len(shares) != len(all) || !(total > 0) || math.IsInf(total, 1) || slices.ContainsFunc(shares, func(w float64) bool { return !(w >= 0) }) {
		return nil, fmt.Errorf("record: the weights of %v are %v; give each one weight of 0 or more, not all 0", forecasts, shares)
	}
	mixed := &Forecast{Notes: forecasts.Notes(), LastYear: math.MaxInt}
	for i, f := range all {
		if err := f.check(); err != nil {
			return nil, err
		}
		if f.paths[0].known != all[0].paths[0].known {
			return nil, errors.New("record: the forecasts to mix know different titleholders; condition all on the same with Given")
		}
		mixed.FirstYear, mixed.LastYear = max(mixed.FirstYear, f.FirstYear), min(mixed.LastYear, f.LastYear)
		for _, p := range f.paths {
			if p.weight *= shares[i] / total; p.weight > 0 {
				mixed.paths = append(mixed.paths, p)
			}
		}
	}
	if mixed.FirstYear > mixed.LastYear {
		return nil, errors.New("record: the forecasts to mix have no year in common")
	}
	return mixed, nil
}
