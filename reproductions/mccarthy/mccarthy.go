// Package mccarthy reproduces McCarthy and Wang (2023), who find that the cohorts born in 1900-1950
// are postponing old-age mortality, where earlier ones only compressed it.
package mccarthy

import (
	"cmp"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/reproductions/paper"
)

// The paper's settings.
const (
	Plateau = 2.0 / 3 // the highest hazard, per year
	Record  = 122.45  // Jeanne Calment's age
	Written = 2021    // the year by which its figures mark lives as unfinished
)

const (
	earlier, later = 1900, 1950 // the cohorts that the paper's headline figures compare
	surveyDraws    = 1000       // for results on all 38 populations; Sweden and the USA take 4,000
	backtestDraws  = 500        // for the backtests of all populations, whose errors average out
	allAges        = 51         // from 50 to 100
)

var swedishOrigins = []int{1900, 1950}

// Paper is the reproduction.
var Paper = paper.Paper{
	ID:    "mccarthy",
	Title: "Compression and postponement in cohorts (McCarthy and Wang 2023)",
	Citation: "McCarthy D, Wang P-L (2023). Mortality postponement and compression at older ages in human cohorts. " +
		"PLoS ONE 18(3): e0281752. doi:10.1371/journal.pone.0281752",
	Summary: "Are longer lives squeezed against a limit, or is the limit moving? We fit a Gompertz line to ages 50-100 of every " +
		"birth cohort in 19 countries, with a prior that carries the lines into cohorts still alive, and follow the age at " +
		"which each line reaches a hazard of 2/3: the Gompertzian maximum age (GMA). The model is the authors' own, and we " +
		"check our results against both their text and the estimates that they saved.",
	Run: run,
}

func run(settings paper.Settings) (*paper.Result, error) {
	all, err := Load(Countries()...)
	if err != nil {
		return nil, err
	}
	s, err := newStudy(all, settings.Seed, 1800)
	if err != nil {
		return nil, err
	}
	claims, main := s.claims()
	result := &paper.Result{Claims: claims}
	survey := cohort.Options{Seed: settings.Seed, Draws: surveyDraws}
	tests := Backtests(all, []int{1950, 1980, 2000, 2010}, cohort.Options{Seed: settings.Seed, Draws: backtestDraws})
	result.Conclusion = s.conclude(main, tests)
	s.addPaper(result)
	return result, cmp.Or(s.err, s.addSupplement(result, all, survey), s.addExtensions(result, all, tests, survey))
}
