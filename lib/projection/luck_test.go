package projection_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

type copies struct{ *surface.Surface }

func (copies) Len() int { return 3000 }

func TestLuckIsBinomial(t *testing.T) {
	const hazard, each = 0.4, 50
	g := surface.Grid{FirstYear: 2020, LastYear: 2025, Ages: surface.Span(95, 104)}
	start := verify.Must(surface.NewPopulation(surface.Identity{}, g, slices.Repeat([]float64{each}, g.Size())))
	rates := verify.Must(surface.FromRates(surface.Identity{}, g, slices.Repeat([]float64{hazard}, g.Size())))
	expected, actual, err := verify.Must(projection.New(start, copies{rates}, nil)).WithLuck(100, 1)
	if err != nil {
		t.Fatal(err)
	}
	n, p := 8.0*each, math.Exp(-3*hazard) // those aged 97-104 at the start
	mean, variance := stat.MeanVariance(actual.At(2023), nil)
	verify.Near(t, "the expected count", expected.At(2023)[0], n*p, 1e-9)
	verify.Near(t, "the mean", mean, n*p, 0.6)
	verify.Near(t, "the variance", variance/(n*p*(1-p)), 1, 0.09)
}

func TestShiftingMovesTheFront(t *testing.T) {
	s := surface.Schedule{Age: surface.Span(60, 110)}
	for _, age := range s.Age {
		s.Mx = append(s.Mx, 1e-5*math.Exp(0.1*float64(age)))
	}
	if rates := verify.Must(projection.Shifting(s, 2020, 0.125, 2020, 2060)); rates.Rate(95, 2060) != s.Mx[30] || rates.Rate(140, 2060) != s.Mx[50] {
		t.Errorf("age 95 has the rate %v after a shift of five years", rates.Rate(95, 2060))
	}
}
