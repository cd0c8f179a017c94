package mccarthy_test

import (
	"fmt"
	"log"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/mccarthy"
)

// The figures take fits, so they work for any country. The numbers depend on the data at hand.
func Example() {
	women, err := datasets.HMD("ITA", surface.Female)
	if err != nil {
		log.Fatal(err)
	}
	model, err := cohort.Fit(mccarthy.AsPublished(women), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mccarthy.Hazards(model).Save("italy.png"))
}
