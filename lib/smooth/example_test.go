package smooth_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/smooth"
	"github.com/lexis/lexis/lib/surface"
)

func ExampleFit() {
	invented := surface.Schedule{
		Age:      surface.Span(80, 91),
		Deaths:   []float64{52, 49, 63, 55, 66, 58, 64, 55, 59, 49, 50, 41},
		Exposure: []float64{1000, 950, 890, 830, 770, 710, 650, 590, 530, 470, 410, 350},
	}
	m, err := smooth.Fit(invented, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.1f parameters; the rate at 85 is %.3f\n", m.Dimension, m.Rate(85).Value)
	// Output: 2.2 parameters; the rate at 85 is 0.083
}

func ExampleUngroupCounts() {
	deaths, err := smooth.UngroupCounts([]int{60, 65, 70, 75, 80, 85}, []float64{500, 750, 1100, 1500, 1900, 3800}, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.0f deaths at 72\n", deaths.Count(72).Value)
	// Output: 218 deaths at 72
}
