package synthesis

import (
	"fmt"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/mccarthy"
)

// recordOrigins are the last years of data of the forecasts from 1 January 1990, 2000 and 2010.
func recordOrigins() []int { return []int{1989, 1999, 2009} }

// A trackRecord is how the models of the record would have done.
type trackRecord struct {
	ages, counts *backtest.Result // of the world's oldest person, and of those aged 110+ in the 19 countries
	weights      frame.Frame
}

func (s *study) trackRecord() (t trackRecord, err error) {
	forecasts, err := s.pastForecasts()
	if err != nil {
		return t, err
	}
	score := func(forecasts many.Set[*record.Forecast], draw func(*record.Forecast, *record.Options) (*infer.Paths, error),
		observed frame.Frame, column string, scale func(float64) float64) (*backtest.Result, error) {
		draws, err := many.MapWith(forecasts, draw, &record.Options{Draws: 2 * paths, Seed: s.seed})
		if err != nil {
			return nil, err
		}
		result, err := backtest.Score(draws, observed, column, scale)
		if err == nil { // the fits' own conventions and warnings, at three origins, would bury the scores
			result.Notes = meta.From(result.Notes.Sources...).State("each model fitted to the data before each origin")
		}
		return result, err
	}
	if t.ages, err = score(forecasts, (*record.Forecast).Oldest, record.ObservedOldest(s.holders), "age", nil); err != nil {
		return t, err
	}
	// Kiss et al.'s model is of the world, whose supercentenarians nobody has counted.
	countable := forecasts.Where("method", pearceModel, mccarthyModel, frontModel, matsukuraModel)
	counted := record.ObservedCount(many.Each(s.of(mccarthy.Countries()), func(d backtest.Data) *surface.Population { return d.Population }))
	t.counts, err = score(countable, (*record.Forecast).Count, counted, "population", backtest.LogCount)
	t.weights = t.ages.Weights(s.seed)
	return t, err
}

// pastForecasts are keyed by method and origin. They are made one at a time, since each holds 38 fits.
func (s *study) pastForecasts() (all many.Set[*record.Forecast], err error) {
	keys, forecasts := frame.NewBuilder("method", "origin"), []*record.Forecast{}
	for _, origin := range recordOrigins() {
		known, err := s.until(origin)
		if err != nil {
			return all, err
		}
		for _, model := range models() {
			f, err := s.pastForecast(model, known)
			if err != nil {
				return all, fmt.Errorf("%s from %d: %w", model, origin+1, err)
			}
			keys.Add(model, origin)
			forecasts = append(forecasts, f)
		}
	}
	return many.New(keys.Frame(), forecasts), nil
}

// A past is all that a model is given at an origin.
type past struct {
	data    many.Set[backtest.Data]
	holders oldest.Succession
	plateau lifetimes.Mixture
}

func (s *study) until(origin int) (past, error) {
	data, err := many.MapWith(s.of(mccarthy.Countries()), backtest.Data.Until, origin)
	return past{data, s.holders.Until(fmt.Sprintf("%d-12-31", origin)), PlateauAt(origin)}, err
}

// pastForecast is a model's forecast from an origin to the present. All but Kiss et al.'s are of McCarthy
// and Wang's 19 countries. We lack the UN's projections of the time, so Pearce and Raftery's plateau
// is fed by Lee-Carter's central path, and fitted to the deaths listed by then.
func (s *study) pastForecast(model string, known past) (f *record.Forecast, err error) {
	last := int(s.holders.Reigns[len(s.holders.Reigns)-1].End)
	if model == kissModel {
		return s.titleholderForecast(known.holders, last, paths)
	}
	project := map[string]projector{pearceModel: leeCarterProjection, mccarthyModel: cohortProjection,
		frontModel: frontProjection, matsukuraModel: frailtyProjection}[model]
	if f, err = s.pooled(known.data, project, last, pooledPaths/2); err != nil {
		return nil, err
	}
	if model == pearceModel {
		if f, err = f.WithTail(known.plateau); err != nil {
			return nil, err
		}
	}
	return f.Given(known.holders)
}

// scores has a row for each model, with its scores on both targets and its weight.
func (t trackRecord) scores() frame.Frame {
	ages := t.ages.Summary().Select("method", "bias", "coverage95", "crps")
	counts := t.counts.Summary().Select("method", "bias", "coverage95", "crps").
		Rename("count_bias", "bias").Rename("count_coverage95", "coverage95").Rename("count_crps", "crps")
	return ages.JoinLeft(counts, "method").Join(t.weights, "method").Rename("model", "method")
}

// mixture is the answer of all the models together, under weights or, if those are nil, equally.
func mixture(name string, views []view, weights frame.Table) (Answer, error) {
	var (
		names     []string
		forecasts []*record.Forecast
	)
	for _, v := range views {
		names, forecasts = append(names, v.Model), append(forecasts, v.given)
	}
	mixed, err := record.Mix(many.New(frame.New(frame.Column("method", names)), forecasts), weights)
	if err != nil {
		return Answer{}, err
	}
	return Answer{Model: name, Population: "world"}.from(mixed)
}

// years has the years by which each answer's probability reaches 2.5%, 10%, 50%, 90% and 97.5%.
func (as Answers) years() frame.Frame {
	b := frame.NewBuilder("forecast", "lower95", "lower80", "median_year", "upper80", "upper95", "by_2040", "by_2060")
	for _, a := range as {
		b.Add(a.Model, a.year(0.025), a.year(0.1), a.year(0.5), a.year(0.9), a.year(0.975), a.by(2040), a.by(2060))
	}
	return b.Frame().Noted(as.notes())
}
