package surface_test

import (
	"math"
	"testing"

	"github.com/lexis/lexis/lib/surface"
)

func TestImprovement(t *testing.T) {
	g := surface.Grid{FirstYear: 2000, LastYear: 2002, Ages: []int{70, 71, 72}}
	s, err := surface.FromRates(surface.Identity{}, g, []float64{
		0.100, 0.100, 0.1,
		0.500, 0.500, 0.5,
		0.081, 0.121, 0,
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Improvement(2).Where("year", 2002).Floats("improvement")
	if err != nil || len(got) != 3 || !(math.Abs(got[0]-10) < 1e-9) || !(math.Abs(got[1]+10) < 1e-9) || !math.IsNaN(got[2]) {
		t.Errorf("got %v and %v, want 10, -10 and NaN", got, err)
	}
	for _, n := range []int{0, 3} {
		if s.Improvement(n).Err == nil {
			t.Errorf("a span of %d years gives no error", n)
		}
	}
}
