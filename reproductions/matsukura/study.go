package matsukura

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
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
	rates                  func() frame.Frame
}

// Studies are those of one country: women, then men.
type Studies []*Study

// Load forecasts an HMD population to lastYear from its data up to origin. Each sex has its own
// seed, derived from that of opts, so that their paths are independent.
func Load(country string, origin, lastYear int, opts *Options) (Studies, error) {
	var studies Studies
	for i, sex := range surface.Sexes() {
		mortality, err := datasets.HMD(country, sex)
		if err != nil {
			return nil, err
		}
		population, err := datasets.HMDPopulation(country, sex)
		if err != nil {
			return nil, err
		}
		o := *cmp.Or(opts, &Options{})
		o.Seed = 2*o.Seed + uint64(i)
		s, err := newStudy(mortality, population, origin, lastYear, o)
		if err != nil {
			return nil, err
		}
		studies = append(studies, s)
	}
	return studies, nil
}

func newStudy(mortality *surface.Surface, population *surface.Population, origin, lastYear int, o Options) (*Study, error) {
	outlook, err := Forecast(mortality.Until(origin), population, lastYear, &o)
	if err != nil {
		return nil, err
	}
	s := &Study{Outlook: outlook, Mortality: mortality, Population: population,
		origin: outlook.Observed.LastYear(), lastYear: lastYear, opts: o}
	s.centenarians = sync.OnceValues(func() (*infer.Paths, error) { return s.AtLeast(100) })
	s.lifeSpan = sync.OnceValues(s.LifeSpan)
	s.rates = sync.OnceValue(func() frame.Frame { return s.Rates.Rates(slices.Compact([]int{s.early(), lastYear})...) })
	o.NoNoise = true
	s.Central, err = Forecast(outlook.Observed, population, lastYear, &o)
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
	tables := make([]frame.Frame, len(ss))
	for i, s := range ss {
		tables[i] = table(s)
	}
	return frame.Bind(tables...)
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
		held, free, err := s.frailty()
		if err != nil {
			return frame.Failed(err)
		}
		return frame.Bind(held.Parameters().Where("parameter", "variance"), free.Parameters().Where("parameter", "power"))
	})
}

func (s *Study) frailty() (held, free *frailty.Model, err error) {
	held, err = FitFrailty(s.Observed, nil)
	free, freeErr := FitFrailty(s.Observed, &frailty.Options{FreePower: true})
	return held, free, cmp.Or(err, freeErr)
}
