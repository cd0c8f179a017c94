package lifetimes_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetimes"
)

func TestSurvivorsByHand(t *testing.T) {
	f := lifetimes.FromAges(109.5, 110.2, 110.7, 111, 112.5).Survivors(110)
	if got := verify.Must(f.Floats("px")); !slices.Equal(got, []float64{0.5, 0.5, 0}) {
		t.Errorf("px is %v", got)
	}
	if got := verify.Must(f.Floats("lower"))[0]; math.Abs(got-0.15004) > 1e-5 { // Wilson's bound for 2 of 4
		t.Errorf("the lower bound is %v", got)
	}
}
