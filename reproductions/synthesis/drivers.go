package synthesis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/pearce"
)

// A Scenario is the three assumptions that decide when the record falls, in the simplest model that has
// them all: the UN's median projection up to 110, and a known constant hazard beyond.
type Scenario struct {
	Plateau float64 // the hazard beyond 110, per year; 0 means Pearce and Raftery's 0.733
	Speedup float64 // every future gain in life expectancy is 1 + Speedup times the UN's
	Country string  // an HMD code; empty means Pearce and Raftery's 13 countries
}

// publishedPlateau is Pearce and Raftery's estimate of the hazard beyond 110.
const publishedPlateau = 0.733

// Answer is the scenario's forecast.
func (s Scenario) Answer() (Answer, error) {
	countries, _ := scope(s.Country, pearce.PopulationCountries())
	population, err := s.project(countries)
	if err != nil {
		return Answer{}, err
	}
	return s.answer(population, 1)
}

func (s Scenario) project(countries []string) (*pearce.Population, error) {
	return pearce.ProjectPopulation(&pearce.PopulationOptions{Countries: countries, Source: pearce.UNMedian, Speedup: s.Speedup,
		LastYear: lastYear, SplitCentenarians: true})
}

// answer takes the scenario's people from a projection at its pace, and multiplies their number.
func (s Scenario) answer(population *pearce.Population, factor float64) (a Answer, err error) {
	countries, name := scope(s.Country, pearce.PopulationCountries())
	plateau := cmp.Or(s.Plateau, publishedPlateau)
	a = Answer{Model: fmt.Sprintf("Plateau %.3g", plateau), Population: name,
		Assumptions: fmt.Sprintf("Gains in life expectancy are %.3g times the UN's median.", 1+s.Speedup)}
	arrivals, err := population.Reaching110(surface.Total, countries...)
	if err != nil {
		return a, err
	}
	f, err := record.FromArrivals(arrivals, 5, pearce.Plateau(plateau))
	if err != nil {
		return a, err
	}
	if f, err = f.Scaled(factor); err != nil {
		return a, err
	}
	holders, err := datasets.Titleholders()
	if err != nil {
		return a, err
	}
	if f, err = conditioned(f, holders, s.Country); err != nil {
		return a, err
	}
	return a.from(f)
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

// The settings of [Drivers] that change nothing.
const samePlateau, samePace, samePopulation = "0.733", "the UN's", "13 countries"

// Drivers changes one assumption of the default [Scenario] at a time. The plateaus 0.685 and 0.781 are the ends
// of Pearce and Raftery's 95% interval. Its columns are assumption, setting, median_year, year and probability.
func Drivers() frame.Frame {
	projections := map[float64]*pearce.Population{}
	for _, speedup := range []float64{0, 1, -1} {
		var err error
		if projections[speedup], err = (Scenario{Speedup: speedup}).project(pearce.PopulationCountries()); err != nil {
			return frame.Failed(err)
		}
	}
	projected, counted, sources, err := startingCounts(projections[0])
	if err != nil {
		return frame.Failed(err)
	}
	var frames []frame.Frame
	add := func(assumption, setting string, s Scenario, factor float64) {
		a, failure := s.answer(projections[s.Speedup], factor)
		err = cmp.Or(err, failure)
		frames = append(frames, Answers{a}.Frame().Drop("model", "population").Tag("median_year", a.medianYear()).
			Tag("setting", setting).Tag("assumption", assumption))
	}
	add("Plateau", "0.685", Scenario{Plateau: 0.685}, 1)
	add("Plateau", samePlateau, Scenario{}, 1)
	add("Plateau", "0.781", Scenario{Plateau: 0.781}, 1)
	add("Pace", "twice the UN's", Scenario{Speedup: 1}, 1)
	add("Pace", samePace, Scenario{}, 1)
	add("Pace", "no improvement", Scenario{Speedup: -1}, 1)
	add("Population", samePopulation, Scenario{}, 1)
	add("Population", fmt.Sprintf("the HMD's %.0f aged 110+, not %.0f", counted, projected), Scenario{}, max(counted, 1)/projected)
	for _, country := range []string{"JPN", "FRATNP", "SWE"} {
		add("Population", datasets.CountryName(country), Scenario{Country: country}, 1)
	}
	if err != nil {
		return frame.Failed(err)
	}
	return frame.Bind(frames...).Noted(meta.From(sources...))
}

// startingCounts are the supercentenarians of 2020 in the projection, and in the HMD then or in its last year before.
func startingCounts(p *pearce.Population) (projected, counted float64, sources []meta.Source, err error) {
	aged, err := p.Aged110(surface.Total)
	if err != nil {
		return 0, 0, nil, err
	}
	populations, err := datasets.HMDEach(datasets.HMDPopulation, pearce.PopulationCountries()...)
	for _, people := range populations.Values() {
		counted += people.AtLeast(110, min(people.Grid().LastYear, datasets.WPPBaseYear))
	}
	return frame.Mean(aged.At(datasets.WPPBaseYear)), counted, populations.Notes().Sources, err
}

// DriversChart draws [Drivers], a panel for each assumption, with the default scenario in grey in each.
func DriversChart(drivers frame.Frame) *chart.Chart {
	groups, err := drivers.Groups("assumption")
	if err != nil {
		return chart.Failed(err)
	}
	var panels []*chart.Chart
	titles := map[string]string{"Plateau": "Yearly hazard beyond 110", "Pace": "Pace of improvement"}
	for _, g := range groups {
		names, _ := g.Strings("assumption") // the column that made the groups
		same := func(r frame.Row) bool {
			return slices.Contains([]string{samePlateau, samePace, samePopulation}, r.Text("setting"))
		}
		changed := g.Keep(func(r frame.Row) bool { return !same(r) })
		settings, _ := changed.Strings("setting") // the chart reports a missing column
		panel := chart.Lines(changed, "year", "probability").By("setting").Colours(slices.Compact(settings)...).
			Add(chart.Lines(g.Keep(same), "year", "probability").Grey().Dashed().Named("unchanged"))
		panels = append(panels, probabilityAxes(panel).Title(cmp.Or(titles[names[0]], names[0])))
	}
	return chart.Grid(3, panels...).Size(11, 4.5).Title("What drives the answer?")
}
