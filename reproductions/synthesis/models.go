package synthesis

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/mccarthy"
	"github.com/lexis/lexis/reproductions/pearce"
)

// scope is one country, or else a paper's own, with a name for them.
func scope(country string, papers []string) (countries []string, name string) {
	if country == "" {
		return papers, fmt.Sprintf("%d countries", len(papers))
	}
	return []string{country}, datasets.CountryName(country)
}

func kissAnswer(_ string, seed uint64) (Answer, error) {
	a := Answer{Model: "Kiss et al.", Population: "world",
		Assumptions: "Gamma-Gompertz lives fitted to every titleholder; births grow and mortality falls exponentially."}
	holders, err := datasets.Titleholders()
	if err != nil {
		return a, err
	}
	fit, err := oldest.Fit(holders, nil)
	if err != nil {
		return a, err
	}
	fall, err := fit.RecordFalls(lastYear, &oldest.ForecastOptions{Draws: 400, Seed: seed, Record: record})
	if err != nil {
		return a, err
	}
	a.thinning(fit.Process.Alive(benchmarkYear+0.5, 110), fit.Process.Alive(benchmarkYear+12.5, 122))
	return a, a.condition(fall.Frame(), "probability")
}

func pearceAnswer(country string, seed uint64) (Answer, error) {
	countries, name := scope(country, pearce.PopulationCountries())
	a, err := plateauAnswer(&pearce.PopulationOptions{Countries: countries, Paths: paths, Seed: seed}, pearce.PublishedPosterior(), nil)
	a.Model, a.Population = "Pearce and Raftery", name
	a.Assumptions = "The paper's constant hazard from 110; the UN's projection, with today's centenarians split by age."
	return a, err
}

// plateauAnswer is Pearce and Raftery's model under any projection and law of life beyond 110.
func plateauAnswer(projected *pearce.PopulationOptions, laws lifetimes.Mixture, opts *pearce.ForecastOptions) (a Answer, err error) {
	projected.LastYear, projected.SplitCentenarians = lastYear, true
	population, err := pearce.ProjectPopulation(projected)
	if err != nil {
		return a, err
	}
	arrivals, err := population.Reaching110(surface.Total)
	if err != nil {
		return a, err
	}
	// Those of the five years up to 2050 and up to 2055 straddle the year wanted.
	at110 := (frame.Mean(arrivals.At(benchmarkYear)) + frame.Mean(arrivals.At(benchmarkYear+5))) / 10
	weights, err := laws.Probabilities()
	if err != nil {
		return a, err
	}
	at122 := 0.0
	for i, l := range laws.Laws {
		at122 += at110 * weights[i] * math.Exp(l.LogSurvival(122)-l.LogSurvival(110))
	}
	a.thinning(at110, at122)
	return a, a.condition(pearce.Outlived(population, laws, record, opts), "probability")
}

func mccarthyAnswer(country string, seed uint64) (Answer, error) {
	countries, name := scope(country, mccarthy.Countries())
	a := Answer{Model: "McCarthy and Wang", Population: name,
		Assumptions: "Each cohort's Gompertz line, fitted to the latest data and carried on by the prior, up to a plateau of 2/3."}
	populations, err := Populations(countries...)
	if err != nil {
		return a, err
	}
	models, err := parallel.Map("", populations, func(d backtest.Data) (*cohort.Model, error) {
		return cohort.Fit(d.Mortality, &cohort.Options{Draws: paths, Seed: seed})
	})
	if err != nil {
		return a, err
	}
	passing := func(age float64, year int) (float64, error) {
		e, err := cohort.Outlive(models, age, &cohort.OutliveOptions{FirstYear: year, LastYear: year})
		if err != nil {
			return 0, err
		}
		return e.Frame().Value("expected")
	}
	at110, err110 := passing(110, benchmarkYear)
	at122, err122 := passing(122, benchmarkYear+12)
	chances, err := cohort.Outlive(models, record, &cohort.OutliveOptions{FirstYear: lastUnbroken, LastYear: lastYear})
	if err := cmp.Or(err110, err122, err); err != nil {
		return a, err
	}
	a.thinning(at110, at122)
	return a, a.condition(chances.Frame(), "probability")
}

func matsukuraAnswer(country string, seed uint64) (Answer, error) {
	a := Answer{Model: "Matsukura", Population: datasets.CountryName(country),
		Assumptions: "Lee-Carter to 80 and gamma frailty above, from data to 2012, carried on past the paper's 2050."}
	populations, err := Populations(country)
	if err != nil {
		return a, err
	}
	var projections []*projection.Projection
	for i, d := range populations {
		outlook, err := matsukura.Forecast(d.Mortality.Until(matsukura.Origin), d.Population, lastYear,
			&matsukura.Options{Paths: paths, Seed: infer.Rand(seed, i).Uint64(), SpreadOpenAge: true})
		if err != nil {
			return a, err
		}
		projections = append(projections, outlook.Projection)
	}
	return a, a.project(projections)
}

// project fills in a from the projections of independent populations.
func (a *Answer) project(projections []*projection.Projection) error {
	var at110, at122 float64
	standing := map[int]float64{}
	for _, p := range projections {
		outlived, err := p.Outlived(record)
		if err != nil {
			return err
		}
		// Those aged 109 and 110 on 1 January average out to the number who reach 110 in a year.
		reaching := func(age, year int) (float64, error) {
			both, err := p.ByAge(year).Where("age", age-1, age).Floats("population")
			if len(both) != 2 {
				return math.NaN(), err
			}
			return math.Sqrt(both[0] * both[1]), nil
		}
		young, youngErr := reaching(110, benchmarkYear)
		old, oldErr := reaching(122, benchmarkYear+12)
		if err := cmp.Or(youngErr, oldErr); err != nil {
			return err
		}
		at110, at122, a.Notes = at110+young, at122+old, a.Notes.With(meta.From(p.Notes.Sources...))
		for year := lastUnbroken; year <= lastYear; year++ {
			standing[year] += math.Log1p(-frame.Mean(outlived.At(year)))
		}
	}
	a.thinning(at110, at122)
	b := frame.NewBuilder("year", "probability")
	for year := lastUnbroken; year <= lastYear; year++ {
		b.Add(year, -math.Expm1(standing[year]))
	}
	return a.condition(b.Frame(), "probability")
}
