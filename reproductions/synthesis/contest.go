package synthesis

import (
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/mccarthy"
)

// Development lists the ten countries on which package centenarian was developed.
func Development() []string {
	return []string{"AUS", "BEL", "CHE", "ESP", "FRATNP", "IRL", "NLD", "NZL_NP", "SWE", "USA"}
}

// HeldOut lists the other nine of McCarthy and Wang's countries, first scored once the method was frozen.
func HeldOut() []string {
	return slices.DeleteFunc(mccarthy.Countries(), func(c string) bool { return slices.Contains(Development(), c) })
}

// Origins are the last years of data of the backtest's forecasts.
func Origins() []int { return []int{1989, 1994, 1999, 2004, 2009, 2014} }

// Populations loads the women and the men of some countries for a backtest.
func Populations(countries ...string) ([]backtest.Data, error) {
	pairs, err := parallel.Map("Loading", countries, func(country string) (both []backtest.Data, err error) {
		for _, sex := range surface.Sexes() {
			var d backtest.Data
			if d.Mortality, err = datasets.HMD(country, sex); err != nil {
				return nil, err
			}
			if d.Population, err = datasets.HMDPopulation(country, sex); err != nil {
				return nil, err
			}
			both = append(both, d)
		}
		return both, nil
	})
	return slices.Concat(pairs...), err
}

// Contest backtests the [Entrants] on the centenarians of some countries, 1 to 15 years from each of the [Origins].
func Contest(countries []string, seed uint64) (*backtest.Result, error) {
	populations, err := Populations(countries...)
	if err != nil {
		return nil, err
	}
	return backtest.Run(populations, backtest.Count(100), Entrants(), &backtest.Options{Origins: Origins(), Seed: seed})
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
