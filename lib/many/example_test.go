package many_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// regions is an invented long table.
func regions() frame.Frame {
	b := frame.NewBuilder("region", "year", "age", "deaths", "exposure")
	b.Add("North", 2020, 80, 50, 1000)
	b.Add("North", 2020, 81, 54, 900)
	b.Add("South", 2020, 80, 80, 2000)
	b.Add("South", 2020, 81, 95, 1900)
	return b.Frame()
}

func Example() {
	all, _ := many.Surfaces(regions(), "region")
	at80 := many.Each(all, func(s *surface.Surface) float64 { return s.Rate(80, 2020) })
	fmt.Println(at80.Frame())
	// Output:
	// region  value
	// North    0.05
	// South    0.04
}

func ExampleCombine() {
	all, _ := many.Surfaces(regions(), "region")
	deaths, _ := many.Combine(all, many.Over("age", 80, 81), func(s *surface.Surface, age int) (float64, error) {
		return s.Deaths(age, 2020), nil
	})
	fmt.Println(deaths)
	fmt.Println(deaths.Get("South", 81))
	// Output:
	// 4 by region, age: North age 80, North age 81, South age 80, South age 81
	// 95 <nil>
}
