package projection_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

// Of 1,024 people aged 100, half die each year.
func Example() {
	ages := []int{100}
	start, _ := surface.NewPopulation(surface.Identity{},
		surface.Grid{FirstYear: 2020, LastYear: 2020, Ages: ages}, []float64{1024})
	rates, _ := surface.FromRates(surface.Identity{},
		surface.Grid{FirstYear: 2020, LastYear: 2030, Ages: ages}, slices.Repeat([]float64{math.Ln2}, 11))

	p, _ := projection.New(start, rates, nil)
	semi, _ := p.AtLeast(105)
	someone, _ := p.HighestAge(2030).Where("age", 110).Value("probability")
	fmt.Printf("%.0f are 105 in 2025; one is 110 in 2030 with probability %.2f\n", semi.At(2025)[0], someone)
	// Output: 32 are 105 in 2025; one is 110 in 2030 with probability 0.63
}
