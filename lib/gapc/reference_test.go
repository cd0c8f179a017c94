package gapc_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/gapc"
	"github.com/lexis/lexis/lib/surface"
)

func englishMen(t testing.TB) *surface.Surface {
	testenv.RealData(t)
	return verify.Must(datasets.HMD("GBRTENW", surface.Male)).Years(1961, 2016).Ages(55, 89)
}

// The values are converged optima that StMoMo 0.4.1 reproduces, but for Hunt-Villegas, where it stops
// 0.04 short. The rates, or q under the logit link, are at 65 in 1990, 85 in 2016, and 65 and 85 in 2036.
var references = []struct {
	gapc.Structure
	link             gapc.Link
	deviance, logLik float64
	free             int
	rates            [4]float64
}{
	{gapc.CBD(), gapc.Log, 24389.9434, -22495.1776, 112, [4]float64{0.02467755, 0.09742831, 0.0079276, 0.0732456}},
	{gapc.CBD(), gapc.Logit, 20201.8838, -20330.3997, 112, [4]float64{0.02434291, 0.09252641, 0.00785031, 0.0700144}},
	{gapc.APC(), gapc.Log, 8743.0466, -14614.4144, 172, [4]float64{0.0251032, 0.09617809, 0.00914763, 0.0615963}},
	{gapc.M6(), gapc.Log, 3700.5814, -12093.1818, 194, [4]float64{0.02502487, 0.1003489, 0.00935408, 0.0632459}},
	{gapc.M6(), gapc.Logit, 4039.1864, -12192.5864, 194, [4]float64{0.02466512, 0.09558309, 0.00940261, 0.0731483}},
	{gapc.M7(), gapc.Log, 2727.1917, -11606.4869, 249, [4]float64{0.02521008, 0.1003888, 0.00749251, 0.0794776}},
	{gapc.M7(), gapc.Logit, 2672.8513, -11509.4189, 249, [4]float64{0.02491779, 0.09570047, 0.00648426, 0.0725099}},
	{gapc.M8(110), gapc.Log, 3514.8585, -12000.3203, 195, [4]float64{0.02520612, 0.1001822, 0.0107806, 0.0590638}},
	{gapc.M8(110), gapc.Logit, 3712.3177, -12029.1521, 195, [4]float64{0.02486607, 0.09542613, 0.0108445, 0.0458026}},
	{gapc.ReducedPlat(), gapc.Log, 2965.5749, -11725.6785, 226, [4]float64{0.02530717, 0.1007998, 0.0101301, 0.08891}},
	{gapc.Plat(), gapc.Log, 2502.8499, -11494.3160, 281, [4]float64{0.02520582, 0.1010108, 0.00953386, 0.0871508}},
	{gapc.LeeCarter(2), gapc.Log, 7712.8607, -14156.6363, 211, [4]float64{0.0248561, 0.1017766, 0.00782233, 0.0797697}},
	{gapc.RenshawHaberman(), gapc.Log, 3234.3752, -11860.0787, 207, [4]float64{0.02517066, 0.1010313, 0.00792529, 0.0506366}},
	{gapc.HuntVillegas(), gapc.Log, 3250.1594, -11867.9708, 206, [4]float64{0.02514597, 0.1010985, 0.00785548, 0.0466648}},
}

func TestAgainstStMoMo(t *testing.T) {
	men := englishMen(t)
	for _, c := range references {
		t.Run(fmt.Sprint(c.Name, " ", c.link), func(t *testing.T) {
			m := verify.Must(gapc.Fit(men, c.Structure, &gapc.Options{Link: c.link}))
			verify.Near(t, "deviance", m.Deviance, c.deviance, 1e-4)
			verify.Near(t, "log-likelihood", m.LogLik, c.logLik, 1e-4)
			verify.Near(t, "parameters", float64(m.Free), float64(c.free), 0)
			f := verify.Must(m.Forecast(2036, nil))
			fitted, central := m.Fitted(), f.Central()
			for i, got := range []float64{fitted.Rate(65, 1990), fitted.Rate(85, 2016), central.Rate(65, 2036), central.Rate(85, 2036)} {
				if c.link == gapc.Logit {
					got /= 1 + got/2
				}
				verify.Near(t, fmt.Sprint("rate ", i), got, c.rates[i], 1e-5*c.rates[i])
			}
			if !m.Converged || m.Notes.Warnings != nil {
				t.Errorf("converged %v, with %v", m.Converged, m.Notes.Warnings)
			}
		})
	}
	apc := verify.Must(gapc.Fit(men, gapc.APC(), nil))
	series := verify.Must(apc.Forecast(2036, nil)).Parameters().Where("index", "gamma")
	verify.Near(t, "γ(1930)", apc.Gamma[1930-apc.Cohorts[0]], 0.0479897, 1e-7)
	verify.Near(t, "its φ", verify.Must(series.Where("parameter", "phi1").Value("estimate")), -0.26352, 1e-5)
	verify.Near(t, "its drift", verify.Must(series.Where("parameter", "drift").Value("estimate")), 0.0009025, 1e-7)
}

func BenchmarkFit(b *testing.B) {
	run := func(name string, s *surface.Surface, st gapc.Structure, link gapc.Link) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				verify.Must(gapc.Fit(s, st, &gapc.Options{Link: link}))
			}
		})
	}
	run("M7-simulated", simulated(gapc.M7(), 35, 56, 1e5, 1), gapc.M7(), gapc.Log)
	run("M7-simulated-10x", simulated(gapc.M7(), 35, 560, 1e5, 1), gapc.M7(), gapc.Log)
	men := englishMen(b)
	for _, c := range references {
		run(fmt.Sprint(c.Name, "-", c.link), men, c.Structure, c.link)
	}
}

// BenchmarkAgainstGnm times our fit of M7, and in the same run that of R's gnm, the engine inside
// StMoMo. R's start and its reading of the data are not counted.
func BenchmarkAgainstGnm(b *testing.B) {
	men, file := englishMen(b), filepath.Join(b.TempDir(), "men.csv")
	if exec.Command("Rscript", "-e", "library(gnm)").Run() != nil {
		b.Skip("needs R with gnm, such as Debian's r-cran-gnm")
	}
	if err := men.Frame().SaveCSV(file); err != nil {
		b.Fatal(err)
	}
	var seconds, deviance float64
	if _, err := fmt.Sscan(string(verify.Must(exec.Command("Rscript", "testdata/gnm.R", file).Output())), &seconds, &deviance); err != nil {
		b.Fatal(err)
	}
	var ours *gapc.Model
	for b.Loop() {
		ours = verify.Must(gapc.Fit(men, gapc.M7(), nil))
	}
	verify.Near(b, "our deviance against gnm's", ours.Deviance, deviance, 1e-3)
	b.ReportMetric(seconds, "gnm-s/op")
	b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "times-faster")
}
