package mccarthy

import (
	"cmp"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

const lowerBounds = "The lists miss some people, and in most countries all who died under 110, so the shares below and above " +
	"are both too high. The sure test is the last column: of all the cohorts fitted, those known to lie above. It should not pass 2.5%."

func (s *study) addPaper(r *paper.Result) {
	_, men := s.swedes()
	ages, gains := s.swedish.Ages, s.swedish.Gains
	r.Figures = append(r.Figures, []paper.Figure{
		{ID: "figure-1", Chart: Schematic(), Caption: "Figure 1. How a gain is split, on invented lines."},
		{ID: "figure-2", Chart: BestAndWorst(s.fits),
			Caption: "Figure 2. The extinct cohorts that the line fits best and worst."},
		{ID: "figure-3", Chart: FitByDecade(s.fits, "r_squared"),
			Caption: "Figure 3. R² of extinct cohorts, by decade of birth: those born in 1701, 1711 and so on that have deaths at all 51 ages."},
		{ID: "figure-4", Chart: FitByDecade(s.fits, "rmse"), Caption: "Figure 4. Their RMSE."},
		{ID: "figure-5", Chart: Hazards(men), Caption: "Figure 5. Swedish men: observed rates and modal lines."},
		{ID: "figure-6a", Chart: priorPaths(s.priors.In("SWE")).Title("Sweden: the cohorts' lines"),
			Caption: "Figure 6A. Up and to the left is compression; downwards is postponement."},
		{ID: "figure-6b", Chart: Gains(gains, s.swedishObserved, "sex").Title("Sweden: gains in e50"),
			Caption: "Figure 6B. Each cohort against the one ten years before, with 95% intervals. The paper stacks the bars."},
		{ID: "figure-6c", Chart: Ages(ages, s.oldest, Written, "sex").
			Title("Sweden: the GMA and the last survivor"),
			Caption: "Figure 6C. Medians and 95% intervals. Marks are each cohort's oldest person on record."},
		{ID: "figure-7", Chart: AllGains(s.summary.Gains.Between("cohort", 1810, 1970)),
			Caption: "Figure 7. How much longer each cohort lives past 50 than the one born ten years before, split into " +
				"compression (deaths crowd towards a fixed age) and postponement (that age rises). Posterior medians."},
	}...)
	for _, sex := range surface.Sexes() {
		ages := s.summary.Ages.Where("sex", sex).Between("cohort", 1850, 1970)
		r.Figures = append(r.Figures, paper.Figure{ID: "figure-8-" + string(sex),
			Chart: Ages(ages, s.oldest, Written, "country").YRange(95, 145).
				Title("The GMA and the last survivor: " + string(sex)),
			Caption: "Figure 8. As Figure 6C, for cohorts from 1850. Some intervals run off the top."})
	}
	r.Figures = append(r.Figures, paper.Figure{ID: "figure-9", Chart: survivorChart(s.usa, s.oldest).
		Title("United States: ends of the 95% intervals, by ages fitted and plateau"),
		Caption: "Figure 9. The ends of the 95% intervals for the last survivor in the USA."})
	cohorts := s.modes.Rename("lambda50", "lambda").Select("country", "sex", "cohort", "lambda50", "delta", "gma")
	r.Tables = append(r.Tables, []paper.Table{
		{ID: "table-1", Replica: true, Frame: Table1(s.fits), Caption: "Table 1. Years and cohorts. Our first cohort is the first that is fitted."},
		{ID: "table-2", Replica: true, Frame: Table2(s.fits), Caption: "Table 2. A constant against a variable δ: ours, then the paper's."},
		{ID: "records", Frame: RecordCoverage(s.summary.LastSurvivor(), s.oldest, "country"),
			Caption: "Where the oldest recorded death of each cohort of 1875-1899 lies against the 95% interval. " + lowerBounds},
		{ID: "cohorts", Frame: cohorts, FileOnly: true,
			Caption: "Every cohort's line and GMA at the posterior mode, under prior A."},
	}...)
}

func (s *study) addSupplement(r *paper.Result, all Data, survey cohort.Options) error {
	sweden, ranges := s.data.In("SWE"), s.ranges.In("SWE")
	opts := s.options(sweden[0].Identity)
	others, errOthers := Reconstructions(sweden, opts)
	latest, errLatest := all.In("SWE").Fit(opts)
	cutoffs, errCutoffs := earlierCutoffs(ranges[0].Fits, sweden, swedishOrigins, survey)
	if err := cmp.Or(errOthers, errLatest, errCutoffs); err != nil {
		return err
	}
	var summaries []Summary
	for _, early := range cutoffs[:len(cutoffs)-1] {
		summaries = append(summaries, early.Fits.Summarise(1780))
	}
	summaries = append(summaries, Summary{
		s.swedish.Ages.Between("cohort", 1780, math.Inf(1)),
		s.swedish.Gains.Between("cohort", 1790, math.Inf(1)),
	})
	observed := ObservedGains(s.data)
	r.Figures = append(r.Figures, paper.Figure{ID: "all-lines", Chart: AllParameters(Variants{s.ranges[0], s.ranges[2]}),
		Caption: "Figures S1 and S8. Figure 6A for every country, fitted to age 100 and to 110."})
	for _, sex := range surface.Sexes() {
		r.Figures = append(r.Figures, paper.Figure{ID: "all-gains-" + string(sex),
			Chart: Gains(s.summary.Gains.Where("sex", sex).Between("cohort", 1860, 1960), observed, "country").
				YRange(-3, 6).Title("Gains in e50: " + string(sex)),
			Caption: "Figure S2. Figure 6B for every country, for cohorts from 1860."})
	}
	r.Figures = append(r.Figures, []paper.Figure{
		{ID: "priors", Chart: ModalGMAs(s.priors).Title("The GMA under three priors"),
			Caption: "Figures S3 and S4. Modal GMAs under priors A, B and C. In a short series, A is the same as B."},
		{ID: "backtest-sweden", Chart: intervalCharts(cutoffs, summaries).Title("Sweden: 95% intervals from data cut short"),
			Caption: "Figures S5 to S7. What the model would have said in 1900 and 1950."},
		{ID: "shifts-sweden", Chart: ShiftChart(Shifts(ranges)).Title("Sweden: ages fitted and plateau"),
			Caption: "Figures S9 to S11. Modal gains less those with ages to 100 and a plateau of 2/3."},
		{ID: "shifts", Chart: ShiftChart(Shifts(s.ranges)).Faint().Title("All countries: ages fitted and plateau"),
			Caption: "Figures S12 to S14. The same for every population."},
	}...)
	for i := range r.Figures { // so far, all are the paper's or its supplement's
		r.Figures[i].Replica = true
	}
	r.Tables = append(r.Tables, paper.Table{ID: "sensitivity",
		Frame: Sensitivity(slices.Concat(s.priors.In("SWE"), others, ranges[1:3], Variants{{"data to the latest year", latest}})),
		Caption: "Sweden under other choices: gain in e50 between cohorts 1900 and 1950, the percentage postponed, and " +
			"the GMA and last survivor of 1950. The paper's text has 7.5, 60 and 117.1-125.5 for women, and 9.5 and 70 for men."})
	return nil
}

func (s *study) addExtensions(r *paper.Result, all Data, tests frame.Frame, opts cohort.Options) error {
	women, _ := s.swedes()
	pandemic, errPandemic := Pandemic(all, opts)
	tails, errTails := Tails(s.fits, Plateau)
	fronts, errFronts := Fronts(s.fits, all, 2050)
	chains, errChains := women.Metropolis(&cohort.MetropolisOptions{Draws: 250, Thin: 4, Warmup: 500})
	if err := cmp.Or(errPandemic, errTails, errFronts, errChains); err != nil {
		return err
	}
	postponement, trends := Postponement(pandemic), FrontTrends(fronts)
	swedish := slices.DeleteFunc(slices.Clone(fronts), func(p FrontPair) bool { return p.Observed.Country != "SWE" })
	r.Figures = append(r.Figures, []paper.Figure{
		{ID: "pandemic", Chart: PostponementChart(postponement),
			Caption: "Extension. Modal postponement with and without the years of Covid-19."},
		{ID: "coverage", Chart: CoverageChart(tests),
			Caption: "Extension. Backtests of every population, each fitted to the data up to an origin. Only long series allow the early ones."},
		{ID: "tail", Chart: survivorChart(s.lastSurvivors(tails.In("FRATNP"), 1850, math.MaxInt), s.oldest).
			Title("France: ends of the 95% intervals with an abrupt and a gradual plateau"),
			Caption: "Extension. The ends of the last survivor's 95% interval if the hazard leaves the line at 100 and nears 2/3 " +
				"gradually. The lists end before the cohorts born after 1900 had died out."},
		{ID: "front", Chart: FrontChart(swedish).Title("Sweden: the period front of Zuo et al."),
			Caption: "Extension. Percentiles of deaths past 65 in each year's life table, from a model with no period " +
				"effects, fitted to data up to 2018."},
		{ID: "front-trends", Chart: FrontTrendChart(trends),
			Caption: "Extension. A point for each population with twenty years to compare."},
		{ID: "metropolis", Chart: Mixing(chains),
			Caption: "A sampler of ours that checks the direct draws, on Swedish women: four chains of 1,000 sweeps. " +
				"It is not the authors', and no result rests on it."},
	}...)
	r.Tables = append(r.Tables, []paper.Table{
		{ID: "pandemic-median", Frame: Medians(postponement, []string{"sex", "variant"}, "postponement", "gma").Sort("sex"),
			Caption: "Postponement of cohorts 1910-1950 and the GMA of 1950: medians over the countries with data past " +
				"2019."},
		{ID: "coverage-by-origin", Frame: Coverage(tests, "origin", "sex"),
			Caption: "Coverage of 95% intervals for the GMA, and the median error in years."},
		{ID: "tail-records", Frame: RecordCoverage(s.lastSurvivors(tails, firstOnRecord, lastOnRecord), s.oldest, "variant"),
			Caption: "The oldest recorded people of cohorts 1875-1899 against each tail's 95% intervals. " + lowerBounds},
		{ID: "front-medians", Frame: Medians(trends, []string{"measure", "sex"}, "observed", "implied", "future"),
			Caption: "Trends of the period percentiles in years a year, as medians over countries. The future runs to 2050."},
	}...)
	return nil
}
