package nb_test

import (
	"math"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/nb"
)

func ExampleShow_warnings() {
	nb.Show(chart.Curve(math.Sqrt, 0, 4).Title("A root").Noted(meta.Notes{}.Warn("the curve is steep at 0")))
	// Output:
	// A root
	// Warning: the curve is steep at 0
}
