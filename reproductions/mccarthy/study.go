package mccarthy

import (
	"cmp"
	"slices"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/paper"
)

// A study is the paper's own analysis: what its claims and figures are measured on.
type study struct {
	data            Data // cut at Table 1's end years
	fits            Fits
	priors, ranges  Variants
	summary         Summary // of all the fits, from surveyDraws draws
	oldest          frame.Frame
	sweden, usa     Variants // under the ranges, with 4,000 draws
	swedishSummary  Summary
	swedishObserved frame.Frame
	swedishTests    frame.Frame

	reader
}

func newStudy(all Data, seed uint64, since int) (*study, error) {
	s := &study{data: all.AsPublished()}
	survey, full := cohort.Options{Draws: surveyDraws, Seed: seed}, cohort.Options{Seed: seed}
	var errs [4]error
	s.priors, errs[0] = Priors(s.data, s.data, survey)
	s.ranges, errs[1] = Ranges(s.data, survey)
	s.sweden, errs[2] = Ranges(s.data.In("SWE"), full)
	s.usa, errs[3] = Ranges(s.data.In("USA"), full)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	s.fits = s.priors[0].Fits
	s.oldest = Oldest(s.fits)
	s.summary, s.swedishSummary = s.fits.Summarise(since), s.sweden[0].Fits.Summarise(0)
	s.swedishObserved = ObservedGains(s.data.In("SWE"))
	s.swedishTests = Backtests(s.data.In("SWE"), swedishOrigins, survey)
	return s, nil
}

// Claims measures every number and checkable statement of the paper, on its own years and settings.
func Claims(seed uint64) (paper.Claims, error) {
	all, err := Load(Countries()...)
	if err != nil {
		return nil, err
	}
	s, err := newStudy(all, seed, 1870) // the claims need no earlier intervals, but for Sweden
	if err != nil {
		return nil, err
	}
	return s.claims()
}

func (s *study) claims() (paper.Claims, error) {
	everywhere, sweden := s.fits.notes(), s.sweden[0].Fits.notes()
	claims := slices.Concat(
		s.dataClaims().On(everywhere), s.goodnessClaims().On(everywhere), s.criteriaClaims().On(everywhere),
		s.swedishLineClaims().On(sweden), s.swedishGainClaims().On(sweden), s.swedishAgeClaims().On(sweden),
		s.countryClaims().On(everywhere), s.recordClaims(), s.robustnessClaims(),
	)
	return claims, s.err
}
