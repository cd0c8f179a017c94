package fiveyear_test

import (
	"math"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// inventedRates are abridged rates for 1950–2019: infant mortality and a logistic curve, whose level
// falls 8% every five years.
func inventedRates(sex surface.Sex) *surface.Surface {
	g := surface.Grid{FirstYear: 1950, LastYear: 2019, Ages: []int{0, 1}, LastWidth: math.Inf(1)}
	for age := 5; age <= 100; age += 5 {
		g.Ages = append(g.Ages, age)
	}
	var rates []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			rates = append(rates, inventedRate(sex, age, year))
		}
	}
	return verify.Must(surface.FromRates(surface.Identity{Country: "Erewhon", Sex: sex}, g, rates))
}

func inventedRate(sex surface.Sex, age, year int) float64 {
	level := math.Pow(0.92, float64((year-1950)/5))
	if sex == surface.Male {
		level *= 1.5
	}
	if age == 0 {
		return 0.02 * level * level
	}
	odds := 3e-5 * level * math.Exp(0.11*float64(age))
	return odds / (1 + odds)
}

// inventedPeople has 100,000 of each sex in each group below 80, and 60% fewer with each group above.
func inventedPeople() frame.Frame {
	b := frame.NewBuilder("sex", "year", "age", "population")
	for _, sex := range surface.Sexes() {
		for age := 0; age <= 100; age += 5 {
			b.Add(string(sex), 2020, age, 100_000*math.Pow(0.4, float64(max(age-75, 0)/5)))
		}
	}
	return b.Frame()
}

// inventedBounds gain 0.6 years a period to 2080, with more room above the median than below.
func inventedBounds(country string) frame.Frame {
	b := frame.NewBuilder("country", "sex", "year", "median", "lower95", "lower80", "upper80", "upper95")
	for i, sex := range surface.Sexes() {
		for step := 1.0; step <= 12; step++ {
			median, sd := 82-4*float64(i)+0.6*step, 0.6*math.Sqrt(step)
			b.Add(country, string(sex), 2015+5*int(step), median, median-2*sd, median-1.2*sd, median+1.5*sd, median+3*sd)
		}
	}
	return b.Frame()
}
