package synthesis

import (
	"math"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/zuo"
)

// frontAnswer is our own extrapolation: Zuo et al. make no forecast.
func frontAnswer(country string, _ uint64) (Answer, error) {
	countries, name := scope(country, zuo.Countries())
	a := Answer{Model: "Zuo's front, extrapolated by us", Population: name,
		Assumptions: "The rates of 2015-2019, level from 110, shift rigidly to older ages at A90's speed since 1960. No uncertainty."}
	populations, err := Populations(countries...)
	if err != nil {
		return a, err
	}
	projections, err := parallel.Map("", populations, advance)
	if err != nil {
		return a, err
	}
	return a, a.project(projections)
}

// advance projects a population under rates that move with its front.
func advance(d backtest.Data) (*projection.Projection, error) {
	const first, last = 2015, 2019
	tables, err := lifetable.Period(d.Mortality.Years(zuo.FirstYear, last).Ages(zuo.BaseAge, 110), nil)
	if err != nil {
		return nil, err
	}
	f, err := front.New(tables, zuo.BaseAge, nil)
	if err != nil {
		return nil, err
	}
	recent, err := lifetable.New(d.Mortality.Years(first, last).Pooled(), nil)
	if err != nil {
		return nil, err
	}
	start := min(d.Population.Grid().LastYear, lastUnbroken) // the answer is conditional on that year
	rates, err := shifting(recent, (first+last)/2, f.Age(90).Speed().Value, start)
	if err != nil {
		return nil, err
	}
	return projection.New(d.Population, rates, &projection.Options{SpreadOpenAge: true})
}

// shifting moves the rates of a table by single ages from 0, which hold in one year, to older ages at a
// constant speed: m(x, t) = m(x − speed·(t − year), year).
func shifting(t *lifetable.Table, year int, speed float64, firstYear int) (*surface.Surface, error) {
	const youngest = 30 // nobody younger can reach the record this century
	g := surface.Grid{FirstYear: firstYear, LastYear: lastYear, Ages: surface.Span(youngest, projection.OldestAge)}
	rates, top := make([]float64, 0, g.Size()), len(t.Mx)-1
	for when := g.FirstYear; when <= g.LastYear; when++ {
		for _, age := range g.Ages {
			whole, part := math.Modf(min(max(float64(age)-speed*float64(when-year), 0), float64(top)))
			rates = append(rates, (1-part)*t.Mx[int(whole)]+part*t.Mx[min(int(whole)+1, top)])
		}
	}
	s, err := surface.FromRates(t.Identity, g, rates)
	if err == nil {
		s.Notes = t.Notes
	}
	return s, err
}
