package synthesis

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/record"
)

// The years of an answer, and that in which the people whose numbers and hazard it gives are 110.
const firstYear, lastYear, benchmarkYear = 2025, 2100, 2050

// An Answer is one model's forecast of when someone outlives Jeanne Calment's 122.45 years.
type Answer struct {
	Notes       meta.Notes
	Model       string
	Population  string
	Assumptions string

	// Probability is that of the record having fallen by the end of each year from 2025 to 2100,
	// given the age of the oldest living person.
	Probability map[int]float64
	// Reaching110 is the number who reach 110 in 2050, and Hazard the constant yearly hazard that would
	// leave as many of them alive at 122.45 as the model does. Both are medians over the model's paths.
	Reaching110, Hazard float64
}

// from fills in a from a conditioned forecast.
func (a Answer) from(f *record.Forecast) (Answer, error) {
	fall, err := f.Falls(record.Age)
	if err != nil {
		return a, err
	}
	a.Notes, a.Probability = meta.From(f.Notes.Sources...), map[int]float64{}
	for year := firstYear; year <= lastYear; year++ {
		if a.Probability[year] = 0; year >= fall.Years[0] {
			a.Probability[year] = fall.By(year).Value
		}
	}
	a.Reaching110, a.Hazard = f.Thinning(benchmarkYear)
	return a, nil
}

// by is the probability for a year, NaN if the model does not get that far.
func (a Answer) by(year int) float64 {
	if p, ok := a.Probability[year]; ok {
		return p
	}
	return math.NaN()
}

// Answers are several models' forecasts.
type Answers []Answer

// Compare asks every model that can answer, each on its own paper's population: Kiss et al. on the
// world, Pearce and Raftery on 13 countries, McCarthy and Wang on 19, and our extrapolation of the
// front on Zuo et al.'s 20. Matsukura's is Japan: see [CompareIn].
func Compare(seed uint64) (Answers, error) {
	s, err := newStudy(seed, frontCountries()...)
	if err != nil {
		return nil, err
	}
	views, err := s.views("", kissModel, pearceModel, mccarthyModel, frontModel)
	return answers(views), err
}

// CompareIn asks every model that can answer for one country alone. Kiss et al.'s cannot.
func CompareIn(country string, seed uint64) (Answers, error) {
	s, err := newStudy(seed, country)
	if err != nil {
		return nil, err
	}
	views, err := s.views(country, matsukuraModel, pearceModel, mccarthyModel, frontModel)
	return answers(views), err
}

func (as Answers) notes() meta.Notes {
	notes := meta.Notes{}.State("given the age of the oldest living person")
	for _, a := range as {
		notes = notes.With(a.Notes)
	}
	return notes
}

// Frame has the columns model, population, year and probability.
func (as Answers) Frame() frame.Frame {
	b := frame.NewBuilder("model", "population", "year", "probability")
	for _, a := range as {
		for year := firstYear; year <= lastYear; year++ {
			b.Add(a.Model, a.Population, year, a.by(year))
		}
	}
	return b.Frame().Noted(as.notes())
}

// Summary has a row for each model: its population; the probabilities for 2040, 2060 and 2100; the
// median year, if there is one by 2100; [Answer.Reaching110] and [Answer.Hazard]; and its assumptions.
func (as Answers) Summary() frame.Frame {
	b := frame.NewBuilder("model", "population", "by_2040", "by_2060", "by_2100", "median_year", "reaching_110", "hazard", "assumptions")
	for _, a := range as {
		b.Add(a.Model, a.Population, a.by(2040), a.by(2060), a.by(2100), a.medianYear(), math.Round(a.Reaching110), a.Hazard, a.Assumptions)
	}
	return b.Frame().Noted(as.notes())
}

func (a Answer) medianYear() float64 { return a.year(0.5) }

// year is the first by whose end the probability is at least p, NaN if there is none.
func (a Answer) year(p float64) float64 {
	for year := firstYear; year <= lastYear; year++ {
		if a.by(year) >= p {
			return float64(year)
		}
	}
	return math.NaN()
}

// Chart draws each model's probability by year. A model has the same colour in every figure.
func (as Answers) Chart() *chart.Chart {
	c, colours := chart.HLine(0.5).Dashed(), models()
	for i, a := range as {
		name := fmt.Sprintf("%s: %s", a.Model, a.Population)
		if at := slices.Index(colours, a.Model); at >= 0 {
			colours[at] = name
		}
		c = c.Add(chart.Lines(as[i:i+1], "year", "probability").Named(name))
	}
	return probabilityAxes(c.Colours(colours...)).Title("When will someone outlive 122.45 years?")
}

func probabilityAxes(c *chart.Chart) *chart.Chart {
	return c.YRange(-0.02, 1.02).YLabel("Probability that the record has fallen")
}
