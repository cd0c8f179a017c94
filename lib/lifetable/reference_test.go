package lifetable_test

import (
	"fmt"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// french is an unsmoothed table to 100+, for which the values below come from a separate implementation.
func french(sex surface.Sex, year int) *lifetable.Table {
	return verify.Must(lifetable.New(verify.Must(datasets.HMD("FRATNP", sex)).OpenAt(100).Period(year), nil))
}

func TestVariationOfFrenchMen(t *testing.T) {
	testenv.RealData(t)
	for age, want := range map[int][]float64{
		0:  {79.735241, 10.872812, 0.136361, 0.098879, 15.255185},
		65: {19.540544, 7.423147, 0.379884, 0.253094, 8.688508},
	} {
		f := lifetable.Series{french(surface.Male, 2019)}.Variation(age)
		for i, column := range []string{"ex", "disparity", "entropy", "gini", "sd"} {
			verify.Near(t, fmt.Sprint(column, age), verify.Must(f.Value(column)), want[i], 1e-6)
		}
	}
}

func TestDecompositionsOfFrenchMen(t *testing.T) {
	testenv.RealData(t)
	from, to := french(surface.Male, 2000), french(surface.Male, 2019)
	for i, c := range []struct {
		measure          func(*lifetable.Table, int) float64
		stepwise         bool
		sum, infant, old float64
	}{
		{(*lifetable.Table).Expectancy, false, 4.501564, 0.082454, 2.002916},
		{(*lifetable.Table).Expectancy, true, 4.501637, 0.082571, 1.997100},
		{(*lifetable.Table).Disparity, false, -0.886040, -0.070035, 0.018736},
		{(*lifetable.Table).Disparity, true, -0.886112, -0.070209, 0.026720},
	} {
		f := lifetable.DecomposeMeasure(from, to, func(t *lifetable.Table) float64 { return c.measure(t, 0) },
			&lifetable.DecomposeOptions{Stepwise: c.stepwise})
		parts := verify.Must(f.Floats("contribution"))
		verify.Near(t, fmt.Sprint(i, " sum"), frame.Sum(parts), c.sum, 1e-6)
		verify.Near(t, fmt.Sprint(i, " age 0"), parts[0], c.infant, 1e-6)
		verify.Near(t, fmt.Sprint(i, " ages 65-84"), frame.Sum(parts[65:85]), c.old, 1e-6)
	}
}

func TestContractsOfFrenchMen(t *testing.T) {
	testenv.RealData(t)
	men, wife := french(surface.Male, 2019), french(surface.Female, 2019).Life(62)
	for i, c := range []struct {
		value func(float64, *lifetable.ContractOptions) (float64, error)
		terms lifetable.ContractOptions
		want  float64
	}{
		{men.Life(65).Annuity, lifetable.ContractOptions{}, 14.694696},
		{men.Life(65).Annuity, lifetable.ContractOptions{PerYear: 12}, 14.232497},
		{men.Life(65).Annuity, lifetable.ContractOptions{Term: 10}, 8.218116},
		{men.Life(45).Annuity, lifetable.ContractOptions{Deferred: 20}, 7.190119},
		{men.Life(65).Assurance, lifetable.ContractOptions{}, 0.571999},
		{men.Life(65).Assurance, lifetable.ContractOptions{PerYear: 12}, 0.579822},
		{men.Life(45).Assurance, lifetable.ContractOptions{Term: 20}, 0.079747},
		{lifetable.Joint(men.Life(65), wife).Annuity, lifetable.ContractOptions{}, 13.315051},
		{lifetable.Joint(men.Life(65), wife).Annuity, lifetable.ContractOptions{PerYear: 12}, 12.850452},
		{lifetable.LastSurvivor(men.Life(65), wife).Annuity, lifetable.ContractOptions{}, 19.444223},
	} {
		verify.Near(t, fmt.Sprint("contract ", i), verify.Must(c.value(0.03, &c.terms)), c.want, 1e-6)
	}
}
