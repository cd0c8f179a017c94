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

// A study is the paper's own analysis: what its claims and figures are measured on.
type study struct {
	data            Data     // cut at Table 1's end years
	options         options  // of the base case
	fits            Fits     // the base case
	priors, ranges  Variants // both start with the base case
	modes           frame.Frame
	summary         Summary
	recent          []gain      // of each population, from the cohort of 1910 to that of 1950
	usa             frame.Frame // its last survivors under the ranges
	swedish         Summary
	oldest          frame.Frame
	swedishObserved frame.Frame
	swedishTests    frame.Frame

	reader
}

// newStudy summarises the cohorts born from a year on, and all of Sweden's.
func newStudy(all Data, seed uint64, since int) (*study, error) {
	survey := cohort.Options{Draws: surveyDraws, Seed: seed}
	s := &study{data: all.AsPublished(), options: func(id surface.Identity) cohort.Options {
		if id.Country == "SWE" || id.Country == "USA" { // the paper prints figures of these alone
			return cohort.Options{Seed: seed}
		}
		return survey
	}}
	var err, errPriors, errRanges error
	if s.fits, err = s.data.fit(s.options); err != nil {
		return nil, err
	}
	s.priors, errPriors = otherPriors(s.fits, s.data, s.data, s.options)
	s.ranges, errRanges = otherRanges(s.fits, s.data, s.options, cohort.Abrupt)
	s.modes, s.oldest = s.fits.Frame(), Oldest(s.fits)
	if err := cmp.Or(errPriors, errRanges); err != nil {
		return nil, err
	}
	s.recent = make([]gain, len(s.fits))
	s.summary = s.fits.summarise(func(m *cohort.Model) *cohort.Sample {
		first := since
		if m.Country == "SWE" {
			first = m.FirstCohort
		}
		sample := m.SampleSince(first)
		s.recent[slices.Index(s.fits, m)] = gained(sample, 1910, later)
		return sample
	})
	s.swedish = Summary{only(s.summary.Ages, s.fits.In("SWE")), only(s.summary.Gains, s.fits.In("SWE"))}
	s.usa = s.lastSurvivors(s.ranges.In("USA"), 0, math.MaxInt)
	s.swedishObserved = ObservedGains(s.data.In("SWE"))
	s.swedishTests = Backtests(s.data.In("SWE"), swedishOrigins, survey)
	return s, nil
}

// only keeps the rows of some of the fits behind a table, and their sources alone.
func only(f frame.Frame, fs Fits) frame.Frame {
	set := fs.set()
	f = f.Join(set.Keys())
	f.Notes.Sources = set.Notes().Sources
	return f
}

// lastSurvivors is the function of that name for variants that start with the base case, which is already summarised.
func (s *study) lastSurvivors(vs Variants, first, last int) frame.Frame {
	base := only(s.summary.LastSurvivor(), vs[0].Fits).Drop("quantity").Between("cohort", float64(first), float64(last))
	return frame.Bind(base.Tag("variant", vs[0].Name), lastSurvivors(vs[1:], first, last))
}

func (s *study) swedes() (women, men *cohort.Model) {
	both := s.fits.In("SWE")
	return both[0], both[1]
}

// Claims measures every number and checkable statement of the paper, on its own years and settings.
func Claims(seed uint64) (paper.Claims, error) {
	all, err := Load(Countries()...)
	if err != nil {
		return nil, err
	}
	s, err := newStudy(all, seed, firstOnRecord) // the claims need no earlier intervals, but for Sweden
	if err != nil {
		return nil, err
	}
	claims, _ := s.claims()
	return claims, s.err
}

// claims also returns the paper's main results as numbers. It leaves any error in s.
func (s *study) claims() (paper.Claims, headline) {
	everywhere, sweden := s.fits.set().Notes(), s.fits.In("SWE").set().Notes()
	main, err := newHeadline(s.fits)
	s.err = cmp.Or(s.err, err)
	return slices.Concat(
		s.dataClaims().On(everywhere), s.goodnessClaims().On(everywhere), s.criteriaClaims().On(everywhere),
		s.swedishLineClaims().On(sweden), s.swedishGainClaims().On(sweden), s.swedishAgeClaims().On(sweden),
		main.claims().On(everywhere), s.countryClaims().On(everywhere), s.recordClaims().On(everywhere),
		s.plateauClaims(), s.robustnessClaims(),
	), main
}
