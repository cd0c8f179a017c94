// Package matsukura reproduces Matsukura's forecast of Japan's centenarians: Lee-Carter to age 80,
// a gamma-frailty model above it, and a projection to 2050. [Forecast] applies it to any population.
//
// The paper takes its frailty estimates from manuscripts that are not published, so how σ² and r are
// fitted, the jump-off and the projection's details are our reconstruction.
package matsukura

import (
	"cmp"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// Paper is the reproduction.
var Paper = paper.Paper{
	ID:       "matsukura",
	Title:    "Japan's centenarians (Matsukura)",
	Citation: "Matsukura R. Life beyond 100: An Estimation of the Centenarian Population in Japan.",
	Summary: "How many centenarians will Japan have in 2050? The paper forecasts death rates to age 80 by Lee-Carter, " +
		"carries each cohort on to 144 by a gamma-frailty model, and projects the population. Its frailty estimates come " +
		"from unpublished manuscripts, so their fitting and the forecast's starting point are our reconstruction. We " +
		"score that forecast against the years observed since 2012, trace its error, and refit it.",
	Run: run,
}

func run(settings paper.Settings) (*paper.Result, error) {
	opts := Options{Seed: settings.Seed}
	japan, err := Load("JPN", Origin, Horizon, &opts)
	if err != nil {
		return nil, err
	}
	latest, latestErr := Load("JPN", japan[0].Mortality.LastYear(), Horizon, &opts)
	claims, claimErr := japan.claims()
	if err := cmp.Or(latestErr, claimErr); err != nil {
		return nil, err
	}
	women, men := japan[0], japan[1]
	history, un, score := japan.History(), UN("JPN"), japan.Score()
	const bands = " The line is the median, in its 80% and 95% bands."
	const noGovernment = bands + " The UN line is its 2019 revision, where the paper has that of 2012. " +
		"We lack the government's projection, which the paper also draws."
	return &paper.Result{
		Claims: claims,
		Figures: []paper.Figure{
			{ID: "figure-1", Chart: CountChart(history), Caption: "Figure 1. Centenarians on 1 January."},
			{ID: "figure-2", Chart: ProportionChart(history), Caption: "Figure 2. Centenarians in proportion to the population."},
			{ID: "figure-3", Chart: GrowthChart(history), Caption: "Figure 3. Yearly growth of the centenarians and of everyone."},
			{ID: "figure-4", Chart: WorldShareChart(WorldShare("JPN")), Caption: "Figure 4. Japan's share of the world's " +
				"centenarians in the UN's 2019 revision. The paper used that of 2012."},
			{ID: "figure-5", Chart: SlopeChart(japan), Caption: "Figure 5. Each cohort's slope r, with the published σ²."},
			{ID: "figure-6", Chart: RateChart(men), Caption: "Figure 6. Forecast death rates of men." + bands},
			{ID: "figure-7", Chart: RateChart(women), Caption: "Figure 7. Forecast death rates of women." + bands},
			{ID: "figure-8", Chart: ForecastChart(men, un), Caption: "Figure 8. Male centenarians." + noGovernment},
			{ID: "figure-9", Chart: ForecastChart(women, un), Caption: "Figure 9. Female centenarians." + noGovernment},
			{ID: "figure-10", Chart: ScenarioChart(japan),
				Caption: "Figure 10. The mean forecast, and rates fixed at those of 2013."},
			{ID: "figure-11", Chart: AgeChart(japan), Caption: "Figure 11. The ages of centenarians, from the mean forecast."},
			{ID: "figure-12", Chart: LifeSpanChart(japan), Caption: "Figure 12. Life span in 2050: the youngest age from 100 " +
				"at which a path has fewer than one person."},
			{ID: "hindsight", Chart: ScoreChart(score),
				Caption: "Extension. Our reconstruction against the counts made since." + bands},
			{ID: "misfit", Chart: MisfitChart(japan), Caption: "Extension. Where the central forecast's death rates went wrong."},
			{ID: "refit", Chart: RefitChart(japan, latest), Caption: "Extension. The same method on the latest data." + bands},
		},
		Tables: []paper.Table{
			{ID: "frailty", Frame: japan.Frailty(), Caption: "Our estimates from the cohorts aged 80 in 1950-1980: σ² with " +
				"P = 1, and P when it is free. The forecast uses the published σ²."},
			{ID: "sensitivity", Frame: japan.Sensitivity(), Caption: "Centenarians in 2050 under other readings of the " +
				"paper: without shocks (central) and as the mean of the paths. error is the central path's in the last year counted."},
			{ID: "score", Frame: score, Caption: "The mean forecast against later counts, with its error in per cent."},
			{ID: "error-sources", Frame: japan.ErrorSources(), Caption: "The error in the last year counted, as observed rates " +
				"replace forecast ones from the youngest ages up."},
			{ID: "latest", Frame: latest.Centenarians().Where("year", 2030, 2040, Horizon),
				Caption: "Centenarians when the method is refitted to the latest data."},
			{ID: "slopes", Frame: slopeTable(japan), FileOnly: true,
				Caption: "Each cohort's r with the published σ². The cohort is named by the year in which it is 80."},
		},
	}, nil
}

func slopeTable(studies Studies) frame.Frame {
	return studies.slopes().Select("sex", "year", "r").Rename("cohort", "year")
}
