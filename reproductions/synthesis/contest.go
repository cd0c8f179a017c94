package synthesis

import (
	"errors"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/mccarthy"
)

// Development lists the ten countries on which package centenarian was developed.
func Development() []string {
	return []string{"AUS", "BEL", "CHE", "ESP", "FRATNP", "IRL", "NLD", "NZL_NP", "SWE", "USA"}
}

// HeldOut lists the other nine of McCarthy and Wang's countries, on which no constant was chosen.
func HeldOut() []string {
	return slices.DeleteFunc(mccarthy.Countries(), func(c string) bool { return slices.Contains(Development(), c) })
}

// Origins are the last years of data of the backtest's forecasts.
func Origins() []int { return []int{1989, 1994, 1999, 2004, 2009, 2014} }

// Populations loads the women and the men of some countries for a backtest.
func Populations(countries ...string) ([]backtest.Data, error) {
	if len(countries) == 0 {
		return nil, nil
	}
	all, err := datasets.HMDEach(load, countries...)
	return all.Values(), err
}

func load(country string, sex surface.Sex) (d backtest.Data, err error) {
	if d.Mortality, err = datasets.HMD(country, sex); err == nil {
		d.Population, err = datasets.HMDPopulation(country, sex)
	}
	return d, err
}

// Contest backtests the [Entrants] on the centenarians of some countries, 1 to 15 years from each of the [Origins].
func Contest(countries []string, seed uint64) (*backtest.Result, error) {
	populations, err := Populations(countries...)
	if err != nil {
		return nil, err
	}
	return contest(populations, seed)
}

func contest(populations []backtest.Data, seed uint64) (*backtest.Result, error) {
	return backtest.Run(populations, backtest.Count(100), Entrants(), &backtest.Options{Origins: Origins(), Seed: seed})
}

// A round is the contest in one set of countries.
type round struct {
	set       string
	hindsight *backtest.Result
	realTime  *backtest.Result // nil if the counts are no older than the exposures
}

func (s *study) round(set string, countries []string) (r round, err error) {
	populations := s.of(countries).Values()
	r.set = set
	if r.hindsight, err = contest(populations, s.seed); err != nil {
		return r, err
	}
	r.realTime, err = backtest.RealTime(populations, 100, RealTimeEntrants(), &backtest.Options{Seed: s.seed})
	if errors.Is(err, backtest.ErrNoLaterRelease) {
		err = nil
	}
	return r, err
}

// fairRivals are the entrants that have individual luck and use nothing of our method. In this order, after
// ours, the papers' models have the colours of the record's figures.
func fairRivals() []string {
	return []string{leeCarter + calibrated, cohortGompertz, leeCarter, frailty, "naive"}
}

// Scores summarises a contest over all years, and without those from 2020. Its column against is each
// method's CRPS as a change from Matsukura's, in per cent.
func Scores(r *backtest.Result) frame.Frame {
	score := func(years string, r *backtest.Result) frame.Frame {
		summary := r.Summary()
		reference, err := summary.Where("method", "matsukura").Value("crps")
		if err != nil {
			return frame.Failed(err)
		}
		return summary.Derive("against", func(row frame.Row) float64 { return 100 * (row.Float("crps")/reference - 1) }).Tag("years", years)
	}
	return frame.Bind(score("all", r), score("before 2020", r.Until(2019)))
}
