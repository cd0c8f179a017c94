package lifetable_test

import (
	"math"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
)

func TestAnnuity(t *testing.T) {
	// 9 in 10 survive each year, in the open group too, so the payments form a geometric series.
	m := 0.1 / 0.95
	flat := verify.Must(lifetable.FromRates("", []int{65, 66, 67}, []float64{m, m, -math.Log(0.9)}, nil))
	verify.Near(t, "the geometric series", flat.Annuity(65, 0.03), 1/(1-0.9/1.03), 1e-12)

	table := verify.Must(lifetable.New(gompertzSurface(2000, 2000).Period(2000), nil))
	verify.Near(t, "without interest", table.Annuity(65, 0), table.Expectancy(65)+0.5, 1e-3)
	var exact float64
	for k := 0.0; k < 60; k++ {
		exact += math.Pow(1.03, -k) * math.Exp((gompertz(65, 2000)-gompertz(65+k, 2000))/slope)
	}
	verify.Near(t, "under Gompertz's law", table.Annuity(65, 0.03), exact, 0.005)

	for name, got := range map[string]float64{
		"an abridged table": verify.Must(table.Abridge()).Annuity(65, 0.03),
		"a missing age":     table.Annuity(111, 0.03),
		"interest of −100%": table.Annuity(65, -1),
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s gives %v, want NaN", name, got)
		}
	}
	if got := flat.Annuity(65, -0.2); !math.IsInf(got, 1) {
		t.Errorf("a divergent sum is %v, want +Inf", got)
	}
}
