package surface_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// invented has made-up counts in which the deaths spell out the cell: 82 is the third year at age 98.
func invented() frame.Frame {
	b := frame.NewBuilder("sex", "year", "age", "deaths", "exposure")
	for year := range 3 {
		for i, age := range []string{"97", "98", "99+"} {
			b.Add("female", 2000+year, age, 70+10*i+year, 200)
		}
	}
	return b.Frame()
}

func Example() {
	s, err := surface.FromFrame(invented())
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(s)
	fmt.Println(s.Period(2001).Deaths, s.Cohort(1903).Deaths)
	fmt.Println(s.Years(1950, 1960).Ages(97, 98).Check())
	// Output:
	// female, years 2000-2002, ages 97-99+
	// [71 81 91] [70 81 92]
	// surface: female has no years in 1950-1960; choose from 2000-2002
}
