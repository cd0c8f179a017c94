package leecarter_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/leecarter"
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
