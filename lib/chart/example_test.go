package chart_test

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
)

// rates are invented, with a zero and a gap as real ones have.
func rates() frame.Frame {
	b := frame.NewBuilder("sex", "year", "age", "mx")
	for i, sex := range []string{"female", "male"} {
		for _, year := range []int{1960, 1990, 2020} {
			for age := range 101 {
				mx := 1e-4 * math.Exp(0.09*float64(age+5*i)-0.02*float64(year-1960))
				switch age {
				case 8:
					mx = 0
				case 50:
					mx = math.NaN()
				}
				b.Add(sex, year, age, mx)
			}
		}
	}
	return b.Frame()
}

func ExampleTrend() {
	old := rates().Where("year", 2020).Where("sex", "female").Between("age", 60, 90)
	c := chart.Points(old, "age", "mx").Add(chart.Trend(old, "age", "mx")).LogY()
	_, err := c.Size(3.5, 2.6).FontSize(8).NoFooter().SVG() // for a journal, Save("gompertz.pdf")
	fmt.Println(err)
	// Output: <nil>
}

func Example() {
	c := chart.Lines(rates(), "age", "mx").By("year").Facet("sex").LogY()
	_, err := c.PNG() // in a notebook, nb.Show(c); in a program, c.Save("rates.png")
	fmt.Println(c, err)
	// Output: Death rate (per year) by Age (years) <nil>
}
