package datasets_test

import (
	"fmt"
	"log"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/surface"
)

// This example has no checked output, since it reads whichever data are at hand.
func ExampleHMD() {
	women, err := datasets.HMD("JPN", surface.Female)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(women.Rate(80, 2000), "from", women.Notes.Data())
}

func ExampleHMDCountries() {
	codes := datasets.HMDCountries()
	fmt.Println(len(codes), "populations, from", datasets.CountryName(codes[0]), "to the", datasets.CountryName(codes[21]))
	// Output: 22 populations, from Australia to the United States
}
