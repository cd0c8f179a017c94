package backtest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/arima"
	"github.com/lexis/lexis/lib/ensemble"
	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Candidate is a member of the age-period-cohort family, with the choices that make it a forecast.
type Candidate struct {
	Model  gapc.Structure
	Years  int            // the number of years fitted, up to the last of the data; 0 means all
	Cohort *arima.Options // the time series of the cohort effect; nil leaves that to the options of the forecast
}

// Forecast fits the candidate to the last years of past, and simulates the rates up to lastYear.
func (c Candidate) Forecast(past *surface.Surface, lastYear int, opts *ensemble.ForecastOptions) (*ensemble.Forecast, error) {
	if c.Years < 0 {
		return nil, fmt.Errorf("backtest: %s has %d Years; give a positive number, or 0 for all", c.Model, c.Years)
	}
	if c.Years > 0 && past.Check() == nil {
		past = past.Since(past.LastYear() - c.Years + 1)
	}
	fit, err := c.Model.Fit(past, nil)
	if err != nil {
		return nil, err
	}
	o := *cmp.Or(opts, &ensemble.ForecastOptions{})
	o.Cohort = cmp.Or(c.Cohort, o.Cohort)
	return fit.Forecast(lastYear, &o)
}

// HindcastOptions are the protocol of [Hindcast], the same for every model.
type HindcastOptions struct {
	FirstAge, LastAge int   // the ages fitted; 60 and 99 by default
	Origins           []int // the last years fitted; by default as in [Options]
	Horizons          []int // the years ahead that are scored; 5, 10 and 15 by default

	// Forecast has 100 Paths by default. Each population and origin derives its own seed from Seed.
	Forecast ensemble.ForecastOptions
}

// Hindcasts are several models' forecasts from past origins, with what followed. They keep their paths,
// so that averages of the models can be chosen and scored without fitting again.
type Hindcasts struct {
	Notes meta.Notes

	methods []string
	cases   []outcome
	draws   [][][]float64 // by method, case and path
}

// An outcome is what was observed in one population, some years after one origin.
type outcome struct {
	surface.Identity
	origin, year int
	observed     float64
	seed         uint64
}

// A window is one population at an origin, and its outcomes.
type window struct {
	data     *surface.Surface // shared by its origins, so the memo reads it once
	origin   int
	outcomes []outcome
}

// An attempt is one model's paths for each outcome of a window, or why it has none.
type attempt struct {
	draws   [][]float64
	failure string
}

// Hindcast backtests members of the age-period-cohort family on the years that a person of an age can expect
// to live up to the end of the last age fitted. That needs no closing of the life table, so it tests the
// models alone. Where one model fails, that population and origin are left out for all, with a warning.
//
// In a notebook each model's paths are kept between cells. For other models and targets, use [Run].
func Hindcast(populations many.Set[*surface.Surface], models []Candidate, age int, opts *HindcastOptions) (*Hindcasts, error) {
	o := *cmp.Or(opts, &HindcastOptions{})
	o.FirstAge, o.LastAge = cmp.Or(o.FirstAge, 60), cmp.Or(o.LastAge, 99)
	o.Forecast.Paths, o.Forecast.FirstYear, o.Forecast.FirstAge = cmp.Or(o.Forecast.Paths, 100), 0, age
	if len(o.Horizons) == 0 {
		o.Horizons = []int{5, 10, 15}
	}
	if len(models) == 0 || age < o.FirstAge || age > o.LastAge || o.Forecast.Paths < 2 || slices.Min(o.Horizons) < 1 {
		return nil, errors.New("backtest: give models, an age among those fitted, positive Horizons, and at least 2 Paths")
	}
	windows, err := o.windows(populations, age)
	if err != nil {
		return nil, fmt.Errorf("backtest: %w", err)
	}
	h := &Hindcasts{draws: make([][][]float64, len(models)),
		Notes: populations.Notes().State("scores are in years lived from age %d to %d", age, o.LastAge+1)}
	attempts := make([][]attempt, len(models))
	for m, c := range models {
		if slices.Contains(h.methods, c.Model.String()) {
			return nil, fmt.Errorf("backtest: two models are named %s; give each its own Name", c.Model)
		}
		h.methods, attempts[m] = append(h.methods, c.Model.String()), o.attempts(windows, c)
	}
	var failure string
	for i, w := range windows {
		if m := slices.IndexFunc(attempts, func(a []attempt) bool { return a[i].failure != "" }); m >= 0 {
			failure = fmt.Sprintf("%v at origin %d: %s: %s", w.data.Identity, w.origin, h.methods[m], attempts[m][i].failure)
			h.Notes = h.Notes.Warn("left out %s", failure)
			continue
		}
		h.cases = append(h.cases, w.outcomes...)
		for m := range models {
			h.draws[m] = append(h.draws[m], attempts[m][i].draws...)
		}
	}
	if len(h.cases) == 0 {
		return nil, fmt.Errorf("backtest: %s", cmp.Or(failure, errNothingObserved.Error()))
	}
	return h, nil
}

// windows cuts every population at every origin after which something was observed.
func (o HindcastOptions) windows(populations many.Set[*surface.Surface], age int) (all []window, err error) {
	for _, s := range populations.Values() {
		if err := s.Check(surface.Periods, surface.Counts); err != nil {
			return nil, err
		}
		if s = s.Ages(o.FirstAge, o.LastAge); s.Check() != nil || !slices.Equal(s.Grid().Ages, surface.Span(o.FirstAge, o.LastAge)) {
			return nil, cmp.Or(s.Check(), fmt.Errorf("%v lacks single ages from %d to %d; change FirstAge and LastAge", s.Identity, o.FirstAge, o.LastAge))
		}
		for _, origin := range (Options{Origins: o.Origins}).origins(s.LastYear()) {
			w, seed := window{data: s, origin: origin}, (&trial{id: s.Identity, origin: origin}).seed(o.Forecast.Seed)
			for _, ahead := range o.Horizons {
				if y := yearsLived(s, age, o.LastAge, origin+ahead); !math.IsNaN(y) {
					w.outcomes = append(w.outcomes, outcome{s.Identity, origin, origin + ahead, y, seed})
				}
			}
			if len(w.outcomes) > 0 {
				all = append(all, w)
			}
		}
	}
	return all, populations.Err()
}

// attempts runs one model on every window. The memo knows a loading by its values, so it serves a user's model too.
func (o HindcastOptions) attempts(windows []window, c Candidate) []attempt {
	model := c.Model
	var ages, loadings []float64
	for age := o.FirstAge; age <= o.LastAge; age++ {
		ages = append(ages, float64(age))
	}
	for _, loading := range append(slices.Clone(model.Period), model.Cohort) {
		for i := 0; i < len(ages) && loading != nil; i++ {
			loadings = append(loadings, loading(ages[i], ages))
		}
	}
	rest := c
	rest.Model.Period, rest.Model.Cohort = make([]gapc.Loading, len(model.Period)), nil
	all, _ := memo.Do("backtest.Hindcast", func() ([]attempt, error) { // each attempt keeps its own failure
		return parallel.Map("Backtest of "+model.String(), windows, func(w window) (attempt, error) {
			draws, err := o.forecast(w, c)
			if err != nil {
				return attempt{failure: err.Error()}, nil //nolint:nilerr // see above
			}
			return attempt{draws: draws}, nil
		})
	}, windows, o, rest, model.Cohort != nil, loadings)
	return all
}

func (o HindcastOptions) forecast(w window, model Candidate) ([][]float64, error) {
	o.Forecast.Seed = w.outcomes[0].seed
	rates, err := model.Forecast(w.data.Until(w.origin), w.origin+slices.Max(o.Horizons), &o.Forecast)
	if err != nil {
		return nil, err
	}
	draws := make([][]float64, len(w.outcomes))
	for i := range rates.Len() {
		path := rates.Path(i)
		for j, c := range w.outcomes {
			if draws[j] = append(draws[j], yearsLived(path, o.Forecast.FirstAge, o.LastAge, c.year)); math.IsNaN(draws[j][i]) {
				return nil, fmt.Errorf("the forecast for %d is missing", c.year)
			}
		}
	}
	return draws, nil
}

// yearsLived is the period expectation of life from one age to the end of another, with a constant hazard in each year of age.
func yearsLived(s *surface.Surface, first, last, year int) (lived float64) {
	alive := 1.0
	for age := first; age <= last; age++ {
		if m := s.Rate(age, year); m == 0 {
			lived += alive
		} else {
			dying := -alive * math.Expm1(-m)
			lived, alive = lived+dying/m, alive-dying
		}
	}
	return lived
}

// Scores judges every model's forecasts.
func (h *Hindcasts) Scores() *Result {
	r := &Result{Notes: h.Notes}
	for m, method := range h.methods {
		for i, c := range h.cases {
			s := score{method: method, Identity: c.Identity, origin: c.origin, year: c.year, horizon: c.year - c.origin}
			s.judge(h.draws[m][i], c.observed, Target{}) // the draws are finite
			r.scores = append(r.scores, s)
		}
	}
	return r
}
