package frame_test

import (
	"fmt"
	"os"

	"github.com/lexis/lexis/lib/frame"
)

// invented is a small table of made-up counts.
func invented() frame.Frame {
	b := frame.NewBuilder("sex", "age", "deaths", "exposure")
	b.Add("male", 80, 61, 1000.0)
	b.Add("male", 90, 45, 250.0)
	b.Add("female", 80, 48, 1200.0)
	b.Add("female", 90, 70, 500.0)
	return b.Frame()
}

func Example() {
	rates := invented().Derive("mx", func(r frame.Row) float64 { return r.Float("deaths") / r.Float("exposure") })
	fmt.Println(rates.Select("sex", "age", "mx").Wider("sex", "mx"))
	// Output:
	// age   male  female
	//  80  0.061    0.04
	//  90  0.180    0.14
}

func ExampleFrame_Summarise() {
	fmt.Println(invented().Summarise("deaths", frame.Sum, "sex"))
	// Output:
	// sex     deaths
	// male       106
	// female     118
}

func ExampleFrame_Where() {
	fmt.Println(invented().Where("sex", "female").Where("age", 90).Value("deaths"))
	fmt.Println(invented().Where("gender", "female").Sort("age").Err)
	// Output:
	// 70 <nil>
	// frame: there is no column "gender"; the columns are sex, age, deaths, exposure
}

func ExampleFrame_WriteCSV() {
	f := frame.New(frame.Column("name", []string{"=1+1", "-3"}), frame.Column("p", []float64{3.2e-7, 0.1}))
	if err := f.WriteCSV(os.Stdout); err != nil {
		fmt.Println(err)
	}
	// Output:
	// name,p
	// '=1+1,3.2e-07
	// -3,0.1
}

func ExampleFrame_By() {
	fmt.Println(invented().By("sex").Summarise(
		frame.Count("n"), frame.Stat("deaths", "deaths", frame.Sum), frame.WeightedMean("age", "age", "exposure")))
	// Output:
	// sex     n  deaths    age
	// male    2     106  82.00
	// female  2     118  82.94
}
