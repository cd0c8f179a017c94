package lifetimes_test

import (
	"fmt"
	"log"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
)

// An invented list of those who died in 2000-2005. Long lives were cut off by its last year, so
// ignoring that overstates mortality.
func ExampleFit() {
	people, err := lifetimes.FromFrame(frame.New(
		frame.Column("birth", []string{"1895-03-01", "1896-07-12", "1897-01-30", "1898-05-05", "1899-02-17"}),
		frame.Column("death", []string{"2003-04-09", "2002-01-20", "2003-06-02", "2003-11-11", "2004-09-01"}),
	))
	if err != nil {
		log.Fatal(err)
	}
	for _, records := range []lifetimes.Records{people, people.DiedBetween(2000, 2005)} {
		m, err := lifetimes.Fit(records, law.ExponentialFamily(), &lifetimes.Options{Threshold: 105})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: rate %.2f\n", records, m.Estimate("rate").Value)
	}
	// Output:
	// 5 lifetimes, ages 105 to 108, 0 truncated, 0 censored: rate 0.83
	// 5 lifetimes, ages 105 to 108, 5 truncated, 0 censored: rate 0.56
}

// If half survive each year, 1,024 people at 110 leave one on average at 120.
func ExampleNewMaximum() {
	coin := law.Exponential{Rate: 0.693147, Origin: 110}
	oldest, err := lifetimes.NewMaximum(lifetimes.Known(coin, 110), []float64{1024}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f, median %.1f\n", oldest.Exceeds(120), oldest.Quantile(0.5))
	// Output: 0.632, median 120.5
}

func ExampleTurnbull() {
	curve, err := lifetimes.Turnbull(lifetimes.FromAges(110.5, 111.5, 111.7, 113), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %.2f\n", curve.Survival(111), curve.Survival(112))
	// Output: 0.75 0.25
}
