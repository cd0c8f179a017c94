package synthesis

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"sync"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/oldest"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/record"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
	"github.com/lexis/lexis/reproductions/mccarthy"
	"github.com/lexis/lexis/reproductions/pearce"
	"github.com/lexis/lexis/reproductions/zuo"
)

// The models of the record.
const (
	kissModel      = "Kiss et al."
	pearceModel    = "Pearce and Raftery"
	mccarthyModel  = "McCarthy and Wang"
	frontModel     = "Zuo's front, extrapolated by us"
	matsukuraModel = "Matsukura"
)

// models is their order in tables, and that of their colours.
func models() []string {
	return []string{kissModel, pearceModel, mccarthyModel, frontModel, matsukuraModel}
}

// frontCountries include McCarthy and Wang's.
func frontCountries() []string { return zuo.Countries() }

// pooledPaths are enough for each of many populations, whose sum varies little beside individual luck.
const pooledPaths = 32

// A study holds the data that its parts share.
type study struct {
	seed    uint64
	data    many.Set[backtest.Data]
	holders oldest.Succession
	un      func() (*pearce.Population, error) // the UN's projection, made when first wanted
}

func newStudy(seed uint64, countries ...string) (*study, error) {
	data, dataErr := datasets.HMDEach(load, countries...)
	holders, err := datasets.Titleholders()
	if len(countries) > 1 {
		countries = pearce.PopulationCountries()
	}
	return &study{seed, data, holders, sync.OnceValues(func() (*pearce.Population, error) {
		return pearce.ProjectPopulation(&pearce.PopulationOptions{Countries: countries, Paths: paths, Seed: seed,
			LastYear: lastYear, SplitCentenarians: true})
	})}, cmp.Or(dataErr, err)
}

// of is the populations of some of the study's countries.
func (s *study) of(countries []string) many.Set[backtest.Data] {
	if len(s.data.Values()) == len(surface.Sexes()) { // one country, which may have been given by name
		return s.data
	}
	var codes []any
	for _, code := range countries {
		codes = append(codes, code)
	}
	return s.data.Where("country", codes...)
}

// scope is one country, or else a paper's own, with a name for them.
func scope(country string, papers []string) (countries []string, name string) {
	if country == "" {
		return papers, fmt.Sprintf("%d countries", len(papers))
	}
	return []string{country}, datasets.CountryName(country)
}

// pooled projects some populations by one model, each with its own random numbers, and adds them up.
func (s *study) pooled(data many.Set[backtest.Data], project projector, last, paths int) (*record.Forecast, error) {
	projections, err := many.Map(data, func(d backtest.Data) (*projection.Projection, error) {
		stream := int(crc32.ChecksumIEEE([]byte(d.Mortality.Identity.String())) >> 1)
		return project(d, outlook{lastYear: last, age: 110, paths: paths, seed: infer.Rand(s.seed, stream).Uint64()})
	})
	if err != nil {
		return nil, err
	}
	return record.FromProjections(projections)
}

func (s *study) titleholderForecast(holders oldest.Succession, last, draws int) (*record.Forecast, error) {
	fit, err := oldest.FitShapes(holders, nil)
	if err != nil {
		return nil, err
	}
	return record.FromTitleholders(fit, last, &oldest.ForecastOptions{Draws: draws, Seed: s.seed})
}

// plateauForecast takes the number who reach 110 from those aged 110-114, by the paper's equation 5.
func (s *study) plateauForecast(countries []string) (*record.Forecast, error) {
	population, err := s.un()
	if err != nil {
		return nil, err
	}
	aged, err := population.Aged110(surface.Total, countries...)
	if err != nil {
		return nil, err
	}
	f, err := record.FromArrivals(aged, 5, pearce.PublishedPosterior())
	if err != nil {
		return nil, err
	}
	return f.Scaled(pearce.Multiplier(law.Exponential{Rate: publishedPlateau, Origin: pearce.Threshold}))
}

// A view is a model's forecast from the newest data.
type view struct {
	Answer
	raw, given *record.Forecast // before and after conditioning
	country    string           // empty for many
}

// views asks models for one country or, if that is empty, for their papers' own.
func (s *study) views(country string, names ...string) ([]view, error) {
	all := make([]view, len(names))
	for i, name := range names { // one at a time, since each holds many fits
		var err error
		if all[i], err = s.view(name, country); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return all, nil
}

func (s *study) view(model, country string) (v view, err error) {
	v.Model, v.country = model, country
	n := pooledPaths
	if country != "" {
		n = paths / 2
	}
	var countries []string
	switch model {
	case kissModel:
		v.Population, v.Assumptions = "world", "Gamma-Gompertz lives fitted to every titleholder; births grow, and mortality falls along a trend that we let bend."
		v.raw, err = s.titleholderForecast(s.holders, lastYear, 3*paths)
	case pearceModel:
		v.Assumptions = "The paper's constant hazard from 110; the UN's projection, with today's centenarians split by age."
		countries, v.Population = scope(country, pearce.PopulationCountries())
		v.raw, err = s.plateauForecast(countries)
	case mccarthyModel:
		v.Assumptions = "Today's survivors follow their cohort's Gompertz line, fitted to the latest data, up to a plateau of 2/3."
		countries, v.Population = scope(country, mccarthy.Countries())
		v.raw, err = s.pooled(s.of(countries), cohortProjection, lastYear, n)
	case frontModel:
		v.Assumptions = "The rates of 2015-2019, level from 110, shift rigidly to older ages at A90's speed since 1960. No uncertainty."
		countries, v.Population = scope(country, frontCountries())
		v.raw, err = s.pooled(s.of(countries), frontProjection, lastYear, 1)
	case matsukuraModel:
		v.Assumptions = "Lee-Carter to 80 and gamma frailty above, from data to 2012, carried on past the paper's 2050."
		countries, v.Population = scope(country, nil)
		v.raw, err = s.pooled(many.Each(s.of(countries), func(d backtest.Data) backtest.Data {
			return backtest.Data{Mortality: d.Mortality.Until(matsukura.Origin), Population: d.Population}
		}), frailtyProjection, lastYear, paths)
	}
	if err != nil {
		return v, err
	}
	if v.given, err = conditioned(v.raw, s.holders, country); err != nil {
		return v, err
	}
	v.Answer, err = v.from(v.given)
	return v, err
}

// conditioned counts the oldest living person in a forecast for many countries, or for her own.
func conditioned(f *record.Forecast, holders oldest.Succession, country string) (*record.Forecast, error) {
	homes, err := datasets.TitleholderTable().Tail(1).Strings("country")
	if err != nil {
		return nil, err
	}
	if country == "" || slices.Contains(homes, datasets.CountryName(country)) {
		return f.Given(holders)
	}
	return f.GivenNobodyOlder(holders)
}

func answers(views []view) (all Answers) {
	for _, v := range views {
		all = append(all, v.Answer)
	}
	return all
}

// decisiveYear is when the people who may break the record in the early 2040s are 110.
const decisiveYear = 2030

// reasons takes the models' disagreement apart. Giving all one plateau leaves what their numbers at 110 explain.
func (s *study) reasons(views []view) frame.Frame {
	b := frame.NewBuilder("model", "population", "reaching_110", "hazard", "older_expected", "median_year", "with_one_plateau")
	holder := s.holders.Reigns[len(s.holders.Reigns)-1]
	for _, v := range views {
		f, err := v.raw.WithTail(pearce.Plateau(publishedPlateau))
		if err == nil {
			f, err = conditioned(f, s.holders, v.country)
		}
		var common Answer
		if err == nil {
			common, err = common.from(f)
		}
		if err != nil {
			return frame.Failed(err)
		}
		reaching, hazard := v.given.Thinning(decisiveYear)
		older := v.raw.Older(holder.End, holder.EndAge)
		if v.raw == v.given { // it was fitted to the titleholder
			older = math.NaN()
		}
		b.Add(v.Model, v.Population, math.Round(reaching), hazard, older, v.medianYear(), common.medianYear())
	}
	return b.Frame().Noted(answers(views).notes())
}
