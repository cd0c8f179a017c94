package mccarthy

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

const firstCovidYear, lastCovidYear = 2020, 2022

// Pandemic fits the populations that have data for 2020 or later three times: to 2019, to their latest
// year, and to that year with 2020-2022 left out. The last two differ by the pandemic's years alone.
func Pandemic(d Data, opts cohort.Options) (Variants, error) {
	d = keep(d, func(s *surface.Surface) bool { return s.LastYear() >= firstCovidYear })
	if len(d) == 0 {
		return nil, fmt.Errorf("mccarthy: no population has data for %d or later; add a country that does", firstCovidYear)
	}
	before, errBefore := d.Until(firstCovidYear - 1).Fit(opts)
	without, errWithout := d.each(withoutPandemic).Fit(opts)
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
	return vs.stack(func(fs Fits) frame.Frame {
		return fs.rows([]string{"last_year", "postponement", "gma"}, func(m *cohort.Model, add func(...any)) {
			mode := m.Mode()
			_, _, postponement := gained(mode, 1910, later)
			add(m.LastYear, postponement, at(mode.GMA(), later))
		})
	}).Labelled("postponement", "Postponement, cohorts 1910-1950 (years of e50)")
}

// PostponementChart draws [Postponement].
func PostponementChart(postponement frame.Frame) *chart.Chart {
	return chart.Points(postponement, "postponement", "country").By("variant").DashBy("variant").Facet("sex").
		Title("What the pandemic does to the projected postponement")
}

// Backtests stacks [cohort.Backtest] for every population, at those of the origins that its series allows.
func Backtests(d Data, origins []int, opts cohort.Options) frame.Frame {
	usable := func(s *surface.Surface) []int {
		return keep(origins, func(year int) bool { return year >= s.FirstYear()+shortestSeries-1 && year < s.LastYear() })
	}
	d = keep(d, func(s *surface.Surface) bool { return len(usable(s)) > 0 })
	if len(d) == 0 {
		return frame.Failed(fmt.Errorf("mccarthy: no series has %d years up to one of the origins %v; choose later ones",
			shortestSeries, origins))
	}
	return stack(d, func(s *surface.Surface) frame.Frame {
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
	return tests.Summarise("covered", length, by...).Rename("cohorts", "covered").
		Join(tests.Summarise("covered", frame.Mean, by...), by...).Join(tests.Summarise("error", median, by...), by...).
		Sort(by...).Labelled("covered", "Share of 95% intervals that covered")
}

// CoverageChart draws the [Coverage] of each population at each origin.
func CoverageChart(tests frame.Frame) *chart.Chart {
	shares := Coverage(tests, "country", "sex", "origin").Sort("origin")
	return chart.VLine(0.95).Dashed().Add(chart.Points(shares, "covered", "country").By("origin").DashBy("origin")).
		Facet("sex").
		Title("Did the intervals for the GMA cover what later data showed?")
}

// Tails gives the fits an abrupt and a gamma-Gompertz approach to one plateau.
func Tails(fs Fits, plateau float64) (Variants, error) {
	abrupt, errAbrupt := fs.WithTail(plateau, cohort.Abrupt)
	gradual, errGradual := fs.WithTail(plateau, cohort.GammaGompertz)
	return Variants{{"abrupt plateau", abrupt}, {"gamma-Gompertz tail", gradual}}, cmp.Or(errAbrupt, errGradual)
}

// TailCoverage is the [RecordCoverage] of each variant, over all its populations.
func TailCoverage(vs Variants, oldest frame.Frame) frame.Frame {
	return RecordCoverage(lastSurvivors(vs, 1875, 1899), oldest, "variant")
}

// Mixing draws the effective number of a sampler's draws, cohort by cohort, against the number kept.
func Mixing(chains *cohort.Chains) *chart.Chart {
	exact := len(chains.Delta().Values[0])
	return chart.Lines(chains.Diagnostics(), "cohort", "ess").Add(chart.HLine(float64(exact)).Dashed().Named("draws kept")).
		LogY().Title(fmt.Sprintf("%v: Metropolis-Hastings mixes slowly in the youngest cohorts", chains.Identity))
}
