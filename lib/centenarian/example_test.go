package centenarian_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/centenarian"
	"github.com/lexis/lexis/lib/infer"
)

func ExampleForecast() {
	population := simulated(infer.Rand(1, 0), 20_000, 0) // 1970-2030
	past, _ := population.Until(2020)
	paths, err := centenarian.Forecast(past, 2030, &centenarian.Options{Seed: 1, Final: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(paths.Years[0], paths.Estimate(2030).Covers(population.AtLeast(100, 2030)))
	// Output: 2020 true
}
