// Package synthesis does what none of the five papers does: it puts their answers to one question side
// by side, and scores their forecasts of the oldest age and of centenarians against what happened next.
package synthesis

import (
	"cmp"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// Paper is the study. It makes no claims of others to check.
var Paper = paper.Paper{
	ID:       "synthesis",
	Title:    "When will the record fall? One comparison, and backtests",
	Citation: "Lexis's own study, on the models of the five papers.",
	Summary: "We ask each model for the probability that someone has outlived Jeanne Calment's 122.45 years, given the age of " +
		"the oldest living person. We find what sets them apart, score them from 1990, 2000 and 2010, and mix them by how they did. " +
		"Then we score forecasts of centenarians in 19 countries, from revised counts and from those known at the time. Our own " +
		"method and a rival were tuned on ten of them, and frozen before the other nine were scored; the scores of an earlier " +
		"version in those nine had been seen.",
	Run: run,
}

func run(settings paper.Settings) (*paper.Result, error) {
	s, err := newStudy(settings.Seed, frontCountries()...)
	if err != nil {
		return nil, err
	}
	result := &paper.Result{Conclusion: paper.Conclusion{Figure: "record",
		Stated: "When will someone outlive Jeanne Calment's 122.45 years, and can forecasts of the very old be trusted?"}}
	if err := s.addRecord(result); err != nil {
		return nil, err
	}
	if err := s.addContest(result); err != nil {
		return nil, err
	}
	return result, nil
}

func (s *study) addRecord(r *paper.Result) error {
	t, err := s.trackRecord()
	own, ownErr := s.views("", kissModel, pearceModel, mccarthyModel, frontModel)
	japan, japanErr := s.views("JPN", matsukuraModel, pearceModel, mccarthyModel, frontModel)
	if err := cmp.Or(err, ownErr, japanErr); err != nil {
		return err
	}
	five := slices.Concat(own, japan[:1])
	mixed, mixedErr := mixture("Weighted by their past", five, t.weights)
	equal, err := mixture("Weighted equally", five, nil)
	if err := cmp.Or(mixedErr, err); err != nil {
		return err
	}
	drivers := Drivers()
	r.Conclusion.Found = recordFinding(mixed, equal, t)
	r.Figures = append(r.Figures,
		paper.Figure{ID: "record", Chart: recordFigure(answers(five), mixed), Caption: "Each model on its own paper's population, " +
			"given the age of the oldest living person. Zuo et al. make no forecast: the extrapolation of their front is ours."},
		paper.Figure{ID: "record-japan", Chart: answers(japan).Chart().Title("When will someone in Japan outlive 122.45 years?"),
			Caption: "The same for Japan alone."},
		paper.Figure{ID: "drivers", Chart: DriversChart(drivers), Caption: "One assumption changed at a time, from a known plateau " +
			"of 0.733, the UN's median pace and 13 countries. The other two plateaus are the ends of Pearce and Raftery's 95% interval."},
		paper.Figure{ID: "past-oldest", Chart: pastFigure(t.ages).YLabel("Age of the oldest person (years)").Title("The oldest age, as it would have been forecast"),
			Caption: "Each model's median from the data before the start, against the world's oldest person on 1 January."},
		paper.Figure{ID: "past-counts", Chart: pastFigure(t.counts).LogY().YLabel("People aged 110 and over").Title("Supercentenarians, as they would have been forecast"),
			Caption: "The same against the HMD's counts in 19 countries, whose ages are not validated. Kiss et al.'s model is of the world, for which there is no count."})
	r.Tables = append(r.Tables,
		paper.Table{ID: "year", Frame: Answers{mixed, equal}.years(), Caption: "The year in which the record falls, allowing for doubt " +
			"about the model, with the ends of its 80% and 95% intervals. An empty year is after 2100."},
		paper.Table{ID: "past", Frame: t.scores(), Caption: "The models run from 1990, 2000 and 2010. bias and crps are for the world's oldest age, " +
			"in years; the count columns are for the log count at 110+. weight is the share of resamples of origins and years in which a model scores best on age."},
		paper.Table{ID: "past-origins", Frame: t.ages.Summary("origin").Select("method", "origin", "forecasts", "bias", "coverage95", "crps"), Caption: "The scores on age at each origin."},
		paper.Table{ID: "reasons", Frame: s.reasons(five), Caption: "Why the models disagree. reaching_110 is the number who reach 110 in 2030, and hazard " +
			"theirs from there to the record. older_expected is how many people older than the oldest living person the model expected. " +
			"with_one_plateau is the median year if every model has the hazard 0.733 from 110, so that only their numbers differ."},
		paper.Table{ID: "models", Frame: answers(slices.Concat(own, japan)).Summary(), Caption: "The models side by side. reaching_110 is the number " +
			"who reach 110 in 2050, and hazard theirs from there to the record; both are medians over a model's paths."},
		paper.Table{ID: "scenarios", Frame: drivers.Where("year", 2060).Drop("year").Rename("by_2060", "probability"),
			Caption: "The median year and the probability by 2060 under each changed assumption."})
	return nil
}

func (s *study) addContest(r *paper.Result) error {
	development, developmentErr := s.round("development", Development())
	heldOut, err := s.round("held-out", HeldOut())
	if err := cmp.Or(developmentErr, err); err != nil {
		return err
	}
	var hindsight, realTime []frame.Frame
	for _, round := range []round{development, heldOut} {
		hindsight = append(hindsight, Scores(round.hindsight).Tag("set", round.set))
		if round.realTime != nil {
			realTime = append(realTime, round.realTime.Summary().Tag("set", round.set))
		}
	}
	scores := frame.Bind(hindsight...)
	r.Conclusion.Added = contestFinding(heldOut)
	r.Figures = append(r.Figures,
		paper.Figure{ID: "backtest-development", Chart: contestFigure(development.hindsight).Title("Centenarians in the ten development countries"),
			Caption: "Scores of log counts by horizon, from six origins in 1989-2014 and counts as since revised. Every entrant has individual luck."},
		paper.Figure{ID: "backtest-held-out", Chart: contestFigure(heldOut.hindsight).Title("Centenarians in the nine held-out countries"),
			Caption: "The same for the countries on which neither lexis nor lee-carter-calibrated was tuned."})
	r.Tables = append(r.Tables,
		paper.Table{ID: "scores", Frame: scores, Caption: "Backtest scores of log counts, with and without the years from 2020. " +
			"against is the CRPS as a change from Matsukura's, in per cent. An entrant as published has no individual luck."},
		paper.Table{ID: "held-out-countries", Frame: heldOut.hindsight.Only(ours).Summary("country"), Caption: "Our method in each held-out country."},
		paper.Table{ID: "backtest", Frame: scores.Where("years", "all").Select("method", "set", "coverage95", "crps"), FileOnly: true,
			Caption: "Coverage and CRPS over all years."})
	if len(realTime) > 0 {
		r.Tables = append(r.Tables, paper.Table{ID: "real-time", Frame: frame.Bind(realTime...), Caption: "Forecasts from the last counts of " +
			"an older release, against a later one's exposures at 100+. lexis-uncorrected takes those counts as exact, and " +
			"lee-carter-revised starts from our correction of them."})
	}
	if heldOut.realTime != nil {
		r.Figures = append(r.Figures, paper.Figure{ID: "real-time-held-out",
			Chart: contestFigure(heldOut.realTime, ours+final, leeCarter+revised).Title("From the counts known at the time, in the held-out countries"),
			Caption: "Scores of the log exposure at 100+, in the years after each population file ends. Most are years of the pandemic. " +
				"Where two methods cover the same share, one line hides the other."})
		r.Tables = append(r.Tables, paper.Table{ID: "real-time-countries", Frame: heldOut.realTime.Only(ours, ours+final).Summary("country"),
			Caption: "Our method in real time in each held-out country, with and without the allowance for revision."})
	}
	r.Figures = append(r.Figures, paper.Figure{ID: "centenarians", Chart: outlookFigure(s.of([]string{"JPN"}), s.seed).Title("Japan's centenarians"),
		Caption: "Our forecast from the newest counts. It starts from their expected revision, so need not meet the last point."})
	return nil
}
