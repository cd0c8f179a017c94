package kiss_test

import (
	"fmt"
	"log"

	"github.com/lexis/lexis/reproductions/kiss"
	"github.com/lexis/lexis/reproductions/paper"
)

// The titleholders are embedded, so these claims are checked without a download.
func ExampleClaims() {
	claims, err := kiss.Claims()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(claims.Results().Only(paper.Reproduced)), "results are reproduced")
	// Output: 26 results are reproduced
}
