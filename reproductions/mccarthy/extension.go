package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

const firstCovidYear, lastCovidYear = 2020, 2022

// Pandemic fits the populations that have data for 2020 or later three times: to 2019, to their latest
// year, and to that year with 2020-2022 left out. The last two differ by the pandemic's years alone.
func Pandemic(d Data, opts cohort.Options) (Variants, error) {
	d = slices.DeleteFunc(slices.Clone(d), func(s *surface.Surface) bool { return s.LastYear() < firstCovidYear })
	if len(d) == 0 {
		return nil, fmt.Errorf("mccarthy: no population has data for %d or later; add a country that does", firstCovidYear)
	}
	before, errBefore := d.Until(firstCovidYear - 1).Fit(opts)
	without, errWithout := Data(many.Each(d.set(), withoutPandemic).Values()).Fit(opts)
	latest, errLatest := d.Fit(opts)
	return Variants{{"to 2019", before}, {"latest, without 2020-22", without}, {"latest", latest}},
		cmp.Or(errBefore, errWithout, errLatest)
}

func withoutPandemic(s *surface.Surface) *surface.Surface {
	return s.WithDeaths(func(age, year int) float64 {
		if year >= firstCovidYear && year <= lastCovidYear {
			return math.NaN()
		}
		return s.Deaths(age, year)
	})
}

// Postponement has, for each variant and population at the mode, the last year of data, the postponement
// between the cohorts of 1910 and 1950, and the GMA of 1950.
func Postponement(vs Variants) frame.Frame {
	return many.Frame(vs.set(), func(m *cohort.Model) frame.Frame {
		b, mode := frame.NewBuilder("last_year", "postponement", "gma"), m.Mode()
		b.Add(m.LastYear, gained(mode, 1910, later).postponement.Value, at(mode.GMA(), later))
		return b.Frame()
	}).Labelled("postponement", "Postponement, cohorts 1910-1950 (years of e50)")
}

// PostponementChart draws [Postponement].
func PostponementChart(postponement frame.Frame) *chart.Chart {
	return chart.Points(postponement, "postponement", "country").By("variant").DashBy("variant").Facet("sex").
		Title("What the pandemic does to the projected postponement")
}

// Backtests stacks [cohort.Backtest] for every population, at those of the origins that its series allows.
// A population that still cannot be tested is left out with a warning.
func Backtests(d Data, origins []int, opts cohort.Options) frame.Frame {
	usable := func(s *surface.Surface) []int {
		return slices.DeleteFunc(slices.Clone(origins), func(year int) bool { return !testable(s.FirstYear(), s.LastYear(), year, opts) })
	}
	d = slices.DeleteFunc(slices.Clone(d), func(s *surface.Surface) bool { return len(usable(s)) == 0 })
	if len(d) == 0 {
		return frame.Failed(fmt.Errorf("mccarthy: no series follows ten cohorts far enough for a prior by one of the origins %v, "+
			"and goes on after it; choose others", origins))
	}
	return many.Frame(d.set().SkipFailures(), func(s *surface.Surface) frame.Frame {
		tests, err := cohort.Backtest(s, usable(s), &opts)
		if err != nil {
			return frame.Failed(err)
		}
		return tests
	})
}

// Coverage sums up [Backtests] in groups: the number of cohorts judged, the share whose 95% interval
// covered the later estimate of the GMA, and the median error in years.
func Coverage(tests frame.Frame, by ...string) frame.Frame {
	return tests.By(by...).
		Summarise(frame.Count("cohorts"), frame.Stat("covered", "covered", frame.Mean), frame.Stat("error", "error", frame.Median)).
		Sort(by...).Labelled("covered", "Share of 95% intervals that covered")
}

// CoverageChart draws the [Coverage] of each population at each origin.
func CoverageChart(tests frame.Frame) *chart.Chart {
	shares := Coverage(tests, "country", "sex", "origin").Sort("origin")
	return chart.VLine(0.95).Dashed().Named("the stated 95%").
		Add(chart.Points(shares, "covered", "country").By("sex").DashBy("sex")).Facet("origin").Columns(4).Size(0, 5).
		Title("Did the intervals for the GMA cover what later data showed?")
}

// Tails gives the fits an abrupt and a gamma-Gompertz approach to one plateau.
func Tails(fs Fits, plateau float64) (Variants, error) {
	abrupt, errAbrupt := fs.WithTail(plateau, cohort.Abrupt)
	gradual, errGradual := fs.WithTail(plateau, cohort.GammaGompertz)
	return Variants{{"abrupt plateau", abrupt}, {"gamma-Gompertz tail", gradual}}, cmp.Or(errAbrupt, errGradual)
}

// Mixing draws the effective number of a sampler's draws, cohort by cohort, against the number kept.
func Mixing(chains *cohort.Chains) *chart.Chart {
	exact := len(chains.Delta().Values[0])
	return chart.Lines(chains.Diagnostics(), "cohort", "ess").Add(chart.HLine(float64(exact)).Dashed().Named("draws kept")).
		LogY().Title(fmt.Sprintf("%s: effective draws of our cohort-by-cohort sampler", named(chains.Identity)))
}
