// Package matsukura reproduces Matsukura's forecast of Japan's centenarians: Lee-Carter to age 80,
// a gamma-frailty model above it, and a projection to 2050. [Forecast] applies it to any population.
//
// The paper takes its frailty estimates from manuscripts that are not published, so how σ² and r are
// fitted, the jump-off and the projection's details are our reconstruction.
package matsukura

import (
	"cmp"
	"fmt"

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

// youngestShown is the youngest age in the figures. Those who are younger in 2013 are not 100 by 2050.
const youngestShown = 60

func run(settings paper.Settings) (*paper.Result, error) {
	opts := Options{Seed: settings.Seed, FirstAge: youngestShown}
	japan, err := Load("JPN", Origin, Horizon, &opts)
	if err != nil {
		return nil, err
	}
	latest, latestErr := Load("JPN", japan[0].Mortality.LastYear(), Horizon, &opts)
	claims, claimErr := japan.Claims()
	if err := cmp.Or(latestErr, claimErr); err != nil {
		return nil, err
	}
	women, men := japan[0], japan[1]
	history, un, score := japan.History(), UN("JPN"), japan.Score()
	sensitivity := japan.Sensitivity()
	conclusion, err := conclude(japan.Centenarians(), score, sensitivity)
	if err != nil {
		return nil, err
	}
	const noGovernment = " We lack the government's projection, which the paper also draws."
	return &paper.Result{
		Claims:     claims,
		Conclusion: conclusion,
		Figures: []paper.Figure{
			{ID: "figure-1", Replica: true, Chart: CountChart(history), Caption: "Figure 1. Centenarians on 1 January."},
			{ID: "figure-2", Replica: true, Chart: ProportionChart(history), Caption: "Figure 2. Centenarians in proportion to the population."},
			{ID: "figure-3", Replica: true, Chart: GrowthChart(history), Caption: "Figure 3. Yearly growth of the centenarians and of everyone."},
			{ID: "figure-4", Replica: true, Chart: WorldShareChart(WorldShare("JPN")).Title("Japan's share of the world's centenarians"),
				Caption: "Figure 4. Japan's share of the world's centenarians, as the UN counts and projects them."},
			{ID: "figure-5", Replica: true, Chart: SlopeChart(japan), Caption: "Figure 5. Each cohort's slope r, with the published σ²."},
			{ID: "figure-6", Replica: true, Chart: RateChart(men), Caption: "Figure 6. Forecast death rates of men."},
			{ID: "figure-7", Replica: true, Chart: RateChart(women), Caption: "Figure 7. Forecast death rates of women."},
			{ID: "figure-8", Replica: true, Chart: ForecastChart(men, un), Caption: "Figure 8. Male centenarians." + noGovernment},
			{ID: "figure-9", Replica: true, Chart: ForecastChart(women, un), Caption: "Figure 9. Female centenarians." + noGovernment},
			{ID: "figure-10", Replica: true, Chart: ScenarioChart(japan),
				Caption: "Figure 10. The mean forecast, and rates fixed at those of 2013."},
			{ID: "figure-11", Replica: true, Chart: AgeChart(japan), Caption: "Figure 11. The ages of centenarians, from the mean forecast."},
			{ID: "figure-12", Replica: true, Chart: LifeSpanChart(japan).Title("Life span in 2050"),
				Caption: "Figure 12. Life span in 2050: the youngest age from 100 at which a path has fewer than one person."},
			{ID: "hindsight", Chart: ScoreChart(score),
				Caption: "Extension. Our reconstruction against the counts made since."},
			{ID: "misfit", Chart: MisfitChart(japan), Caption: "Extension. Where the central forecast's death rates went wrong."},
			{ID: "refit", Chart: RefitChart(japan, latest), Caption: "Extension. The same method on the latest data."},
			{ID: "readings", Chart: readingsChart(sensitivity), Caption: "Extension. The forecast for 2050 under other readings " +
				"of the paper. Simulating r from the cohort of 1981 brings the life spans to the paper's, but by itself raises the counts."},
		},
		Tables: []paper.Table{
			{ID: "frailty", Frame: japan.Frailty(), Caption: "Our estimates from the cohorts aged 80 in 1950-1980: σ² with " +
				"P = 1, and P when it is free. The forecast uses the published σ²."},
			{ID: "sensitivity", Frame: sensitivity, Caption: "Centenarians in 2050 under other readings of the " +
				"paper: without shocks (central) and as the mean of the paths. error is the central path's in the last year counted. " +
				"mean_span is the mean life span, and the shares, in per cent, are of centenarians aged 105 and 110 or over."},
			{ID: "frailty-windows", Frame: japan.each((*Study).frailtyWindows), Caption: "σ² with P = 1 and with P free, as " +
				"later cohorts join the pool. They are named by the year in which they are 80."},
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

// mainClaims are those on which the paper's conclusion rests.
var mainClaims = []string{"mean-2050-female", "mean-2050-male", "older-female", "older-male", "mean-span-female", "mean-span-male"}

func conclude(forecast, score, sensitivity frame.Frame) (paper.Conclusion, error) {
	var err error
	column := func(f frame.Frame, name string) []float64 {
		values, failure := f.Floats(name)
		err = cmp.Or(err, failure)
		return values
	}
	latest := score.By("sex").Highest("year")
	means, misses, years := column(forecast.Where("year", Horizon), "mean"), column(latest, "error"), column(latest, "year")
	spans := column(sensitivity.Where("reading", ourReading), "mean_span")
	otherSpans := column(sensitivity.Where("reading", earlyWalk(Origin)), "mean_span")
	if err != nil {
		return paper.Conclusion{}, err
	}
	return paper.Conclusion{
		Stated: "Japan will have about 1.39 million centenarians in 2050, and they will be much older than today's, " +
			"with a life span near 127 for women and 121 for men.",
		Claims: mainClaims,
		Found: fmt.Sprintf("Our reconstruction gives %.2f million, and life spans of %.1f and %.1f; under the paper's other "+
			"account of where its simulation starts, the life spans are %.1f and %.1f.",
			frame.Sum(means)/1e6, spans[0], spans[1], otherSpans[0], otherSpans[1]),
		Added: fmt.Sprintf("By %.0f our reconstruction was off the counts by %+.0f%% for women and %+.0f%% for men, and its 95%% "+
			"band had held %d of the %d counts made since.",
			years[0], misses[0], misses[1], score.Where("covered", "true").Nrow(), score.Nrow()),
		Figure: "hindsight",
	}, nil
}

func slopeTable(studies Studies) frame.Frame {
	return studies.slopes().Select("sex", "year", "r").Rename("cohort", "year")
}
