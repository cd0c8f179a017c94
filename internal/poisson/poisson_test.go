package poisson_test

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/poisson"
	"github.com/lexis/lexis/internal/verify"
)

func TestAgainstGonum(t *testing.T) {
	const expected = 4.5
	for _, deaths := range []float64{0, 1, 4, 60} {
		r := poisson.Residual(deaths, expected)
		verify.Near(t, "the log-likelihood", poisson.Saturated(deaths)-r*r/2, distuv.Poisson{Lambda: expected}.LogProb(deaths), 1e-10)
		if r > 0 != (deaths > expected) {
			t.Errorf("%v deaths have the residual %v", deaths, r)
		}
	}
}
