package oldest_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/oldest"
)

// A hundred people a year turn 110, and then face a constant hazard.
func ExampleHomogeneous() {
	world := oldest.Homogeneous{Births: 100, Lifespan: law.Exponential{Rate: 0.7}, EntryAge: 110}
	mean, sd := world.Process().At(0).Moments()
	fmt.Printf("oldest age %.1f ± %.1f, mean reign %.2f years\n", mean, sd, world.MeanReign())
	// Output: oldest age 117.9 ± 1.8, mean reign 1.43 years
}

// The fit recovers the trend of simulated titleholders. For the real ones, see datasets.Titleholders.
func ExampleFit() {
	births, _ := oldest.World(0)
	truth := oldest.Trend{Alpha: 0.012, K: 3e-5, B: 0.09, Gamma: 0.08, Births: births}
	holders, err := truth.Process().Simulate(1900, 2100, infer.Rand(1, 0))
	if err != nil {
		panic(err)
	}
	fit, err := oldest.Fit(holders, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("alpha = %.3f\n", fit.Estimate("alpha").Value)
	// Output: alpha = 0.012
}
