package doublelogistic_test

import (
	"fmt"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/projection/doublelogistic"
)

// The data are invented. For real ones, see WPPExpectancy in package datasets.
func Example() {
	model := verify.Must(doublelogistic.Fit(inventedWorld(30), nil))
	e0 := verify.Must(model.Simulate("C2", 2100, nil))
	women := e0.Female.Estimate(2095)
	fmt.Printf("women in 2095–2100: %.0f (%.0f to %.0f)\n", women.Value, women.Lower, women.Upper)
	// Output: women in 2095–2100: 93 (88 to 96)
}

func ExampleCurve_Gain() {
	curve := doublelogistic.Curve{Delta: [4]float64{10, 20, 30, 20}, K: 3, Z: 0.6}
	for _, e0 := range []float64{20, 45, 70, 100} {
		fmt.Printf("%.0f: %.1f\n", e0, curve.Gain(e0))
	}
	// Output:
	// 20: 1.5
	// 45: 3.0
	// 70: 1.8
	// 100: 0.6
}
