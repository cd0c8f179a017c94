package record

import (
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/surface"
)

// ObservedOldest is what [Forecast.Oldest] forecasts: the titleholder's age on each 1 January, in the columns year and age.
func ObservedOldest(holders oldest.Succession) frame.Frame {
	if err := holders.Check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("year", "age")
	for year := int(holders.Reigns[0].End) + 1; float64(year) <= holders.Reigns[len(holders.Reigns)-1].End; year++ {
		b.Add(year, holders.AgeAt(float64(year)))
	}
	return b.Frame().Noted(holders.Notes).Labelled("age", "Age of the oldest person (years)")
}

// ObservedCount is what [Forecast.Count] forecasts: the people aged 110 and over in all the populations together,
// in the columns year and population, for the years that all of them cover.
func ObservedCount(populations many.Set[*surface.Population]) frame.Frame {
	if err := populations.Err(); err != nil {
		return frame.Failed(err)
	}
	b, all := frame.NewBuilder("year", "population"), populations.Values()
	for year := all[0].Grid().FirstYear; year <= all[0].Grid().LastYear; year++ {
		total := 0.0
		for _, p := range all {
			total += p.AtLeast(firstAge, year)
		}
		if !math.IsNaN(total) {
			b.Add(year, total)
		}
	}
	return b.Frame().Noted(populations.Notes()).Labelled("population", "People aged 110 and over")
}
