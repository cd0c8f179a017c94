package matsukura

import (
	"maps"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/frame"
)

// UN is a country's centenarians in the UN's World Population Prospects 2019, on 1 July of every fifth
// year: the columns country, sex, year and population.
func UN(country string) frame.Frame {
	population, err := datasets.WPPPopulation(country)
	if err != nil {
		return frame.Failed(err)
	}
	return population.Where("age", 100).Drop("age", "age_width")
}

// WorldShare is a country's part of the world's centenarians by [UN], in per cent: the columns year,
// population, world and share.
func WorldShare(country string) frame.Frame {
	own, world := UN(country), UN("World")
	if own.Notes.Simulated() {
		var countries []frame.Frame
		for _, code := range slices.Sorted(maps.Keys(wpp.Codes())) {
			if f := UN(code); f.Err == nil { // the stand-in has only some
				countries = append(countries, f)
			}
		}
		world = frame.Bind(countries...)
		world.Notes = world.Notes.Warn("the stand-in has no world total, so this is a share of its %d countries", len(countries))
	}
	return bothSexes(own).Join(bothSexes(world).Rename("world", "population"), "year").
		Derive("share", func(r frame.Row) float64 { return 100 * r.Float("population") / r.Float("world") }).
		Labelled("share", "Share of the world's centenarians (%)")
}

func bothSexes(un frame.Frame) frame.Frame { return un.Summarise("population", frame.Sum, "year") }
