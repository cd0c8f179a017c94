package leecarter_test

import (
	"math"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/surface"
)

func TestYearsInStepsOfFive(t *testing.T) {
	tr := newTruth(10, 41, 1e5)
	steps := tr.surface().Frame().Keep(func(r frame.Row) bool { return int(r.Float("year"))%5 == 0 })
	for method, table := range map[leecarter.Method]frame.Frame{
		leecarter.SVD: steps.Drop("deaths", "exposure"), leecarter.SVDExpectancy: steps, leecarter.Poisson: steps,
	} {
		m := verify.Must(leecarter.Fit(verify.Must(surface.FromFrame(table)), &leecarter.Options{Method: method}))
		f := verify.Must(m.Forecast(2000, &leecarter.ForecastOptions{FirstYear: 1987}))
		verify.Near(t, "two steps on", math.Log(f.Central().Rate(3, 2000)), tr.a[3]+tr.b[3]*(tr.k[40]+2*(tr.k[40]-tr.k[0])/8), 1e-6)
		verify.Near(t, "between steps", math.Log(f.Path(0).Rate(3, 1987)), tr.a[3]+tr.b[3]*(0.6*tr.k[35]+0.4*tr.k[40]), 1e-6)
		if f.Notes.Warnings != nil || f.Walk.Steps != 8 || m.Parameters().Nrow() != 29 || m.Residuals().Nrow() != 90 {
			t.Errorf("%v: %v, %v", method, f.Notes.Warnings, m.Parameters())
		}
		if rows := verify.Must(m.Bootstrap(&leecarter.BootstrapOptions{Replicates: 2})).Frame().Nrow(); rows != 2*29 {
			t.Errorf("%v: the bootstrap has %d rows", method, rows)
		}
	}
}

func TestBMSStartsWhereTheTrendDoes(t *testing.T) {
	tr := newTruth(10, 50, 1e6)
	for cell := range tr.deaths {
		tr.deaths[cell] = 1e6 * math.Exp(tr.a[cell%10]-0.2*tr.b[cell%10]*float64(max(cell/10-20, 0)))
	}
	if m := verify.Must(leecarter.FitBMS(tr.draw(1).surface(), nil)); m.Years[0] < 1970 || m.Periods().Nrow() != 30 {
		t.Error(m.Periods())
	}
	if _, err := leecarter.FitBMS(tr.surface().Until(1960), nil); err == nil {
		t.Error("11 years gave no error")
	}
}

func frenchMen(t testing.TB) *surface.Surface {
	testenv.RealData(t)
	return verify.Must(datasets.HMD("FRATNP", surface.Male)).Years(1950, 2019).OpenAt(100)
}

func TestBMSReferenceValues(t *testing.T) {
	m := verify.Must(leecarter.FitBMS(frenchMen(t), nil))
	f, chosen := verify.Must(m.Forecast(2039, nil)), m.Periods().Where("first_year", m.Years[0])
	verify.Near(t, "first year", float64(m.Years[0]), 1983, 0)
	verify.Near(t, "ratio", verify.Must(chosen.Value("ratio")), 1.158807, 1e-6)
	verify.Near(t, "base", verify.Must(chosen.Value("base")), 5.066843, 1e-6)
	verify.Near(t, "ratio of 1950", verify.Must(m.Periods().Where("first_year", 1950).Value("ratio")), 1.633548, 1e-6)
	verify.Near(t, "drift", f.Walk.Drift, -2.409161, 1e-6)
	verify.Near(t, "m(65)", f.Central().Rate(65, 2039), 0.008423475, 1e-9)
}

func BenchmarkBMS(b *testing.B) {
	men := frenchMen(b)
	for b.Loop() {
		verify.Must(leecarter.FitBMS(men, nil))
	}
}

func TestYearsInGroupsOfFive(t *testing.T) {
	tr := newTruth(10, 41, 1e5)
	groups := tr.surface().Frame().Drop("deaths", "exposure").Keep(func(r frame.Row) bool { return int(r.Float("year"))%5 == 0 }).Tag("year_width", 5)
	m := verify.Must(leecarter.Fit(verify.Must(surface.FromGroupedYears(groups)), &leecarter.Options{Method: leecarter.SVD}))
	verify.Near(t, "1995-1999", math.Log(verify.Must(m.Forecast(1997, nil)).Central().Rate(3, 1997)), tr.a[3]+tr.b[3]*(tr.k[40]+(tr.k[40]-tr.k[0])/8), 1e-9)
}
