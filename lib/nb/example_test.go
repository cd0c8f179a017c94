package nb_test

import (
	"strconv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/nb"
)

func ExampleShow() {
	age := nb.Must(strconv.Atoi("65"))
	nb.Show("An invented table:", frame.New(frame.Column("age", []int{age}), frame.Column("ex", []float64{21.4567})))
	// Output:
	// An invented table:
	// age     ex
	//  65  21.46
}
