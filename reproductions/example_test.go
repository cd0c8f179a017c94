package reproductions_test

import (
	"fmt"

	"github.com/lexis/lexis/reproductions"
)

func ExampleFind() {
	p, err := reproductions.Find("zuo")
	fmt.Println(p.Title, err)
	// Output: The advancing front (Zuo et al. 2018) <nil>
}
