package lifetable_test

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
)

func TestDecompose(t *testing.T) {
	tables := verify.Must(lifetable.Period(gompertzSurface(2000, 2010), nil))
	a, b := verify.Must(tables[0].Abridge()), verify.Must(tables[10].Abridge())
	parts := verify.Must(lifetable.Decompose(a, b).Floats("contribution"))
	verify.Near(t, "the sum", frame.Sum(parts), b.Expectancy(0)-a.Expectancy(0), 1e-9)
	for i := range len(parts) - 1 { // Arriaga's own form: a direct effect, and one through added survivors
		direct := a.Lx[i] * (b.PersonYears[i]/b.Lx[i] - a.PersonYears[i]/a.Lx[i])
		indirect := b.Tx[i+1] * (a.Lx[i]/b.Lx[i] - a.Lx[i+1]/b.Lx[i+1])
		verify.Near(t, "a contribution", parts[i], (direct+indirect)/a.Lx[0], 1e-9)
	}

	if err := lifetable.Decompose(a, tables[0]).Err; err == nil || !strings.Contains(err.Error(), "Abridge") {
		t.Errorf("tables with different ages give the error %v", err)
	}
	if lifetable.Decompose(nil, a).Err == nil {
		t.Error("a missing table gives no error")
	}
}
