package matsukura_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/matsukura"
)

// invented are women aged 80-99 whose mortality never changes, with 10,000 of them aged 80 in 2013.
func invented() (*surface.Surface, *surface.Population, frailty.Law) {
	id, law := surface.Identity{Sex: surface.Female}, frailty.Law{M80: 0.05, R: 0.11, Variance: 0.171}
	grid := surface.Grid{FirstYear: 1980, LastYear: 2012, Ages: surface.Span(80, 99)}
	var rates []float64
	for _, age := range grid.Ages {
		rates = append(rates, law.Hazard(float64(age)))
	}
	observed, _ := surface.FromRates(id, grid, slices.Repeat(rates, 33))
	population, _ := surface.NewPopulation(id, surface.Grid{FirstYear: 2013, LastYear: 2013, Ages: []int{80}}, []float64{10_000})
	return observed, population, law
}

// With nothing changing, the forecast is the frailty model's own survival, (μ/m)^(−1/σ²).
func ExampleForecast() {
	observed, population, law := invented()
	outlook, _ := matsukura.Forecast(observed, population, 2033, &matsukura.Options{Paths: 10})
	centenarians, _ := outlook.AtLeast(100)
	fmt.Printf("forecast %.0f, formula %.0f\n", centenarians.Estimate(2033).Value,
		10_000*math.Pow(law.Baseline(100)/law.Hazard(100), -1/law.Variance))
	// Output: forecast 587, formula 587
}
