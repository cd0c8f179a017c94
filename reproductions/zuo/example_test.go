package zuo_test

import (
	"fmt"
	"log"

	"github.com/lexis/lexis/reproductions/zuo"
)

// The figures take fronts, so they work for any country. The numbers depend on the data at hand.
func Example() {
	fronts, err := zuo.Published(zuo.BaseAge, zuo.FirstYear, zuo.LastYear, "ITA")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(zuo.Shape(fronts), zuo.Wave(fronts).Save("italy.png"))
}

func ExampleGompertz() {
	fmt.Println(zuo.Gompertz(0.1).Frame().Head(2))
	// Output:
	//   b  hazard  width
	// 0.1  0.0020  20.21
	// 0.1  0.0022  20.16
}
