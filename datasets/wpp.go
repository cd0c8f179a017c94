package datasets

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// WPPBaseYear is where the estimates of the UN's World Population Prospects 2019 end and its projections begin.
const WPPBaseYear = 2020

// WPPRates loads the UN's death rates for 1950–2099 at ages 0, 1–4, 5–9, …, 100+: estimates before
// [WPPBaseYear], then the medium variant. They are for five-year periods, so each stands in five
// years of the surface. country is an HMD code or name, or the UN's name or number for any location;
// sex is Female or Male.
func WPPRates(country string, sex surface.Sex) (*surface.Surface, error) {
	if !slices.Contains(surface.Sexes(), sex) {
		return nil, fmt.Errorf("datasets: the UN's rates are by sex, and not for %q; use surface.Female or surface.Male", sex)
	}
	stem := wppStem("mx?", sex)
	w, err := loadWPP("death rates", stem)
	if err != nil {
		return nil, err
	}
	t, l, err := w.locate(stem, country)
	if err != nil {
		return nil, err
	}
	g := surface.Grid{
		FirstYear: t.Years[0], LastYear: slices.Max(t.Years) + 4, Ages: slices.Clone(t.Ages), LastWidth: math.Inf(1),
	}
	rates := make([]float64, 0, g.Size())
	for year := range g.LastYear - g.FirstYear + 1 {
		for _, byPeriod := range l.Values {
			rates = append(rates, byPeriod[year/5])
		}
	}
	s, err := surface.FromRates(surface.Identity{Country: wppCountry(l), Sex: sex}, g, rates)
	if err != nil {
		return nil, fmt.Errorf("datasets: %s in UN WPP %s: %w", l.Name, stem, err)
	}
	s.Notes = w.notes.State("the UN's rates are for five-year periods, and are projections from %d", WPPBaseYear)
	return s, nil
}

// WPPPopulation loads the UN's population on 1 July of every fifth year from 1950 to 2100, in the age
// groups 0–4, …, 95–99 and 100+: estimates to [WPPBaseYear], then the medium variant. The columns are
// country, sex, year, age, age_width and population, in people. country is as for [WPPRates].
func WPPPopulation(country string) (frame.Frame, error) {
	patterns := []string{"pop?", "pop?projMed"}
	w, err := loadWPP("population", patterns...)
	if err != nil {
		return frame.Failed(err), err
	}
	return w.population(country, WPPBaseYear, patterns...)
}

// population stacks a country's counts from the tables of a revision whose estimates end in baseYear.
func (w *wppTables) population(country string, baseYear int, patterns ...string) (frame.Frame, error) {
	b := frame.NewBuilder("country", "sex", "year", "age", "age_width", "population")
	for _, sex := range surface.Sexes() {
		for _, pattern := range patterns {
			t, l, err := w.locate(wppStem(pattern, sex), country)
			if err != nil {
				return frame.Failed(err), err
			}
			name := wppCountry(l)
			for j, year := range t.Years {
				for i, age := range t.Ages {
					width := 5.0
					if i == len(t.Ages)-1 {
						width = math.Inf(1)
					}
					b.Add(name, string(sex), year, age, width, math.Round(1000*l.Values[i][j]))
				}
			}
		}
	}
	return b.Frame().Noted(w.notes.State("the UN's counts are for 1 July, and are projections after %d", baseYear)), nil
}

// WPPBounds loads the UN's forecast of life expectancy at birth for the five-year periods that start
// from 2020 to 2095, in the columns country, sex, year, median, lower95, lower80, upper80 and upper95.
// country is as for [WPPRates].
func WPPBounds(country string) (frame.Frame, error) {
	patterns := []string{"e0?proj", "e0?proj95l", "e0?proj80l", "e0?proj80u", "e0?proj95u"}
	w, err := loadWPP("projected life expectancy", patterns...)
	if err != nil {
		return frame.Failed(err), err
	}
	b := frame.NewBuilder("country", "sex", "year", "median", "lower95", "lower80", "upper80", "upper95")
	for _, sex := range surface.Sexes() {
		var t *wpp.Table
		var l wpp.Location
		var q [][]float64
		for _, pattern := range patterns {
			if t, l, err = w.locate(wppStem(pattern, sex), country); err != nil {
				return frame.Failed(err), err
			}
			q = append(q, l.Values[0])
		}
		name := wppCountry(l)
		for j, year := range t.Years {
			b.Add(name, string(sex), year, q[0][j], q[1][j], q[2][j], q[3][j], q[4][j])
		}
	}
	return b.Frame().Noted(w.notes).Labelled("median", wppExpectancyLabel), nil
}

const wppExpectancyLabel = "Life expectancy at birth (years)"

// WPPExpectancy loads the UN's estimates of life expectancy at birth for every country, in five-year
// periods from 1950 to 2020, with earlier ones for 29 countries. The columns are country (the HMD
// code, or else the UN's name), sex, year (the period's first), ex, and hiv_epidemic, which is "yes"
// for the countries that the UN leaves out of its model of life expectancy and otherwise "no".
func WPPExpectancy() (frame.Frame, error) {
	w, err := loadWPP("life expectancy", "e0?", "e0?_supplemental")
	if err != nil {
		return frame.Failed(err), err
	}
	b := frame.NewBuilder("country", "sex", "year", "ex", "hiv_epidemic")
	for _, sex := range surface.Sexes() {
		recent, early := w.byStem[wppStem("e0?", sex)], w.byStem[wppStem("e0?_supplemental", sex)]
		for _, l := range recent.Locations {
			if !l.Country() {
				continue
			}
			name, hiv := wppCountry(l), "no"
			if l.HIVEpidemic() {
				hiv = "yes"
			}
			add := func(years []int, values []float64) {
				for j, e0 := range values {
					if !math.IsNaN(e0) {
						b.Add(name, string(sex), years[j], e0, hiv)
					}
				}
			}
			if i := slices.IndexFunc(early.Locations, func(e wpp.Location) bool { return e.Code == l.Code }); i >= 0 {
				add(early.Years, early.Locations[i].Values[0])
			}
			add(recent.Years, l.Values[0])
		}
	}
	return b.Frame().Noted(w.notes).Labelled("ex", wppExpectancyLabel), nil
}
