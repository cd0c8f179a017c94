package lifetable_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func TestSurvivorsGiveBackTheirTable(t *testing.T) {
	want := verify.Must(lifetable.New(gompertzSurface(2000, 2000).Period(2000), nil))
	got := verify.Must(lifetable.FromFrame(want.Frame().Select("year", "age", "lx"), nil))[0]
	verify.Near(t, "e0", got.Ex[0], want.Ex[0], 1e-4)
	verify.Near(t, "m0", got.Mx[0], want.Mx[0], 1e-12)
	verify.Near(t, "l100", got.Lx[100], want.Lx[100], 1e-6)
}

func TestSurvivorsAgreeWithTheirProbabilities(t *testing.T) {
	lx, qx := make([]float64, 10), make([]float64, 10)
	for i := range lx {
		lx[i], qx[i] = float64(100-10*i), 1/float64(10-i)
	}
	for n, survivors := range map[int][]float64{9: lx, 10: append(slices.Clone(lx), 0, 0)} {
		got := verify.Must(lifetable.FromSurvivors("", surface.Span(91, 90+len(survivors)), survivors, nil))
		want := verify.Must(lifetable.FromProbabilities("", surface.Span(91, 90+n), qx[:n], nil))
		verify.Near(t, "e91", got.Ex[0], want.Ex[0], 1e-9)
		verify.Near(t, "survival to 100", got.Survival(91, 100), 0.1, 1e-12)
	}
	for want, lx := range map[string][]float64{"rising": {9, 10, 8}, "at age 81": {9, math.NaN(), 8}, "two ages": {0, 0, 0}, "2 values": {2, 1}} {
		if _, err := lifetable.FromSurvivors("", []int{80, 81, 82}, lx, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
