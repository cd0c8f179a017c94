package matsukura

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// lastCounted is the last forecast year whose population is known and whose earlier rates are.
func (s *Study) lastCounted() (int, error) {
	year := min(s.Population.Grid().LastYear, s.Mortality.LastYear()+1, s.lastYear)
	if year < s.origin+2 {
		return 0, fmt.Errorf("matsukura: %v has no counts by which to judge a forecast from %d; choose an origin up to %d",
			s.Identity, s.origin, year-2)
	}
	return year, nil
}

func percentError(forecast, observed float64) float64 { return 100 * (forecast/observed - 1) }

// Score sets the forecast beside the centenarians counted since. Its columns are those of
// [Studies.Centenarians], observed, the mean's error in per cent, and whether the 95% band covered it.
func (ss Studies) Score() frame.Frame {
	return ss.each(func(s *Study) frame.Frame {
		last, err := s.lastCounted()
		paths, pathErr := s.centenarians()
		if err := cmp.Or(err, pathErr); err != nil {
			return frame.Failed(err)
		}
		b := frame.NewBuilder("year", "observed", "error", "covered")
		for year := s.origin + 2; year <= last; year++ {
			observed := s.Population.AtLeast(100, year)
			b.Add(year, observed, percentError(frame.Mean(paths.At(year)), observed), paths.Estimate(year).Covers(observed))
		}
		return summary(paths, nil).Join(b.Frame(), "year")
	})
}

// ErrorSources traces the central forecast's error in the last year counted. Row by row, observed
// death rates replace forecast ones up to a higher age; error is what is then left, in per cent, and
// removed is the part that this row's ages took away. What the last row leaves is migration, census
// corrections and the projection's own approximation.
func (ss Studies) ErrorSources() frame.Frame {
	return ss.each(func(s *Study) frame.Frame {
		year, err := s.lastCounted()
		if err != nil {
			return frame.Failed(err)
		}
		b, before := frame.NewBuilder("year", "observed_rates", "error", "removed"), math.NaN()
		for _, step := range []struct {
			name    string
			lastAge int
		}{{"none", -1}, {"to 80 (Lee-Carter)", splice}, {"to 94", 94}, {"to 99", 99}, {"all", math.MaxInt}} {
			counts, err := s.withObservedRates(step.lastAge, year)
			if err != nil {
				return frame.Failed(err)
			}
			left := percentError(counts.At(year)[0], s.Population.AtLeast(100, year))
			b.Add(year, step.name, left, before-left)
			before = left
		}
		return s.Tag(b.Frame()).Noted(s.Central.Notes)
	})
}

// withObservedRates projects to a year with observed rates up to an age, and the central forecast's
// wherever there are none.
func (s *Study) withObservedRates(lastAge, lastYear int) (*infer.Paths, error) {
	central := s.Central.Rates.Path(0).Until(lastYear)
	g := central.Grid()
	var rates []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			rate := s.Mortality.Rate(age, year)
			if age > lastAge || math.IsNaN(rate) {
				rate = central.Rate(age, year)
			}
			rates = append(rates, rate)
		}
	}
	mixed, err := surface.FromRates(s.Identity, g, rates)
	if err != nil {
		return nil, err
	}
	return centenariansUnder(s.Start, mixed)
}

// misfit is the error of the central forecast's rates at ages 70-105, in per cent, in the years observed since.
func (s *Study) misfit() frame.Frame {
	if _, err := s.lastCounted(); err != nil {
		return frame.Failed(err)
	}
	central, b := s.Central.Rates.Path(0), frame.NewBuilder("year", "age", "error")
	for year := s.origin + 1; year <= min(s.Mortality.LastYear(), s.lastYear); year++ {
		for age := 70; age <= 105; age++ {
			if observed := s.Mortality.Rate(age, year); observed > 0 {
				b.Add(year, age, percentError(central.Rate(age, year), observed))
			}
		}
	}
	return s.Tag(b.Frame()).Noted(s.Central.Notes).Labelled("error", "Error of the rate (%)")
}
