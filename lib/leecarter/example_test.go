package leecarter_test

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// invented is a population aged 60-100 in 1990-2019, whose rates fall by about 2% a year.
func invented() *surface.Surface {
	grid := surface.Grid{FirstYear: 1990, LastYear: 2019, Ages: surface.Span(60, 100)}
	var deaths, exposure []float64
	for t := range 30 {
		for x := range 41 {
			mx := 0.01 * math.Exp(0.1*float64(x)-0.02*float64(t)+0.02*math.Sin(float64(t*t)))
			deaths, exposure = append(deaths, math.Round(1e4*mx)), append(exposure, 1e4)
		}
	}
	s, _ := surface.New(surface.Identity{Sex: surface.Female}, grid, deaths, exposure)
	return s
}

func ExampleFit() {
	model, _ := leecarter.Fit(invented(), nil)
	forecast, _ := model.Forecast(2050, nil)
	fmt.Printf("rates fall by %.1f%% a year\n", -100*forecast.Walk.Drift*model.B[5])
	fmt.Printf("m(65) in 2050: %.4f\n", forecast.Central().Rate(65, 2050))
	// Output:
	// rates fall by 2.1% a year
	// m(65) in 2050: 0.0048
}

// People born in 1950 were 65 before the data end, so the paths start with the observed 2015.
func ExampleModel_Forecast_cohort() {
	model, _ := leecarter.Fit(invented(), nil)
	forecast, _ := model.Forecast(2060, &leecarter.ForecastOptions{FirstYear: 2015, Paths: 200})
	e65, _ := lifetable.CohortExpectancy(forecast, 65, nil)
	for _, born := range []int{1950, 1960} {
		e := e65.Estimate(born)
		fmt.Printf("born %d: %.1f (%.1f to %.1f)\n", born, e.Value, e.Lower, e.Upper)
	}
	// Output:
	// born 1950: 23.7 (22.5 to 24.9)
	// born 1960: 25.7 (24.0 to 27.9)
}

func ExampleModel_Bootstrap() {
	model, _ := leecarter.Fit(invented(), nil)
	refits, _ := model.Bootstrap(&leecarter.BootstrapOptions{Replicates: 100})
	forecast, _ := refits.Forecast(2030, &leecarter.ForecastOptions{DriftUncertainty: true, Paths: 200})
	e65, _ := lifetable.Expectancy(forecast, 65, nil)
	e := e65.Estimate(2030)
	fmt.Printf("%.1f (%.1f to %.1f)\n", e.Value, e.Lower, e.Upper)
	// Output: 23.2 (21.9 to 24.6)
}
