package matsukura

import (
	"errors"
	"maps"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/reproductions/paper"
)

const laterUN = "the UN's 2019 revision stands in for the paper's, that of 2012; run 'lexis data fetch wpp2012'"

// revision is the year of the UN's revision behind a table from [UN].
func revision(un frame.Frame) int {
	if slices.ContainsFunc(un.Notes.Sources, func(s meta.Source) bool { return s.Release == "2012" }) {
		return 2012
	}
	return 2019
}

// onUN names the table behind a claim, which is not checked on another revision than the paper's.
func onUN(c paper.Claim, un frame.Frame) paper.Claim {
	if revision(un) != 2012 {
		c = paper.Missing(c.ID, c.Text, c.Published, "Needs the UN's 2012 revision; run 'lexis data fetch wpp2012'")
	}
	return c.On(un.Notes)
}

// UN is a country's centenarians in the UN's World Population Prospects 2012, which the paper uses, on 1 July
// of every fifth year: the columns country, sex, year and population. If that revision cannot be had, they are
// from that of 2019, with a warning.
func UN(country string) frame.Frame {
	population, err := datasets.WPP2012Population(country)
	if errors.Is(err, datasets.ErrAbsent) {
		population, err = datasets.WPPPopulation(country)
		population.Notes = population.Notes.Warn(laterUN)
	}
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
