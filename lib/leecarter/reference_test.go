package leecarter_test

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/surface"
)

func japaneseWomen() *surface.Surface {
	return verify.Must(datasets.HMD("JPN", surface.Female)).Years(1950, 2012).Ages(0, 100)
}

// The values are those of StMoMo 0.4.1, each held to its last digit.
func TestAgainstStMoMo(t *testing.T) {
	testenv.RealData(t)
	for _, c := range []struct {
		data                                               *surface.Surface
		deviance, logLik, a65, b65, k0, kT, drift, sd, m65 float64
	}{
		{japaneseWomen(),
			219144.111370, -138722.769002, -4.5157383, 0.00829119, 128.75093, -102.63487, -3.732029, 3.337116, 0.000993923},
		{verify.Must(datasets.HMD("SWE", surface.Male)).Years(1960, 2019).Ages(55, 89),
			2412.997559, -10333.588677, -4.0223432, 0.03187210, 10.75333, -19.89378, -0.519443, 0.760815, 0.00415191},
	} {
		m := verify.Must(leecarter.Fit(c.data, nil))
		year := c.data.LastYear() + 50
		f := verify.Must(m.Forecast(year, nil))
		verify.Near(t, "deviance", m.Deviance, c.deviance, 1e-6)
		verify.Near(t, "log-likelihood", m.LogLik, c.logLik, 1e-6)
		verify.Near(t, "a(65)", m.A[65-m.Ages[0]], c.a65, 1e-7)
		verify.Near(t, "b(65)", m.B[65-m.Ages[0]], c.b65, 1e-8)
		verify.Near(t, "first k", m.K[0], c.k0, 1e-5)
		verify.Near(t, "last k", m.K[len(m.K)-1], c.kT, 1e-5)
		verify.Near(t, "drift", f.Walk.Drift, c.drift, 1e-6)
		verify.Near(t, "sd", f.Walk.SD, c.sd, 1e-6)
		verify.Near(t, "m(65)", f.Central().Rate(65, year), c.m65, 1e-8)
		if m.Notes.Warnings != nil {
			t.Errorf("%v earned %v", c.data, m.Notes.Warnings)
		}
	}
}

func TestSwedenAtTheSparseAges(t *testing.T) {
	testenv.RealData(t)
	women := verify.Must(datasets.HMD("SWE", surface.Female)).Years(1960, 2019).Ages(0, 100)
	m := verify.Must(leecarter.Fit(women, nil))
	verify.Near(t, "deviance", m.Deviance, 7524.020142, 1e-6)
	verify.Near(t, "log-likelihood", m.LogLik, -23695.975642, 1e-6)

	oldMen := verify.Must(datasets.HMD("SWE", surface.Male)).Years(1960, 2019).Ages(80, 110)
	mentions(t, strings.Join(verify.Must(leecarter.Fit(oldMen, nil)).Notes.Warnings, " "), "223 cells", "degenerate")
}

func BenchmarkFit(b *testing.B) {
	run := func(b *testing.B, s *surface.Surface) {
		for b.Loop() {
			verify.Must(leecarter.Fit(s, nil))
		}
	}
	b.Run("Japan", func(b *testing.B) {
		testenv.RealData(b)
		run(b, japaneseWomen())
	})
	b.Run("simulated", func(b *testing.B) { run(b, newTruth(101, 63, 1e6).draw(1).surface()) })
	b.Run("simulated-10x", func(b *testing.B) { run(b, newTruth(101, 630, 1e6).draw(1).surface()) })
}

func BenchmarkBootstrap1000(b *testing.B) {
	testenv.RealData(b)
	m := verify.Must(leecarter.Fit(japaneseWomen(), nil))
	for b.Loop() {
		verify.Must(m.Bootstrap(nil))
	}
}
