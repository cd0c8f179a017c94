package front

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/numeric"
	"github.com/lexis/lexis/lib/lifetable"
)

// Walled is the front of an invented world with a wall: an age W from which death rates never fall.
// It shows what a limit to life would do to the percentiles.
//
// The world starts from the mean rates m₀ of f's first three tables, which should be smoothed at the oldest
// ages, as they are by default. In each year its rate at age x is
//
//	m₀(x)·exp(−k·max(0, (W − x)/(W − base))),
//
// with k chosen to give f's own life expectancy at the base age. Progress thus fades evenly with age. A
// wall of math.Inf(1) is a world without one, where all rates fall in proportion.
func (f *Front) Walled(wall float64) (*Front, error) {
	if !(wall > float64(f.Base)) {
		return nil, fmt.Errorf("front: the wall is at age %v; put it above the base age of %d", wall, f.Base)
	}
	ages, start, err := f.startingRates()
	if err != nil {
		return nil, err
	}
	notes := f.Notes.State("invented rates that keep the observed e%d", f.Base)
	rates, tables := make([]float64, len(ages)), make(lifetable.Series, len(f.Tables))
	for i, observed := range f.Tables {
		excess := func(k float64) float64 {
			for j, age := range ages {
				rates[j] = start[j] * math.Exp(-k*max(0, 1-float64(age-f.Base)/(wall-float64(f.Base))))
			}
			return expectancy(rates) - observed.Expectancy(f.Base)
		}
		low, high := -0.5, 1.5 // wide enough for most years
		under, over := excess(low), excess(high)
		if !(under <= 0 && over >= 0) {
			low, high = -10, 30
			under, over = excess(low), excess(high)
		}
		if !(under <= 0 && over >= 0) {
			return nil, fmt.Errorf("front: no fall in rates below age %v gives the life expectancy of %v; choose a higher wall",
				wall, observed.Schedule())
		}
		excess(numeric.Root(excess, low, high, under, over, 1e-7)) // sets the rates
		if tables[i], err = lifetable.FromRates(f.Sex, ages, rates, nil); err != nil {
			return nil, err
		}
		tables[i].Identity, tables[i].Axis, tables[i].Year, tables[i].Notes = f.Identity, observed.Axis, observed.Year, notes
	}
	return New(tables, f.Base, &Options{Percentiles: f.Percentiles})
}

// startingRates are the mean rates of the first three tables, from the base age.
func (f *Front) startingRates() (ages []int, rates []float64, err error) {
	first := f.Tables[:min(3, len(f.Tables))]
	from := slices.Index(first[0].Age, f.Base)
	ages = first[0].Age[from:]
	rates = make([]float64, len(ages))
	for _, t := range first {
		if !slices.Equal(t.Age, first[0].Age) || ages[len(ages)-1]-f.Base != len(ages)-1 {
			return nil, nil, fmt.Errorf("front: a wall needs the same single ages in every table, which %v lacks; "+
				"build complete tables with the default closing", t.Schedule())
		}
		for j, rate := range t.Mx[from:] {
			rates[j] += rate / float64(len(first))
		}
	}
	return ages, rates, nil
}

// expectancy is that of a table of single adult ages, with deaths at mid-year and an open last group.
// It spares the search for k the cost of whole tables.
func expectancy(rates []float64) (years float64) {
	alive, last := 1.0, len(rates)-1
	for _, m := range rates[:last] {
		q := min(1, m/(1+m/2))
		years += alive * (1 - q/2)
		alive *= 1 - q
	}
	return years + alive/rates[last]
}
