package frailty_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/frailty"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// Each person's hazard rises for ever, but that of the survivors levels off at r/σ².
func ExampleLaw() {
	law := frailty.Law{M80: 0.05, R: 0.12, Variance: 0.15}
	for _, age := range []float64{80, 110, 180} {
		fmt.Printf("%.0f: %.2f, %.2f\n", age, law.Baseline(age), law.Hazard(age))
	}
	// Output:
	// 80: 0.05, 0.05
	// 110: 1.83, 0.57
	// 180: 8137.74, 0.80
}

func ExampleClosing() {
	rates := surface.Schedule{Age: []int{80, 81, 82, 83}, Mx: []float64{0.05, 0.056, 0.0625, 0.07}}
	table, _ := lifetable.New(rates, &lifetable.Options{Closing: frailty.Closing(0.15)})
	fmt.Printf("e80 = %.1f, e100 = %.1f\n", table.Expectancy(80), table.Expectancy(100))
	// Output: e80 = 9.3, e100 = 2.6
}
