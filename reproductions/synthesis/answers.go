package synthesis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/reproductions/pearce"
)

// The common footing: nobody had passed the record by the end of lastUnbroken, and forecasts end in lastYear.
const (
	record       = pearce.RecordAge
	lastUnbroken = 2025
	lastYear     = 2100
	// benchmarkYear is when the people whose numbers and hazard we compare are 110.
	benchmarkYear = 2050
)

// An Answer is one model's forecast of when someone outlives Jeanne Calment's 122.45 years.
type Answer struct {
	Notes       meta.Notes
	Model       string
	Population  string
	Assumptions string

	// Probability is that of the record having fallen by the end of each year from 2025 to 2100,
	// given that it stood at the end of 2025.
	Probability map[int]float64
	// Reaching110 is the expected number who reach 110 in 2050, and Hazard the constant yearly hazard that
	// would leave as many of them alive at 122 as the model does.
	Reaching110, Hazard float64
}

// condition sets a.Probability from a table of the chance that the record has fallen by each year.
func (a *Answer) condition(chances frame.Frame, column string) error {
	years, err := chances.Ints("year")
	values, valueErr := chances.Floats(column)
	if err := cmp.Or(err, valueErr); err != nil {
		return err
	}
	already := 0.0
	if i := slices.Index(years, lastUnbroken); i >= 0 {
		already = values[i]
	}
	a.Notes, a.Probability = a.Notes.With(meta.From(chances.Notes.Sources...)), map[int]float64{lastUnbroken: 0}
	for i, year := range years {
		if year > lastUnbroken && year <= lastYear {
			a.Probability[year] = (values[i] - already) / (1 - already)
		}
	}
	return nil
}

// thinning sets a.Reaching110 and a.Hazard from one cohort's expected numbers at 110 and at 122.
func (a *Answer) thinning(at110, at122 float64) {
	a.Reaching110, a.Hazard = at110, math.Log(at110/at122)/12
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
	return ask("", seed, kissAnswer, pearceAnswer, mccarthyAnswer, frontAnswer)
}

// CompareIn asks every model that can answer for one country alone. Kiss et al.'s cannot.
func CompareIn(country string, seed uint64) (Answers, error) {
	return ask(country, seed, matsukuraAnswer, pearceAnswer, mccarthyAnswer, frontAnswer)
}

// A model answers for a country, or for its paper's population if that is empty.
type model func(country string, seed uint64) (Answer, error)

func ask(country string, seed uint64, models ...model) (Answers, error) {
	return parallel.Map("Forecasting the record", models, func(m model) (Answer, error) { return m(country, seed) })
}

func (as Answers) notes() meta.Notes {
	notes := meta.Notes{}.State("given that the record stood at the end of %d", lastUnbroken)
	for _, a := range as {
		notes = notes.With(a.Notes)
	}
	return notes
}

// Frame has the columns model, population, year and probability.
func (as Answers) Frame() frame.Frame {
	b := frame.NewBuilder("model", "population", "year", "probability")
	for _, a := range as {
		for year := lastUnbroken; year <= lastYear; year++ {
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

func (a Answer) medianYear() float64 {
	for year := lastUnbroken; year <= lastYear; year++ {
		if a.by(year) >= 0.5 {
			return float64(year)
		}
	}
	return math.NaN()
}

// Chart draws each model's probability by year.
func (as Answers) Chart() *chart.Chart {
	c := chart.HLine(0.5).Dashed()
	for i, a := range as {
		c = c.Add(chart.Lines(as[i:i+1], "year", "probability").Named(fmt.Sprintf("%s: %s", a.Model, a.Population)))
	}
	return probabilityAxes(c).Title("When will someone outlive 122.45 years?")
}

func probabilityAxes(c *chart.Chart) *chart.Chart {
	return c.YRange(-0.02, 1.02).YLabel("Probability that the record has fallen")
}
