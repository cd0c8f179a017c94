// Package synthesis does what none of the five papers does: it puts their answers to one question side
// by side, and scores their forecasts of centenarians against what happened next.
package synthesis

import (
	"cmp"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// Paper is the study. It makes no claims of others to check.
var Paper = paper.Paper{
	ID:       "synthesis",
	Title:    "When will the record fall? One comparison, and backtests",
	Citation: "Lexis's own study, on the models of the five papers.",
	Summary: "We ask each model for the probability that someone has outlived Jeanne Calment's 122.45 years, and find which " +
		"assumption sets them apart. Then we score forecasts of centenarians 1 to 15 years ahead in 19 countries. Our own " +
		"method was developed on ten of them and frozen before the other nine were scored.",
	Run: run,
}

func run(settings paper.Settings) (*paper.Result, error) {
	own, err := Compare(settings.Seed)
	japan, japanErr := CompareIn("JPN", settings.Seed)
	development, developmentErr := Contest(Development(), settings.Seed)
	heldOut, heldOutErr := Contest(HeldOut(), settings.Seed)
	if err := cmp.Or(err, japanErr, developmentErr, heldOutErr); err != nil {
		return nil, err
	}
	drivers := Drivers()
	scores := frame.Bind(Scores(development).Tag("set", "development"), Scores(heldOut).Tag("set", "held-out"))
	return &paper.Result{
		Figures: []paper.Figure{
			{ID: "record", Chart: own.Chart(), Caption: "Each model on its own paper's population, given that the record stood " +
				"at the end of 2025. Zuo et al. make no forecast: the extrapolation of their front is ours."},
			{ID: "record-japan", Chart: japan.Chart(), Caption: "The same for Japan alone."},
			{ID: "drivers", Chart: DriversChart(drivers), Caption: "One assumption changed at a time, from a known plateau " +
				"of 0.733, the UN's median pace and 13 countries."},
			{ID: "backtest-development", Chart: development.Chart().Title("Centenarians in the ten development countries"),
				Caption: "Scores of log counts by horizon, from six origins in 1989-2014."},
			{ID: "backtest-held-out", Chart: heldOut.Chart().Title("Centenarians in the nine held-out countries"),
				Caption: "The same for the countries that played no part in developing the method lexis."},
		},
		Tables: []paper.Table{
			{ID: "models", Frame: append(own, japan...).Summary(), Caption: "The models side by side. reaching_110 is the number " +
				"who reach 110 in 2050, and hazard their mean yearly hazard from there to 122."},
			{ID: "scenarios", Frame: drivers.Where("year", 2060).Drop("year").Rename("by_2060", "probability"),
				Caption: "The median year and the probability by 2060 under each changed assumption."},
			{ID: "scores", Frame: scores, Caption: "Backtest scores of log counts, with and without the years from 2020. " +
				"against is the CRPS as a change from Matsukura's, in per cent."},
			{ID: "held-out-countries", Frame: heldOut.Summary("country").Where("method", "lexis"),
				Caption: "Our method in each held-out country."},
			{ID: "backtest", Frame: scores.Where("years", "all").Select("method", "set", "coverage95", "crps"), FileOnly: true,
				Caption: "Coverage and CRPS over all years."},
		},
	}, nil
}
