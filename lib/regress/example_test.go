package regress_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/regress"
)

func ExampleLine() {
	line, err := regress.Line([]float64{1, 2, 3, 4}, []float64{2, 4, 5, 9}, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("slope %.1f, and %.1f at 5\n", line.Slope().Value, line.At(5).Value)
	// Output: slope 2.2, and 10.5 at 5
}

func ExampleFit() {
	invented := frame.New(
		frame.Column("sex", []string{"female", "female", "female", "male", "male", "male"}),
		frame.Column("year", []int{2000, 2010, 2020, 2000, 2010, 2020}),
		frame.Column("ex", []float64{80, 82.5, 84, 74, 77.5, 80}))
	trends, err := regress.Fit(invented, "ex ~ year", &regress.Options{By: []string{"sex"}})
	if err != nil {
		panic(err)
	}
	slopes, _ := trends.Frame().Where("parameter", "year").Floats("estimate")
	fmt.Printf("%.2f\n", slopes)
	// Output: [0.20 0.30]
}
