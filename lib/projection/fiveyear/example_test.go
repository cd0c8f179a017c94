package fiveyear_test

import (
	"fmt"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
)

// The data are invented. For real ones, see WPPRates, WPPPopulation and WPPBounds in package datasets.
func Example() {
	model := verify.Must(fiveyear.Fit(inventedRates(surface.Female), inventedRates(surface.Male), nil))
	e0 := verify.Must(fiveyear.FromBounds(inventedBounds("Erewhon"), &fiveyear.PathOptions{Paths: 200, Seed: 1}))
	projection := verify.Must(model.Project(inventedPeople(), e0, &fiveyear.ProjectOptions{SplitCentenarians: true}))

	centenarians := verify.Must(projection.Count(surface.Total, 100, 130))
	for _, year := range []int{2020, 2050, 2080} {
		e := centenarians.Estimate(year)
		fmt.Printf("%d: %.0f (%.0f to %.0f)\n", year, e.Value, e.Lower, e.Upper)
	}
	// Output:
	// 2020: 2048 (2048 to 2048)
	// 2050: 5105 (2890 to 12029)
	// 2080: 11486 (4282 to 38123)
}

func ExampleModel_Rates() {
	model := verify.Must(fiveyear.Fit(inventedRates(surface.Female), inventedRates(surface.Male), nil))
	female, male, err := model.Rates(90, 86)
	if err != nil {
		panic(err)
	}
	fmt.Printf("at 110–114: women %.2f, men %.2f\n", female.Ages(110, 110).Mx[0], male.Ages(110, 110).Mx[0])
	// Output: at 110–114: women 0.52, men 0.60
}
