package grg_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/grg"
)

// These people are invented.
const table = `"Born";"Died";"Years";"Days";"S";"Residence/Place of death"
"Sept. 2, 1880";"May 3, 1991";"110";"243";"M";"Australia (New South Wales)"
"June 5, 1902";"";"111";"210";"F";"United Kingdom (Wales)"
`

func ExampleRead() {
	records, err := grg.Read(strings.NewReader(table), "invented.csv")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range records.People {
		fmt.Printf("%s %s %d %.2f alive: %v\n", p.Country, p.Sex, p.Cohort, p.Age, p.Alive())
	}
	// Output:
	// AUS male 1880 110.67 alive: false
	// GBRTENW female 1902 111.57 alive: true
}

func TestErrors(t *testing.T) {
	for _, c := range [][3]string{{"June 5", "Juno 55", "line 3"}, {`"243"`, `"many"`, "line 2"}, {"Born", "Bred", "Born"}} {
		_, err := grg.Read(strings.NewReader(strings.Replace(table, c[0], c[1], 1)), "grg.csv")
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want an error with %q", err, c[2])
		}
	}
}
