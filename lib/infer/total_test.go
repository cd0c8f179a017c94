package infer_test

import (
	"slices"
	"testing"

	"github.com/lexis/lexis/lib/infer"
)

func TestPathsAddUpAcrossPartsAndYears(t *testing.T) {
	years := []int{2020, 2025}
	a := &infer.Paths{Years: years, Values: [][]float64{{1, 2}, {3, 4}}}
	b := &infer.Paths{Years: years, Values: [][]float64{{10, 20}, {30, 40}}}
	a.Country, b.Country = "JPN", "SWE"
	sum, err := infer.SumPaths(a, b)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(sum.Totals(2020, 2025), []float64{44, 66}) || !slices.Equal(sum.Totals(2021, 2100), []float64{33, 44}) {
		t.Errorf("the sum is %v", sum.Values)
	}
	if sum.Country != "" || a.Values[0][0] != 1 {
		t.Errorf("the sum is of %q, and the first part is now %v", sum.Country, a.Values)
	}
	for _, other := range []*infer.Paths{nil, infer.NewPaths("", years, 3), infer.NewPaths("", []int{2020, 2030}, 2)} {
		if _, err := infer.SumPaths(a, other); err == nil {
			t.Errorf("%v was added", other)
		}
	}
}
