package infer_test

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/infer"
)

// Twelve deaths in sixteen person-years, with a constant hazard.
func ExampleMaximise() {
	fit, err := infer.Maximise(infer.Problem{
		Parameters: []infer.Parameter{infer.Positive("rate", 1)},
		LogLik:     func(p []float64) float64 { return 12*math.Log(p[0]) - 16*p[0] },
	}, nil)
	if err != nil {
		panic(err)
	}
	profile, _ := fit.ProfileInterval("rate")
	fmt.Printf("%.3f, standard error %.3f, profile interval %.2f to %.2f\n",
		profile.Value, profile.SE, profile.Lower, profile.Upper)
	// Output: 0.750, standard error 0.217, profile interval 0.40 to 1.26
}

// Seven of ten survive the year. Under a flat prior the posterior is Beta(8, 4).
func ExampleMetropolis() {
	posterior, err := infer.Metropolis(infer.Problem{
		Parameters: []infer.Parameter{infer.Between("p", 0.5, 0, 1)},
		LogLik:     func(p []float64) float64 { return 7*math.Log(p[0]) + 3*math.Log(1-p[0]) },
	}, &infer.MetropolisOptions{Seed: 1})
	if err != nil {
		panic(err)
	}
	e := posterior.Estimate("p")
	fmt.Printf("%.1f (%.1f to %.1f), R-hat %.1f\n", e.Value, e.Lower, e.Upper, posterior.RHat[0])
	// Output: 0.7 (0.4 to 0.9), R-hat 1.0
}
