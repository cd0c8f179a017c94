// Package kiss reproduces Kiss, Németh and Vető (2024), who model the age of the world's oldest person.
package kiss

import (
	"cmp"
	"errors"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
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
		"forecast with doubt about the parameters and about whether the trend is straight.",
	Run: run,
}

// A study is the paper's own fits: to its sample, at each entry age, and to the years before Calment.
type study struct {
	published, backtest *oldest.Model
	byEntryAge          many.Set[*oldest.Model]
	ages, backtestAges  frame.Frame // the two fits over the years of the sample
}

func newStudy(published, backtest *oldest.Model) (s study, err error) {
	if published == nil || backtest == nil {
		return s, errors.New("kiss: two fits are needed; make them with oldest.Fit")
	}
	s = study{published: published, backtest: backtest,
		ages: agesOver(published, published.Succession), backtestAges: agesOver(backtest, published.Succession)}
	s.byEntryAge, err = fitEntryAges(published.Succession, oldest.Options{Ageing: Ageing}, EntryAges()...)
	return s, err
}

// load gives all the titleholders, in the authors' calendar, and the paper's fits to them.
func load() (oldest.Succession, study, error) {
	all, err := datasets.Titleholders()
	if err != nil {
		return all, study{}, err
	}
	all = all.In(oldest.Birthdays)
	opts := &oldest.Options{Ageing: Ageing}
	published, errPublished := oldest.Fit(all.Until(SampleEnd), opts)
	backtest, errBacktest := oldest.Fit(all.Until(BacktestEnd), opts)
	s, err := newStudy(published, backtest)
	return all, s, cmp.Or(errPublished, errBacktest, err)
}

func run(settings paper.Settings) (*paper.Result, error) {
	all, s, err := load()
	if err != nil {
		return nil, err
	}
	opts := &oldest.ForecastOptions{Seed: settings.Seed}
	claims, claimErr := s.claims()
	since, sinceErr := s.published.Forecast(2026, opts)
	now, nowErr := newUpdate(all, s.published.Succession, settings.Seed)
	if err := cmp.Or(claimErr, sinceErr, nowErr); err != nil {
		return nil, err
	}
	sample := s.published.Succession
	return &paper.Result{
		Claims:     claims,
		Conclusion: s.conclusion(now),
		Figures: []paper.Figure{
			{ID: "figure-1", Replica: true, Chart: courseChart(sample, s.ages, s.backtestAges),
				Caption: "Figure 1. The age of the oldest person, with the mean ± one standard deviation of " +
					"approximation (28), fitted to the whole sample and to the years before Calment."},
			{ID: "figure-2", Replica: true, Chart: Densities(s.published, 1960, 1980, 2000, 2020, 2040, 2060, 2080, 2100),
				Caption: "Figure 2. The density of the oldest age on 1 January of every twentieth year."},
			{ID: "figure-3", Replica: true, Chart: Jump(sample, knauss),
				Caption: "Figure 3, drawn with the real titleholders. When Knauss died, the title passed over a span " +
					"of births from which nobody was still alive: the shaded region holds no point."},
			{ID: "figure-4", Replica: true, Chart: Nobody(sample, 2003, 115),
				Caption: "Figure 4, drawn with the real titleholders. The oldest person of 2003 is under 115 because " +
					"the shaded region, which runs on upwards, holds no point."},
			{ID: "figure-5", Replica: true, Chart: survivalChart(s.byEntryAge, 2000),
				Caption: "Figure 5. Survival from each entry age of those born in 2000."},
			{ID: "reigns", Chart: Reigns(s.published),
				Caption: "Observed reigns beside formula (17), for the homogeneous population that " +
					"matches the middle of the sample."},
			{ID: "out-of-sample", Chart: Outlook(since, all, 2010),
				Caption: "Extension. The paper's model, run on from April 2018 with uncertain parameters (80% and " +
					"95% intervals), and what happened."},
			{ID: "profile-b", Chart: ProfileChart(sample, EntryAges()...),
				Caption: "Extension. The profile likelihood in b. Values below the line are not rejected at 5%, so " +
					"the titleholders give b no upper bound."},
			{ID: "forecast", Chart: Outlook(now.forecast, all, 1955),
				Caption: "Extension. The forecast from all titleholders, with doubt about the parameters and about " +
					"the shape of the trend. The falling lower edge comes from the quadratic shape, in which mortality rises again."},
			{ID: "trend", Chart: now.trendChart(),
				Caption: "Extension. The mean oldest age under each shape of the trend, at its estimates. The bent and " +
					"the quadratic trend fit alike, and part only for cohorts that have not yet held the title."},
			{ID: "record", Chart: now.recordChart(),
				Caption: "Extension. When the record falls depends on the shape of the trend. All curves allow for " +
					"uncertain parameters."},
		},
		Tables: []paper.Table{
			{ID: "fit", Replica: true, Frame: s.fits(all),
				Caption: "Tables 2 and 3 (sample paper), the backtest to 1988, and the fit to all titleholders."},
			{ID: "parameters", Frame: s.published.Parameters(),
				Caption: "The paper's fit at entry age 0, with standard errors."},
			{ID: "entry-ages", Frame: EntryAgeTable(sample, EntryAges()...),
				Caption: "Entry age 60 seems to fit best only because (27) leaves out the birth of the first " +
					"titleholder. The complete likelihood has it."},
			{ID: "surprise", Frame: s.published.Surprise(all, opts),
				Caption: "Extension. The successions since the paper's sample, under its fit. A ratio above 1 means " +
					"younger successors, or longer reigns, than expected. p allows for uncertain parameters, and p_known does not."},
			{ID: "shapes", Frame: now.shapeTable(),
				Caption: "Extension. Each shape of the trend on all titleholders, with its weight in the forecast. With " +
					"uncertain parameters: the probability that the record has fallen by the end of 2060 and of 2100, and the " +
					"year of even odds. exceeds is the probability, at the estimates, that the oldest person of 2060 is past it."},
			{ID: "bend", Frame: now.bendTable(),
				Caption: "Extension. The likelihood-ratio test of a straight trend. We made it after seeing the later deaths."},
			{ID: "sensitivity", Frame: Sensitivity(all, 2060),
				Caption: "Extension. At the estimates: the mean oldest age in 2060, the probability that it exceeds " +
					"Calment's, and the median year in which her age is first passed."},
			{ID: "record-by-decade", Frame: now.fall.Frame().Where("year", 2030, 2040, 2050, 2060, 2070, 2080, 2100).
				Drop("in_year"),
				Caption: "Extension. The probability that Calment's age has been passed by the end " +
					"of a year, from all titleholders and averaged over the shapes of the trend."},
		},
	}, nil
}
