package paper_test

import (
	"fmt"

	"github.com/lexis/lexis/reproductions/paper"
)

func ExampleNumber() {
	claim := paper.Number("median", "The median of a unit exponential", "0.69", 0.693147).Analytic()
	fmt.Println(claim.Measured(), claim.Verdict())
	// Output: 0.693 reproduced
}
