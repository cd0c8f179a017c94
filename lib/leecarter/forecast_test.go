package leecarter_test

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/leecarter"
)

func TestJumpOffAndHistory(t *testing.T) {
	tr := newTruth(10, 20, 1e4).draw(3)
	tr.deaths[190] = 0
	s := tr.surface()
	m := verify.Must(leecarter.Fit(s, nil))
	still := func(jumpOff leecarter.JumpOff) *leecarter.Forecast {
		return verify.Must(m.Forecast(1975, &leecarter.ForecastOptions{JumpOff: jumpOff, NoDrift: true, FirstYear: 1960}))
	}
	fitted, observed := still(leecarter.FromFitted), still(leecarter.FromObserved)
	verify.Near(t, "from fitted", fitted.Central().Rate(5, 1975), m.Fitted().Rate(5, 1969), 1e-14)
	verify.Near(t, "from observed", observed.Central().Rate(5, 1975), s.Rate(5, 1969), 1e-14)
	verify.Near(t, "from a zero", observed.Central().Rate(0, 1975), m.Fitted().Rate(0, 1969), 1e-14)
	verify.Near(t, "history", fitted.Path(7).Rate(5, 1961), s.Rate(5, 1961), 0)
	mentions(t, strings.Join(observed.Notes.Conventions, "; "), "without drift", "observed rates of 1969")
	mentions(t, strings.Join(observed.Notes.Warnings, "; "), "age 0 in 1969")
}

func TestIntervalsAgreeWithTheNormalLaw(t *testing.T) {
	m := verify.Must(leecarter.Fit(newTruth(10, 21, 1e7).surface(), nil))
	refits := verify.Must(m.Bootstrap(&leecarter.BootstrapOptions{Replicates: 20}))
	for _, uncertain := range []bool{false, true} {
		opts := &leecarter.ForecastOptions{Paths: 4000, DriftUncertainty: uncertain}
		for _, f := range []*leecarter.Forecast{verify.Must(m.Forecast(1990, opts)), verify.Must(refits.Forecast(1990, opts))} {
			sd := m.B[3] * f.Walk.SD * math.Sqrt(20)
			if uncertain { // twenty steps ahead of twenty steps: the variance doubles
				sd *= math.Sqrt2
			}
			row := f.Frame().Where("year", 1990).Where("age", 3)
			for column, z := range map[string]float64{"lower95": -1.96, "lower80": -1.2816, "upper80": 1.2816, "upper95": 1.96} {
				verify.Near(t, column, math.Log(verify.Must(row.Value(column))/verify.Must(row.Value("mx")))/sd, z, 0.13)
			}
			verify.Near(t, "a path's rate", verify.Must(f.Rate(3)).At(1990)[17], f.Path(17).Rate(3, 1990), 0)
		}
	}
}

func TestBootstrapsAgreeWithTheFisherInformation(t *testing.T) {
	m := verify.Must(leecarter.Fit(newTruth(15, 40, 1e5).draw(4).surface(), nil))
	analytic := verify.Must(m.Parameters().Floats("se"))
	for _, residuals := range []bool{false, true} {
		refits := verify.Must(m.Bootstrap(&leecarter.BootstrapOptions{Replicates: 400, Residuals: residuals}))
		ratios := verify.Must(refits.Parameters().Floats("se"))
		for i := range ratios {
			ratios[i] /= analytic[i]
		}
		verify.Near(t, "mean ratio of errors", stat.Mean(ratios, nil), 1, 0.1)
		if slices.Min(ratios) < 0.75 || slices.Max(ratios) > 1.2 {
			t.Errorf("residuals %v: the ratios are %.2f", residuals, ratios)
		}
	}
}

func TestBootstrapDependsOnlyOnItsSeed(t *testing.T) {
	m := verify.Must(leecarter.Fit(newTruth(5, 10, 1e5).draw(5).surface(), &leecarter.Options{Method: leecarter.SVD}))
	replicates := func(seed uint64, processors int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return verify.Must(verify.Must(m.Bootstrap(&leecarter.BootstrapOptions{Replicates: 30, Seed: seed})).Frame().Floats("estimate"))
	}
	if one := replicates(1, 1); len(one) != 30*20 || !slices.Equal(one, replicates(1, 4)) || slices.Equal(one, replicates(2, 1)) {
		t.Error("replicates must follow the seed alone")
	}
}
