// Package kiss reproduces Kiss, Németh and Vető (2024), who model the age of the world's oldest person.
package kiss

import (
	"cmp"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/reproductions/paper"
)

// The paper's settings.
const (
	SampleEnd   = "2018-04-21" // the last death in its sample
	BacktestEnd = "1988-01-11" // when Calment took the title
	Ageing      = 0.09         // the rate of ageing, b
)

const (
	calment = "Jeanne Calment"
	knauss  = "Sarah Knauss"
)

// EntryAges are the paper's three.
func EntryAges() []float64 { return []float64{0, 30, 60} }

// Paper is the reproduction.
var Paper = paper.Paper{
	ID:       "kiss",
	Title:    "The oldest person in the world (Kiss et al. 2024)",
	Citation: "Kiss C, Németh L, Vető B (2024). Modelling the age distribution of longevity leaders. Scientific Reports.",
	Summary: "How old will the oldest living person be, and when will Jeanne Calment's record fall? If births are a " +
		"Poisson process and lifespans are independent, the oldest age has an exact distribution. We fit it to the " +
		"titleholders since 1955, test it on the deaths that came after the paper's sample, and " +
		"forecast with uncertain parameters.",
	Run: run,
}

// A study is the titleholders, in the authors' calendar, and the three fits that most results rest on.
type study struct {
	all                          oldest.Succession
	published, backtest, updated *oldest.Model
}

func newStudy() (study, error) {
	all, err := datasets.Titleholders()
	if err != nil {
		return study{}, err
	}
	s := study{all: all.In(oldest.Birthdays)}
	opts := &oldest.Options{Ageing: Ageing}
	var errs [3]error
	s.published, errs[0] = oldest.Fit(s.all.Until(SampleEnd), opts)
	s.backtest, errs[1] = oldest.Fit(s.all.Until(BacktestEnd), opts)
	s.updated, errs[2] = oldest.Fit(s.all, opts)
	return s, cmp.Or(errs[:]...)
}

func run(settings paper.Settings) (*paper.Result, error) {
	s, err := newStudy()
	if err != nil {
		return nil, err
	}
	opts := &oldest.ForecastOptions{Seed: settings.Seed}
	claims, claimErr := s.claims()
	since, sinceErr := s.published.Forecast(2026, opts)
	forecast, forecastErr := s.updated.Forecast(2100, opts)
	fall, fallErr := s.updated.RecordFalls(2100, opts)
	if err := cmp.Or(claimErr, sinceErr, forecastErr, fallErr); err != nil {
		return nil, err
	}
	sample := s.published.Succession
	return &paper.Result{
		Claims: claims,
		Figures: []paper.Figure{
			{ID: "figure-1", Chart: Course(s.published, s.backtest),
				Caption: "Figure 1. The age of the oldest person, with the mean ± one standard deviation of " +
					"approximation (28), fitted to the whole sample and to the years before Calment."},
			{ID: "figure-2", Chart: Densities(s.published, 1960, 1980, 2000, 2020, 2040, 2060, 2080, 2100),
				Caption: "Figure 2. The density of the oldest age on 1 January of every twentieth year."},
			{ID: "figure-3", Chart: Jump(sample, knauss),
				Caption: "Figure 3, drawn with the real titleholders. When Knauss died, the title passed over a span " +
					"of births from which nobody was still alive: the shaded region holds no point."},
			{ID: "figure-4", Chart: Nobody(sample, 2003, 115),
				Caption: "Figure 4, drawn with the real titleholders. The oldest person of 2003 is under 115 because " +
					"the shaded region, which runs on upwards, holds no point."},
			{ID: "figure-5", Chart: Survival(sample, 2000, EntryAges()...),
				Caption: "Figure 5. Survival from each entry age of those born in 2000."},
			{ID: "reigns", Chart: Reigns(s.published),
				Caption: "Observed reigns beside formula (17), for the homogeneous population that " +
					"matches the middle of the sample."},
			{ID: "out-of-sample", Chart: Outlook(since, s.all, 2010),
				Caption: "Extension. The paper's model, run on from April 2018 with uncertain parameters (80% and " +
					"95% intervals), and what happened."},
			{ID: "profile-b", Chart: ProfileChart(sample, EntryAges()...),
				Caption: "Extension. The profile likelihood in b. Values below the line are not rejected at 5%, so " +
					"the titleholders give b no upper bound."},
			{ID: "forecast", Chart: Outlook(forecast, s.all, 1955),
				Caption: "Extension. The forecast from all titleholders, with uncertain " +
					"parameters (80% and 95% intervals)."},
			{ID: "record", Chart: Record(s.updated, fall),
				Caption: "Extension. The record falls long before the oldest person of a given day is likely to be " +
					"above it. The band is the 95% interval that the parameters give."},
		},
		Tables: []paper.Table{
			{ID: "fit", Frame: s.fits(),
				Caption: "Tables 2 and 3 (sample paper), the backtest to 1988, and the fit to all titleholders."},
			{ID: "parameters", Frame: s.published.Parameters(),
				Caption: "The paper's fit at entry age 0, with standard errors."},
			{ID: "entry-ages", Frame: EntryAgeTable(sample, EntryAges()...),
				Caption: "Entry age 60 seems to fit best only because (27) leaves out the birth of the first " +
					"titleholder. The complete likelihood has it."},
			{ID: "surprise", Frame: Surprise(s.published, s.all),
				Caption: "Extension. The successions since the paper's sample, under its estimates. A ratio above 1 " +
					"means younger successors, or longer reigns, than expected."},
			{ID: "sensitivity", Frame: Sensitivity(s.all, 2060),
				Caption: "Extension. At the estimates: the mean oldest age in 2060, the probability that it exceeds " +
					"Calment's, and the median year in which her age is first passed."},
			{ID: "record-by-decade", Frame: fall.Frame().Where("year", 2030, 2040, 2050, 2060, 2070, 2080, 2100).
				Drop("in_year"),
				Caption: "Extension. The probability that Calment's age has been passed by the end " +
					"of a year, from all titleholders."},
		},
	}, nil
}
