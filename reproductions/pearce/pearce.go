// Package pearce reproduces Pearce and Raftery (2021), who forecast the highest age at death by 2100 from
// a constant hazard beyond 110 and a probabilistic projection of the people who will reach that age.
package pearce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// The paper's settings.
const (
	Threshold   = 110  // the age from which the hazard is constant
	FirstYear   = 2020 // of the forecast
	LastArrival = 2080 // those who reach the threshold later are left out
	LastYear    = 2100

	// RecordAge is Jeanne Calment's, 122 years and 164 days.
	RecordAge = record.Age

	paperDraws = 100000
)

// Paper is the reproduction.
var Paper = paper.Paper{
	ID:    "pearce",
	Title: "The maximum lifespan by 2100 (Pearce and Raftery 2021)",
	Citation: "Pearce M, Raftery AE (2021). Probabilistic forecasting of maximum human lifespan by 2100 using Bayesian " +
		"population projections. Demographic Research 44(52): 1271-1294. doi:10.4054/DemRes.2021.44.52",
	Summary: "How old will the oldest person of this century be? If the hazard is constant beyond 110, that depends only " +
		"on its level and on how many people get there. We estimate the level from the IDL's truncated records, project " +
		"the numbers for 13 countries from the UN's data, and combine the two. Then we ask how much rests on the plateau.",
	Run: run,
}

// Claims is the whole ledger, under the paper's own settings.
func Claims(seed uint64) (paper.Claims, error) {
	s, err := newStudy(seed)
	if err != nil {
		return nil, err
	}
	return s.claims, nil
}

// A study holds the results on which the claims rest.
type study struct {
	seed              uint64
	records           lifetimes.Records
	ledger            *ledger
	population, split *Population // by the paper's own method, the hierarchical model
	expectancies      frame.Frame // that model's forecast beside the UN's
	claims            paper.Claims
}

func newStudy(seed uint64) (study, error) {
	records, errRecords := datasets.IDL()
	model, errModel := FitLifeExpectancy(seed)
	if err := cmp.Or(errRecords, errModel); err != nil {
		return study{}, err
	}
	ledger := judgeRecords(records, seed) // before the projections, which then reuse its memory
	opts := PopulationOptions{Source: Hierarchical, model: model, Seed: seed}
	population, err := ProjectPopulation(&opts)
	if err != nil {
		return study{}, err
	}
	opts.SplitCentenarians, opts.LastYear, opts.Paths = true, LastYear, 200
	split, err := population.under(opts)
	if err != nil {
		return study{}, err
	}
	s := study{seed: seed, records: records, ledger: ledger, population: population, split: split,
		expectancies: CompareWithUN(model, seed)}
	forecast, errForecast := ForecastClaims(population, split)
	people, errPeople := PopulationClaims(population, split)
	method, errMethod := UNComparisonClaims(s.expectancies)
	s.claims = slices.Concat(forecast, people, method, s.ledger.claims)
	return s, cmp.Or(errForecast, s.ledger.err, errPeople, errMethod)
}

func run(settings paper.Settings) (*paper.Result, error) {
	s, err := newStudy(settings.Seed)
	if err != nil {
		return nil, err
	}
	result := &paper.Result{Claims: s.claims, Caveat: s.ledger.needs(len(s.claims.Results())), Conclusion: paper.Conclusion{
		Stated: "The record of 122 years will almost surely fall by 2100, and someone will reach 126, 128 and 130 with " +
			"probabilities of 89%, 44% and 13%, since the hazard beyond 110 is constant.",
		Claims: []string{"record-falls", "reach-126", "reach-128", "reach-130", "no-rejection"},
		Figure: "tails",
	}}
	return result, cmp.Or(s.reproduce(result), s.extend(result))
}

// reproduce adds the paper's own figures and tables.
func (s study) reproduce(r *paper.Result) error {
	plateau, err := fitAbove110(law.ExponentialFamily(), s.records)
	if err != nil {
		return err
	}
	draws, errDraws := plateau.Metropolis(&infer.MetropolisOptions{LogPrior: lifetimes.VaguePrior, Seed: s.seed, Draws: 1500, Warmup: 300})
	maximum, errMaximum := Forecast(s.population, PublishedPosterior(), nil)
	if err := cmp.Or(errDraws, errMaximum); err != nil {
		return err
	}
	r.Conclusion.Found = fmt.Sprintf("With its method and its posterior of the hazard, the record falls with a probability of at least %.1f%%, "+
		"and those ages are reached with %.0f%%, %.0f%% and %.0f%%.",
		math.Floor(1000*maximum.Exceeds(RecordAge))/10, 100*maximum.Exceeds(126), 100*maximum.Exceeds(128), 100*maximum.Exceeds(130))
	r.Figures = append(r.Figures,
		paper.Figure{ID: "figure-1", Replica: true, Chart: AgesFigure(s.records), Caption: "Figure 1. Ages at death beyond 110."},
		paper.Figure{ID: "figure-2", Replica: true, Chart: SurvivalFigure(s.records, plateau), Caption: "Figure 2. One-year survival. " +
			"The intervals and Turnbull's estimate are our additions."},
		paper.Figure{ID: "figure-3", Replica: true, Chart: FitFigure(plateau), Caption: "Figure 3. The share who reached each half-year of age."},
		paper.Figure{ID: "figure-4", Replica: true, Chart: PopulationFigure(s.population), Caption: "Figure 4. People aged 110-114 in the 13 countries."},
		paper.Figure{ID: "figure-5", Replica: true, Chart: MaximumFigure(maximum, s.seed), Caption: "Figure 5. The highest age at death, " +
			"under the paper's posterior of the hazard and our projection."},
		paper.Figure{ID: "figure-a2", Replica: true, Chart: PosteriorFigure(plateau, draws), Caption: "Figure A-2. The posterior from the records at hand."})
	probabilities := Probabilities(s.population, s.records, s.seed)
	r.Tables = append(r.Tables,
		paper.Table{ID: "fit", Frame: fits(s.records), Caption: "Laws fitted beyond 110, by maximum likelihood under truncation."},
		paper.Table{ID: "table-1", Replica: true, Frame: s.ledger.assumptions, Caption: "Table 1. Tests of one constant hazard beyond 110."},
		paper.Table{ID: "table-2", Replica: true, Frame: probabilities.Keep(func(row frame.Row) bool { return int(row.Float("age"))%2 == 0 }),
			Caption: "Table 2. The probability that someone reaches an age. The columns simulated, exact and rescaled use the " +
				"paper's posterior, the last with our population scaled to match at 128; own_posterior uses the records at hand."},
		paper.Table{ID: "table-a1", Replica: true, Frame: Counts(s.records), Caption: "Table A-1. Supercentenarians by country and sex."},
		paper.Table{ID: "table-a2", Replica: true, Frame: Updates(s.records), Caption: "Table A-2. Supercentenarians by update of the IDL."},
		paper.Table{ID: "table-a3", Replica: true, Frame: framings(s.records, s.ledger.from105), Caption: "Table A-3. The tests from age 105: with each " +
			"death truncated by its own age group's years, as the paper seems to have done; with both windows; " +
			"and without the USA's partial list below 110."},
		paper.Table{ID: "table-a4", Replica: true, Frame: probabilities, Caption: "Table A-4. Table 2 at every age."},
		paper.Table{ID: "sensitivity", Frame: s.ledger.sensitivity, Caption: "The hazard under the paper's checks, and without truncation."})
	return nil
}

// fits has the columns model, parameter, estimate and se.
func fits(records lifetimes.Records) frame.Frame {
	var rows []frame.Frame
	for _, family := range []law.Family{law.ExponentialFamily(), law.GeneralisedParetoFamily(), law.GompertzFamily()} {
		m, err := fitAbove110(family, records)
		if err != nil {
			return frame.Failed(err)
		}
		rows = append(rows, m.Parameters().Select("parameter", "estimate", "se").Tag("model", family.Name))
	}
	return frame.Bind(rows...)
}

// extend adds what goes beyond the paper.
func (s study) extend(r *paper.Result) error {
	french, err := datasets.French()
	if err != nil {
		return err
	}
	from105 := &lifetimes.Options{Threshold: 105}
	flat, errFlat := lifetimes.Fit(french, law.ExponentialFamily(), from105)
	rising, errRising := lifetimes.Fit(french, law.GompertzFamily(), from105)
	tails, errTails := Tails(s.population, s.records, french)
	median, errMedian := s.population.under(PopulationOptions{Source: UNMedian})
	if err := cmp.Or(errFlat, errRising, errTails, errMedian); err != nil {
		return err
	}
	populations, err := median.otherCounts(PublishedPosterior())
	if err != nil {
		return err
	}
	var record, over130 []float64
	for _, tail := range tails {
		record, over130 = append(record, tail.Maximum.Exceeds(RecordAge)), append(over130, 100*tail.Maximum.Exceeds(130))
	}
	r.Conclusion.Added = fmt.Sprintf("Over %d laws fitted to the oldest deaths, the probability that the record falls runs from "+
		"%.2f to %.2f, and that of reaching 130 from %.2g%% to %.2g%%.",
		len(tails), slices.Min(record), slices.Max(record), slices.Min(over130), slices.Max(over130))
	limit, frenchLimits := fitLimits(s.records, Threshold), fitLimits(french, 105, 106, 107, 108, 110)
	countries := ByCountry(s.population, PublishedPosterior())
	r.Figures = append(r.Figures,
		paper.Figure{ID: "tails", Chart: tails.Figure(), Caption: "Extension. The forecast under other tails, each with its posterior."},
		paper.Figure{ID: "limit", Chart: limitFigure(s.records, french, limit, frenchLimits.Where("threshold", 105, 108)),
			Caption: "Extension. The profile likelihood of a limit of life."},
		paper.Figure{ID: "stability", Chart: StabilityFigure(french, 105, 111), Caption: "Extension. Where the plateau starts, in the French list."},
		paper.Figure{ID: "quantiles", Chart: QQFigure(flat, rising), Caption: "Extension. Two laws fitted to the French list from 105."},
		paper.Figure{ID: "by-year", Chart: YearsFigure(s.split, PublishedPosterior(), RecordAge, 126, 128, 130),
			Caption: "Extension. The forecast by year, with today's centenarians split by age. It does not know who is " +
				"alive today, so it gives the record a chance in years when nobody can be old enough."},
		paper.Figure{ID: "by-country", Chart: CountryFigure(countries), Caption: "Extension. The forecast by country. The order is not firm: see the table jump-offs."},
		paper.Figure{ID: "population-by-country", Chart: PopulationByCountryFigure(s.population), Caption: "Figure 4 by country and sex."},
		paper.Figure{ID: "life-expectancy", Chart: UNComparisonFigure(s.expectancies, surface.Female),
			Caption: "Our fit of the model of women's life expectancy, from which the forecasts draw their paths."})
	r.Tables = append(r.Tables,
		paper.Table{ID: "tail-forecasts", Frame: tails.Frame(), Caption: "The highest age, and the probability of passing some ages, under each tail."},
		paper.Table{ID: "limits", Frame: frame.Bind(limitTable(limit).Tag("records", "all"),
			limitTable(frenchLimits).Tag("records", "France")), Caption: "The limit of life. Ages below lower are excluded."},
		paper.Table{ID: "population-forecasts", Frame: populations.Frame(), Caption: "The forecast under other counts of those who reach 110, all on the UN's median path."},
		paper.Table{ID: "population-variants", Frame: median.variants(LastArrival), Caption: "The UN's median under one changed assumption at a time."},
		paper.Table{ID: "jump-offs", Frame: median.jumpOffTable(), Caption: "The people aged 110-114, summed to 2080 on the UN's " +
			"median path, when the rates start from the latest, the smoothed latest or the mean of all periods. A country whose " +
			"count moves much has no firm place among the others."},
		paper.Table{ID: "rootzen-zholud", Frame: rootzenZholud(s.population, s.split), Caption: "The people who reach 110 in " +
			"2018-2042, with 95% intervals: the forecast that the paper set out to improve, and ours by its method. Theirs " +
			"extrapolates validated deaths in the countries of an earlier IDL, and ours counts everyone in the paper's 13."},
		paper.Table{ID: "country-forecasts", Frame: countries, Caption: "Each country alone; holder is its chance of having the oldest of all."})
	return nil
}
