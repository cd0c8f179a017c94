package synthesis_test

import (
	"fmt"

	"github.com/lexis/lexis/reproductions/synthesis"
)

func ExampleEntrants() {
	for _, entrant := range synthesis.Entrants() {
		fmt.Println(entrant.Name)
	}
	// Output:
	// lexis
	// matsukura
	// matsukura-as-published
	// lee-carter
	// lee-carter-as-published
	// lee-carter-calibrated
	// cohort-gompertz
	// cohort-gompertz-as-published
	// naive
}
