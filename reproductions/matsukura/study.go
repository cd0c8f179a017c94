package matsukura

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// A Study is the forecast for one sex, beside all its data, those after the origin included.
type Study struct {
	*Outlook
	Central    *Outlook // the forecast without shocks
	Mortality  *surface.Surface
	Population *surface.Population

	origin, lastYear int
	opts             Options

	// What takes a pass over the paths is computed once, when first needed.
	centenarians, lifeSpan func() (*infer.Paths, error)
	rates, finalAges       func() frame.Frame
	frailty                func() (frailtyFits, error)
}

// Studies are those of one country: women, then men.
type Studies []*Study

// Load forecasts an HMD population to lastYear from its data up to origin. Each sex has its own
// seed, derived from that of opts, so that their paths are independent.
func Load(country string, origin, lastYear int, opts *Options) (Studies, error) {
	mortality, errMortality := datasets.HMDAll(country)
	population, errPopulation := datasets.HMDEach(datasets.HMDPopulation, country)
	if err := cmp.Or(errMortality, errPopulation); err != nil {
		return nil, err
	}
	studies, err := many.Combine(mortality, population, func(m *surface.Surface, p *surface.Population) (*Study, error) {
		o := *cmp.Or(opts, &Options{})
		o.Seed = 2*o.Seed + uint64(slices.Index(surface.Sexes(), m.Sex))
		outlook, err := Forecast(m.Until(origin), p, lastYear, &o)
		if err != nil {
			return nil, err
		}
		return NewStudy(outlook, m, p, &o)
	})
	return studies.Values(), err
}

// NewStudy sets a forecast beside all its data, for the paper's figures and claims. It fits nothing, so they show
// whatever models the outlook holds: fill in its fields from your own steps, or take it from [Forecast]. The
// options are those from which [Studies.Sensitivity] departs, and may be nil.
func NewStudy(outlook *Outlook, mortality *surface.Surface, population *surface.Population, opts *Options) (*Study, error) {
	if outlook == nil || outlook.Projection == nil || outlook.Observed == nil || outlook.Start == nil || outlook.LeeCarter == nil ||
		outlook.Slopes == nil || outlook.Rates == nil || mortality == nil || population == nil {
		return nil, errors.New("matsukura: a study needs the death rates, the population and an outlook with every field set")
	}
	central := *outlook
	central.Rates = outlook.Rates.Central()
	s := &Study{Outlook: outlook, Mortality: mortality, Population: population, opts: *cmp.Or(opts, &Options{}),
		origin: outlook.Observed.LastYear(), lastYear: central.Rates.Path(0).LastYear()}
	s.centenarians = sync.OnceValues(func() (*infer.Paths, error) { return s.AtLeast(100) })
	s.lifeSpan = sync.OnceValues(s.LifeSpan)
	s.rates = sync.OnceValue(func() frame.Frame { return s.Rates.Rates(slices.Compact([]int{s.early(), s.lastYear})...) })
	s.finalAges = sync.OnceValue(func() frame.Frame { return s.ByAge(s.lastYear) })
	s.frailty = sync.OnceValues(func() (frailtyFits, error) { return fitBoth(s.Observed, s.Observed.FirstYear()+window) })
	var err error
	s.Central, err = central.project(s.opts)
	return s, err
}

// early is the year that the paper sets beside its last: 2015 for its origin.
func (s *Study) early() int { return min(s.origin+3, s.lastYear) }

// fixed is the centenarians if the central rates of the first forecast year never change.
func (s *Study) fixed() (*infer.Paths, error) {
	central := s.Central.Rates.Path(0)
	g := central.Grid()
	rates, err := surface.FromRates(s.Identity, g, slices.Repeat(central.Period(g.FirstYear).Mx, g.LastYear-g.FirstYear+1))
	if err != nil {
		return nil, err
	}
	return centenariansUnder(s.Start, rates)
}

func centenariansUnder(start *surface.Population, rates *surface.Surface) (*infer.Paths, error) {
	p, err := projection.New(start, rates, nil)
	if err != nil {
		return nil, err
	}
	return p.AtLeast(100)
}

func summary(paths *infer.Paths, err error) frame.Frame {
	if err != nil {
		return frame.Failed(err)
	}
	return paths.Frame().Labelled("mean", "Centenarians").Labelled("median", "Centenarians")
}

// each stacks a table of every study.
func (ss Studies) each(table func(*Study) frame.Frame) frame.Frame {
	return many.Frame(many.Of(ss...), table)
}

func (ss Studies) slopes() frame.Frame {
	return ss.each(func(s *Study) frame.Frame { return s.Slopes.Frame() })
}

// Centenarians summarises the forecast by sex and year, as [infer.Paths.Frame] does.
func (ss Studies) Centenarians() frame.Frame {
	return ss.each(func(s *Study) frame.Frame { return summary(s.centenarians()) })
}

// History is the counts from the first year fitted to the start of the forecast. Its columns are
// country, sex, year, centenarians, per_million, and the growth over the coming year, in per cent, of
// the centenarians (growth) and of everyone (total_growth).
func (ss Studies) History() frame.Frame {
	return ss.each(func(s *Study) frame.Frame {
		p, last := s.Population, min(s.origin+1, s.Population.Grid().LastYear)
		growth := func(age, year int) float64 {
			if year == last || p.AtLeast(age, year) == 0 {
				return math.NaN()
			}
			return 100 * (p.AtLeast(age, year+1)/p.AtLeast(age, year) - 1)
		}
		b := frame.NewBuilder("year", "centenarians", "per_million", "growth", "total_growth")
		for year := s.Observed.FirstYear(); year <= last; year++ {
			b.Add(year, p.AtLeast(100, year), 1e6*p.AtLeast(100, year)/p.AtLeast(0, year), growth(100, year), growth(0, year))
		}
		return p.Tag(b.Frame()).Noted(p.Notes)
	}).Labelled("centenarians", "Centenarians").Labelled("per_million", "Centenarians per million of their sex")
}

// Frailty is [FitFrailty]'s σ² with P = 1, and its P when that is free.
func (ss Studies) Frailty() frame.Frame {
	return ss.each(func(s *Study) frame.Frame {
		fits, err := s.frailty()
		if err != nil {
			return frame.Failed(err)
		}
		return frame.Bind(fits.held.Parameters().Where("parameter", "variance"), fits.free.Parameters().Where("parameter", "power"))
	})
}

// frailtyFits are the fits with P held at 1, and with P free.
type frailtyFits struct{ held, free *frailty.Model }

// fitBoth pools the cohorts that are 80 up to a year.
func fitBoth(observed *surface.Surface, lastYear int) (frailtyFits, error) {
	cohorts := pooled(observed, lastYear)
	held, errHeld := frailty.Fit(cohorts, nil)
	free, errFree := frailty.Fit(cohorts, &frailty.Options{FreePower: true})
	return frailtyFits{held, free}, cmp.Or(errHeld, errFree)
}

// frailtyWindows has σ² with P = 1 and with P free, as the last cohort pooled moves. The latest is seen to age 98.
func (s *Study) frailtyWindows() frame.Frame {
	first := s.Observed.FirstYear()
	fits, _ := many.Map(many.Over("last_cohort", first+20, first+window, s.origin-18), func(last int) (frailtyFits, error) {
		if last == first+window {
			return s.frailty()
		}
		return fitBoth(s.Observed, last)
	}) // an error stays in the set
	return s.Tag(many.Frame(fits, func(f frailtyFits) frame.Frame {
		held, free := f.held.Estimate("variance"), f.free.Estimate("variance")
		b := frame.NewBuilder("variance", "se", "variance_free", "se_free", "power")
		b.Add(held.Value, held.SE, free.Value, free.SE, f.free.Law.Power)
		return b.Frame().Noted(f.held.Notes)
	}))
}
