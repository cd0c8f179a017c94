package backtest_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/backtest"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// noChange forecasts that the number of centenarians stays as it is.
func noChange(past backtest.Data, lastYear int, _ uint64) (*infer.Paths, error) {
	now := past.Population.Grid().LastYear
	paths := infer.NewPaths("People", surface.Span(now+1, lastYear), 1)
	for _, values := range paths.Values {
		values[0] = past.Population.AtLeast(100, now)
	}
	return paths, nil
}

// The invented count grows by 5% a year.
func Example() {
	result, err := backtest.Run([]backtest.Data{growing()}, backtest.Count(100),
		[]backtest.Forecaster{{Name: "no change", Forecast: noChange}}, &backtest.Options{Horizon: 2})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Summary("horizon").Select("horizon", "forecasts", "bias", "crps"))
	// Output:
	// horizon  forecasts   bias  crps
	//       1          6  -0.05  0.05
	//       2          6  -0.10  0.10
	// Conventions: scores are on the scale of ln(people aged 100+).
}
