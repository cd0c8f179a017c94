package record_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/record"
)

func ExampleForecast_Given() {
	forecast := steady(500, plateau(0.7)) // 500 people reach 110 a year, and then die at the rate 0.7
	given, err := forecast.Given(holder(2025, 116))
	if err != nil {
		fmt.Println(err)
		return
	}
	fall, _ := given.Falls(record.Age)
	fmt.Println(fall.By(2030).Value, fall.Year(0.5))
	// Output: 0 2039
}
