package lifetable_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// In the open group 100+, life expectancy is 1/mx.
func ExampleFromRates() {
	t, err := lifetable.FromRates(surface.Female, []int{98, 99, 100}, []float64{0.33, 0.37, 0.413}, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("e98 = %.2f, e100 = %.2f\n", t.Expectancy(98), t.Expectancy(100))
	// Output: e98 = 2.66, e100 = 2.42
}

func ExampleSeries_Measure() {
	tables, err := lifetable.Period(gompertzSurface(2000, 2001), nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	modes, _ := tables.Measure("mode", (*lifetable.Table).ModalAge).Floats("mode")
	fmt.Printf("%.1f\n", modes)
	// Output: [85.0 85.2]
}
