package hmd_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/lexis/lexis/datasets/hmd"
)

func ExampleRead() {
	const invented = `Iceland, Deaths (period 1x1),  Last modified: 05 Mar 2021;  Methods Protocol: v6 (2017)

  Year   Age   Female   Male   Total
  2000   109     3.00   1.00    4.00
  2000   110+    2.00      .       .
`
	file, err := hmd.Read(strings.NewReader(invented), "Deaths_1x1.txt")
	if err != nil {
		log.Fatal(err)
	}
	grid, men, err := file.Column("male")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Country, file.Kind, file.Release)
	fmt.Println(grid.Ages, grid.Open(), men)
	fmt.Println(file.Frame().Names())
	// Output:
	// ISL deaths 2021-03-05
	// [109 110] true [1 NaN]
	// [country sex year age age_width deaths]
}
