package cohort_test

import (
	"fmt"
	"log"
	"math"

	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// invented is a model of simulated deaths. Each cohort's hazard is 1% below that of the one before at
// every age, so the GMA rises by 0.01/0.09 years a cohort, from 104.4 for those born in 1900.
func invented() *cohort.Model {
	rng := infer.Rand(1, 0)
	grid := surface.Grid{FirstYear: 1900, LastYear: 2020, Ages: surface.Span(50, 100)}
	var deaths, exposure []float64
	for year := grid.FirstYear; year <= grid.LastYear; year++ {
		for _, age := range grid.Ages {
			logRate := -5.3 - 0.01*float64(year-age-1900) + 0.09*float64(age-50) + 0.03*rng.NormFloat64()
			deaths, exposure = append(deaths, 5e5*math.Exp(logRate)), append(exposure, 5e5)
		}
	}
	s, err := surface.New(surface.Identity{Country: "Simulated"}, grid, deaths, exposure)
	if err != nil {
		log.Fatal(err)
	}
	model, err := cohort.Fit(s, nil)
	if err != nil {
		log.Fatal(err)
	}
	return model
}

func Example() {
	sample := invented().Sample()
	gma, last := sample.GMA().Estimate(1950), sample.LastSurvivor().Estimate(1950)
	fmt.Printf("GMA %.0f, last survivor %.0f to %.0f\n", gma.Value, last.Lower, last.Upper)
	// Output: GMA 110, last survivor 117 to 124
}

func ExampleSample_Split() {
	split, err := invented().Sample().Split(1900, 1950)
	if err != nil {
		log.Fatal(err)
	}
	whole := split.Cumulative()
	fmt.Printf("%.0f years, %.0f of them postponement\n",
		whole.Total.Estimate(1950).Value, whole.Postponement.Estimate(1950).Value)
	// Output: 5 years, 2 of them postponement
}

func ExampleModel_Rates() {
	rates, err := invented().Rates(2021, 2035, &cohort.RatesOptions{Paths: 200})
	if err != nil {
		log.Fatal(err)
	}
	e65, err := lifetable.Expectancy(rates, 65, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("e65 in 2035: %.0f\n", e65.Estimate(2035).Value)
	// Output: e65 in 2035: 21
}

func ExampleOutlive() {
	record, err := cohort.Outlive([]*cohort.Model{invented()}, 122.45, &cohort.OutliveOptions{Plateau: 0.7})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f by 2060, %.1f by 2100, from cohorts %d-%d\n",
		record.Probability(2060), record.Probability(2100), record.FirstCohort, record.LastCohort)
	// Output: 0.2 by 2060, 1.0 by 2100, from cohorts 1899-1979
}
