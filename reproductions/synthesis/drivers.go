package synthesis

import (
	"cmp"
	"fmt"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/reproductions/pearce"
)

// A Scenario is the three assumptions that decide when the record falls, in the simplest model that has
// them all: the UN's median projection up to 110, and a known constant hazard beyond.
type Scenario struct {
	Plateau float64 // the hazard beyond 110, per year; 0 means Pearce and Raftery's 0.733
	Speedup float64 // every future gain in life expectancy is 1 + Speedup times the UN's
	Country string  // an HMD code; empty means Pearce and Raftery's 13 countries
}

// Answer is the scenario's forecast.
func (s Scenario) Answer() (Answer, error) {
	countries, name := scope(s.Country, pearce.PopulationCountries())
	plateau := cmp.Or(s.Plateau, 0.733)
	a, err := plateauAnswer(&pearce.PopulationOptions{Countries: countries, Source: pearce.UNMedian, Speedup: s.Speedup},
		pearce.Plateau(plateau), &pearce.ForecastOptions{ByLifeTable: true})
	a.Model, a.Population = fmt.Sprintf("Plateau %.3g", plateau), name
	a.Assumptions = fmt.Sprintf("Gains in life expectancy are %.3g times the UN's median.", 1+s.Speedup)
	return a, err
}

// Chart draws the scenario's forecast over that of the default scenario.
func (s Scenario) Chart() *chart.Chart {
	both, err := parallel.Map("", []Scenario{s, {}}, Scenario.Answer)
	if err != nil {
		return chart.Failed(err)
	}
	reference := chart.Lines(Answers(both[1:]), "year", "probability").Grey().Dashed().
		Named(fmt.Sprintf("%s: %s", both[1].Model, both[1].Population))
	return Answers(both[:1]).Chart().Add(reference)
}

// Drivers changes one assumption of the default [Scenario] at a time. Its columns are assumption, setting,
// median_year, year and probability.
func Drivers() frame.Frame {
	type change struct {
		assumption, setting string
		Scenario
	}
	changes := []change{
		{"Plateau", "0.5", Scenario{Plateau: 0.5}}, {"Plateau", "2/3", Scenario{Plateau: 2.0 / 3}},
		{"Plateau", "0.733", Scenario{}}, {"Plateau", "0.85", Scenario{Plateau: 0.85}}, {"Plateau", "1", Scenario{Plateau: 1}},
		{"Pace", "twice the UN's", Scenario{Speedup: 1}}, {"Pace", "the UN's", Scenario{}}, {"Pace", "no improvement", Scenario{Speedup: -1}},
		{"Population", "13 countries", Scenario{}}, {"Population", "JPN", Scenario{Country: "JPN"}},
		{"Population", "FRATNP", Scenario{Country: "FRATNP"}}, {"Population", "SWE", Scenario{Country: "SWE"}},
	}
	frames, err := parallel.Map("Scenarios", changes, func(c change) (frame.Frame, error) {
		a, err := c.Answer()
		return Answers{a}.Frame().Drop("model", "population").Tag("median_year", a.medianYear()).
			Tag("setting", c.setting).Tag("assumption", c.assumption), err
	})
	if err != nil {
		return frame.Failed(err)
	}
	return frame.Bind(frames...)
}

// DriversChart draws [Drivers], a panel for each assumption.
func DriversChart(drivers frame.Frame) *chart.Chart {
	groups, err := drivers.Groups("assumption")
	if err != nil {
		return chart.Failed(err)
	}
	var panels []*chart.Chart
	for _, g := range groups {
		names, _ := g.Strings("assumption") // the column that made the groups
		panels = append(panels, probabilityAxes(chart.Lines(g, "year", "probability").By("setting")).Title(names[0]))
	}
	return chart.Grid(3, panels...).Title("What drives the answer?")
}
