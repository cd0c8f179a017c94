package leecarter_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/leecarter"
	"github.com/lexis/lexis/lib/surface"
)

// BenchmarkAgainstGnm times our fit, and in the same run that of R's gnm, the engine inside StMoMo.
// R's start and its reading of the data are not counted.
func BenchmarkAgainstGnm(b *testing.B) {
	testenv.RealData(b)
	if exec.Command("Rscript", "-e", "library(gnm)").Run() != nil {
		b.Skip("needs R with gnm, such as Debian's r-cran-gnm")
	}
	women, file := japaneseWomen(), filepath.Join(b.TempDir(), "women.csv")
	if err := women.Frame().SaveCSV(file); err != nil {
		b.Fatal(err)
	}
	var seconds, deviance float64
	if _, err := fmt.Sscan(string(verify.Must(exec.Command("Rscript", "testdata/gnm.R", file).Output())), &seconds, &deviance); err != nil {
		b.Fatal(err)
	}
	var ours *leecarter.Model
	for b.Loop() {
		ours = verify.Must(leecarter.Fit(women, nil))
	}
	verify.Near(b, "our deviance against gnm's", ours.Deviance, deviance, 1e-3)
	b.ReportMetric(seconds, "gnm-s/op")
	b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "times-faster")
}

// BenchmarkAgainstNumPy times our fit, and in the same run two tuned ones in NumPy, whose start and
// reading of the data are not counted. All are medians.
func BenchmarkAgainstNumPy(b *testing.B) {
	testenv.RealData(b)
	if exec.Command("python3", "-c", "import numpy, scipy").Run() != nil {
		b.Skip("needs python3 with numpy and scipy")
	}
	women, file := japaneseWomen(), filepath.Join(b.TempDir(), "women.csv")
	if err := women.Frame().SaveCSV(file); err != nil {
		b.Fatal(err)
	}
	for _, version := range []string{"peer", "retuned"} {
		b.Run(version, func(b *testing.B) { againstNumPy(b, women, exec.Command("python3", "testdata/peer.py", file, version)) })
	}
}

func againstNumPy(b *testing.B, women *surface.Surface, peer *exec.Cmd) {
	// OPENBLAS_CORETYPE and its like would hold NumPy to slower code.
	peer.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_") })
	var seconds, deviance, logLik, explained float64
	if _, err := fmt.Sscan(string(verify.Must(peer.Output())), &seconds, &deviance, &logLik, &explained); err != nil {
		b.Fatal(err)
	}
	var ours *leecarter.Model
	var times []float64
	for b.Loop() {
		start := time.Now()
		ours = verify.Must(leecarter.Fit(women, nil))
		times = append(times, time.Since(start).Seconds())
	}
	verify.Near(b, "our deviance against NumPy's", ours.Deviance, deviance, 1e-4)
	verify.Near(b, "log-likelihood", ours.LogLik, logLik, 1e-4)
	verify.Near(b, "explained variance", ours.Explained, explained, 1e-6)
	median := infer.Quantiles(times, 0.5)[0]
	b.ReportMetric(1e3*median, "median-ms")
	b.ReportMetric(1e3*seconds, "numpy-ms")
	b.ReportMetric(seconds/median, "times-faster")
}
