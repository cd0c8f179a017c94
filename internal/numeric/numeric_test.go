package numeric_test

import (
	"math"
	"testing"

	"github.com/lexis/lexis/internal/numeric"
)

func TestAgainstClosedForms(t *testing.T) {
	root := func(f func(float64) float64, a, b float64) float64 { return numeric.Root(f, a, b, f(a), f(b), 1e-13) }
	for name, c := range map[string]struct{ got, want float64 }{
		"steep root":        {root(func(x float64) float64 { return math.Exp(x) - 2 }, -50, 50), math.Ln2},
		"infinite at start": {root(math.Log, 0, 7), 1},
		"reversed bracket":  {root(math.Cos, 3, 0), math.Pi / 2},
		"kink":              {numeric.Integrate(math.Abs, -1, 2), 2.5},
		"infinite slope":    {numeric.Integrate(math.Sqrt, 0, 9), 18},
		"power tail":        {numeric.Tail(func(x float64) float64 { return 1 / (x * x) }, 2, 1), 0.5},
		"divergent tail":    {1 / numeric.Tail(func(x float64) float64 { return 1 / x }, 1, 1), 0},
	} {
		if !(math.Abs(c.got-c.want) < 1e-10) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
