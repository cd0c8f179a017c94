package gapc_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/internal/invented"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func ExampleFit() {
	model, _ := gapc.Fit(invented.Population(surface.Female, 1e5), gapc.CBD(), nil)
	forecast, _ := model.Forecast(2040, nil)
	e65, _ := lifetable.Expectancy(forecast, 65, nil)
	fmt.Printf("dispersion %.1f, e65 in 2040 %.0f\n", model.Dispersion, e65.Estimate(2040).Value)
	// Output: dispersion 0.9, e65 in 2040 24
}

// The invented rates are straight lines in age, so CBD needs no help.
func ExampleStructure() {
	kink := func(age float64, _ []float64) float64 { return max(age-85, 0) }
	kinked := gapc.Structure{Name: "CBD with a kink", Period: []gapc.Loading{gapc.One, gapc.Centred, kink}}
	c, _ := gapc.Compare(invented.Population(surface.Female, 1e5), nil, kinked, gapc.CBD())
	fmt.Println(c.Models[0].Name, c.Models[0].Free, c.Models[1].Free)
	// Output: CBD 80 120
}
