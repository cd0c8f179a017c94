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
	// lee-carter
	// cohort-gompertz
	// naive
}
