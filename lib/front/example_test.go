package front_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/front"
)

// In these invented tables mortality shifts to older ages by 0.2 years a year.
func Example() {
	f, err := front.New(shifting(), 40, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("A50 in 2000: %.1f\n", f.Age(50).At(2000))
	fmt.Printf("speed: %.2f\n", f.Age(50).Speed().Value)
	// Output:
	// A50 in 2000: 81.5
	// speed: 0.20
}
