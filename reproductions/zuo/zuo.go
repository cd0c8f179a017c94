// Package zuo reproduces Zuo, Jiang, Guo, Feldman and Tuljapurkar (2018), who find that old-age
// deaths move to higher ages as a front of nearly constant shape.
package zuo

import (
	"cmp"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// The paper's settings.
const (
	BaseAge   = 65
	FirstYear = 1960
	LastYear  = 2010
)

// Countries are the paper's twenty. Its main text does not name them; these are the ones that its
// rules select.
func Countries() []string {
	return []string{"AUS", "AUT", "BEL", "CAN", "CHE", "DEUTW", "DNK", "ESP", "FIN", "FRATNP",
		"GBR_NP", "IRL", "ITA", "JPN", "NLD", "NOR", "NZL_NP", "PRT", "SWE", "USA"}
}

// Paper is the reproduction.
var Paper = paper.Paper{
	ID:    "zuo",
	Title: "The advancing front (Zuo et al. 2018)",
	Citation: "Zuo W, Jiang S, Guo Z, Feldman MW, Tuljapurkar S (2018). Advancing front of old-age human survival. " +
		"Proceedings of the National Academy of Sciences. doi:10.1073/pnas.1812337115",
	Summary: "As lives lengthen, do old-age deaths bunch up against a limit, spread out, or just move? Aq is the age by " +
		"which q% of those alive at 65 have died in a year's life table. We follow these percentiles through the HMD's " +
		"published tables for 20 countries, 1960-2010, then on through the pandemic and along cohorts in tables of our own. " +
		"Last, we ask whether the paper's tests would notice a limit to life.",
	Run: run,
}

func run(settings paper.Settings) (*paper.Result, error) {
	all, err := Published(BaseAge, FirstYear, LastYear, Countries()...)
	counts := load(Countries())
	raw, rawErr := fromCounts(counts, BaseAge, rawTables(FirstYear, LastYear))
	latest, latestErr := fromCounts(counts, BaseAge, latestTables(FirstYear))
	cohorts, cohortErr := fromCounts(counts, BaseAge, cohortTables(FirstYear))
	if err := cmp.Or(err, rawErr, latestErr, cohortErr); err != nil {
		return nil, err
	}
	sampling, samplingErr := irishSampling(*counts, settings.Seed)
	walls, wallErr := newWallStudy(latest, raw)
	if err := cmp.Or(samplingErr, wallErr); err != nil {
		return nil, err
	}
	claims, err := claimsOn(all, raw)
	if err != nil {
		return nil, err
	}
	usa, japan := all.In("USA"), all.In("JPN")
	return &paper.Result{
		Claims:     claims,
		Conclusion: conclude(all, claims, walls),
		Figures: append(replicas([]paper.Figure{
			{ID: "figure-1a", Chart: Deaths(usa, 2000), Caption: "Figure 1A. US deaths past 65 at the rates of 2000. " +
				"The bars beneath run from each percentile's age in 1960 to that in 2010, with a dot at 2000."},
			{ID: "figure-1b", Chart: Advance(usa, 2000), Caption: "Figure 1B. The US percentiles, with dots at 2000."},
			{ID: "figure-1cd", Chart: Distances(all.In("JPN", "USA", "SWE")),
				Caption: "Figures 1C and 1D. The distance from 65 to A25, and between the higher percentiles."},
			{ID: "figure-2ab", Chart: Speeds(japan, raw.In("JPN")), Caption: "Figures 2A and 2B. Long-term speeds in Japan. " +
				"The band is ±1.96 standard deviations of the annual speeds. Above A90 the rates are not smoothed. " +
				"The bars are the ages that each percentile passed through, which is our reading of the paper's lower panels."},
			{ID: "figure-2cd", Chart: Together(japan),
				Caption: "Figures 2C and 2D. A point for each year. On the line, two percentiles move alike."},
			{ID: "figure-2ef", Chart: Wave(japan),
				Caption: "Figures 2E and 2F. Deaths past 65 by decade, solid from A25 to A90. The bars show that span."},
			{ID: "figure-3", Chart: Drivers(all, surface.Female),
				Caption: "Figure 3. Long-term speeds of women in 20 countries, with 95% intervals."},
			{ID: "figure-4", Chart: Spread(japan), Caption: "Figure 4. Spread past 65 (s65) and past an age that moves with e65 (sy)."},
			{ID: "all-speeds", Chart: Speeds(all, raw), Caption: "Figures 2A and 2B for every country."},
			{ID: "all-changes", Chart: Together(all), Caption: "Figures 2C and 2D for every country."},
			{ID: "all-slopes", Chart: Widening(all), Caption: "Trends of the front's width with 95% intervals, for both kinds of line. " +
				"The paper has no allowance for autocorrelation; ours is Newey and West's, over ten years."},
			{ID: "all-fronts-female", Chart: Wave(all.Of(surface.Female)), Caption: "Figure 2E for every country."},
			{ID: "all-fronts-male", Chart: Wave(all.Of(surface.Male)), Caption: "Figure 2F for every country."},
			{ID: "figure-3-male", Chart: Drivers(all, surface.Male), Caption: "Figure 3 for men."},
			{ID: "all-spreads", Chart: Spread(all), Caption: "Figure 4 for every country."},
		}), []paper.Figure{
			{ID: "gompertz", Chart: Gompertz(0.08, 0.10, 0.12, 0.14), Caption: "The paper's Gompertz formula, with no data."},
			{ID: "pace", Chart: PaceChart(latest),
				Caption: "Extension. The front's speed before and after 2010, in tables built from deaths and exposures."},
			{ID: "pandemic", Chart: SetbackChart(latest), Caption: "Extension. A25 and A90 against their own 2010-2019 lines."},
			{ID: "cohorts", Chart: ShapeChart(all, cohorts), Caption: "Extension. The widening of the front in the periods 1960-2010, " +
				"and in the cohorts from 1895 that have been observed to 99."},
			{ID: "sampling", Chart: chart.Fan(sampling).Facet("percentile").FreeY().Title("Irish men: sampling error of the percentiles"),
				Caption: "Extension. 80% and 95% sampling intervals in a small population."},
			{ID: "walls", Chart: walls.chart(), Caption: "Extension. Invented worlds in which death rates never fall from some age on, " +
				"each with the e65 that was observed, beside the data. Lines are least-squares trends of 1960-2010, as means over 40 " +
				"populations. With no wall, all rates fall in proportion. The data's intervals are 95%, from the scatter between countries; " +
				"the verdicts compare each population with its own invented worlds, which is more precise."},
		}...),
		Tables: []paper.Table{
			{ID: "offset", Frame: Offset(usa, 2000), Caption: "US percentiles in 2000: exact (age), and with each age's " +
				"cumulative deaths placed at its middle (shifted), as the paper seems to have done."},
			{ID: "slope-counts", Frame: SlopeCounts(all),
				Caption: "Of 20 countries, those whose front narrows, and those with a significant trend, " +
					"taking the years as independent or allowing for ten years' autocorrelation (significant_nw)."},
			{ID: "correlations", Frame: Correlations(all),
				Caption: "Correlation across countries of each distance's speed with that of e65."},
			{ID: "mean-pace", Frame: Pace(latest).Summarise("speed", frame.Mean, "sex", "period"),
				Caption: "The front's speed in years a year, as a mean over countries."},
			{ID: "mean-setback", Frame: SetbackTable(latest),
				Caption: "Years by which each percentile lay off its 2010-2019 line, as a mean over the countries with data."},
			{ID: "wall-tests", Frame: walls.tests,
				Caption: "The populations, of 40, that pass the paper's tests in invented worlds with a wall, " +
					"and in the data. The last column is the lowest correlation of neighbouring percentiles' annual changes."},
			{ID: "wall-verdicts", Frame: walls.verdicts,
				Caption: "For each wall: the lowest percentile from A90 up that advanced faster than it allows " +
					"(excluded_by), and the lowest that it would hold visibly behind A25 in one population's data (revealed_by). " +
					"Each is missing if there is none up to the 99.9th."},
			{ID: "wall-trends", Frame: walls.trends, FileOnly: true, Caption: "The comparisons behind those verdicts."},
			{ID: "percentiles", Frame: all.Frame(), FileOnly: true, Caption: "A25, A50, A75 and A90 for every country, sex and year."},
		},
	}, nil
}

// replicas marks figures as the paper's own.
func replicas(figures []paper.Figure) []paper.Figure {
	for i := range figures {
		figures[i].Replica = true
	}
	return figures
}

func irishSampling(counts many.Set[*surface.Surface], seed uint64) (frame.Frame, error) {
	men, err := counts.Get("IRL", surface.Male)
	if err != nil {
		return frame.Frame{}, err
	}
	return Sampling(men.Since(2000), BaseAge, &lifetable.ResampleOptions{Seed: seed}, 25, 90, 99)
}
