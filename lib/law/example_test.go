package law_test

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/surface"
)

// invented is made-up data in five-year groups, the last of them open.
var invented = surface.Schedule{
	Age: []int{80, 85, 90, 95, 100}, LastWidth: math.Inf(1),
	Deaths: []float64{2790, 3080, 2490, 1180, 290}, Exposure: []float64{43300, 28100, 13900, 4200, 680},
}

func ExampleFrom() {
	plateau := law.Exponential{Rate: math.Ln2, Origin: 110} // half die each year
	fmt.Printf("%.3f %.1f\n", plateau.Survival(113), law.From(plateau, 115).Quantile(0.75))
	// Output: 0.125 117.0
}

func ExampleCompare() {
	laws, err := law.Compare(invented, law.GompertzFamily(), law.KannistoFamily())
	if err != nil {
		panic(err)
	}
	best := laws.Models[0]
	fmt.Printf("%s, b = %.2f\n", best.Family.Name, best.Estimate("b").Value)
	// Output: Kannisto, b = 0.12
}

func ExampleDefine() {
	beard := law.Define("Beard", func(x float64, p []float64) float64 {
		return p[0] / (math.Exp(-p[1]*x) + p[0]*p[2])
	}, infer.Positive("a", 0.05), infer.Positive("b", 0.1), infer.NonNegative("k", 1))
	fit, err := law.Fit(invented, beard, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("e100 = %.1f\n", fit.Expectancy(100).Value)
	// Output: e100 = 2.3
}
