package essays

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
)

var update = flag.Bool("update", false, "write the invented samples anew")

// TestSamplesAreAsDescribed holds deaths.csv and exposure.csv to the recipe in the samples' README.
func TestSamplesAreAsDescribed(t *testing.T) {
	for name, want := range inventedFiles() {
		file := filepath.Join(testenv.Root(t), "notebooks", "samples", name)
		if *update {
			if err := os.WriteFile(file, []byte(want), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if strings.ReplaceAll(string(verify.Must(os.ReadFile(file))), "\r\n", "\n") != want {
			t.Errorf("%s is not what its recipe gives; run this test with -update", name)
		}
	}
}

func inventedFiles() map[string]string {
	const firstYear, years = 1980, 40
	rng := infer.Rand(1, 0)
	k := make([]float64, years) // 0 in the last year
	for i := years - 2; i >= 0; i-- {
		k[i] = k[i+1] + 0.015 + 0.02*rng.NormFloat64()
	}
	var header, deaths, exposure strings.Builder
	for i := range years {
		fmt.Fprintf(&header, ";%d", firstYear+i)
	}
	for _, sex := range []struct {
		name string
		a    float64
	}{{"Women", 0.004}, {"Men", 0.007}} {
		alive := 20_000.0
		for age := 60; age < 95; age++ {
			odds := sex.a * math.Exp(0.12*(float64(age)+0.5-60))
			rate := odds / (1 + odds)
			fmt.Fprintf(&deaths, "\n%s;%d", sex.name, age)
			fmt.Fprintf(&exposure, "\n%s;%d", sex.name, age)
			for i := range years {
				lived := math.Round(10*alive*(1+0.01*float64(i))) / 10
				fmt.Fprintf(&deaths, ";%.0f", distuv.Poisson{Lambda: lived * rate * math.Exp(k[i]), Src: rng}.Rand())
				exposure.WriteString(strings.Replace(fmt.Sprintf(";%.1f", lived), ".", ",", 1))
			}
			alive *= math.Exp(-rate)
		}
	}
	const layout = "%s by sex and age (invented numbers)\n\nSex;Age%s%s\nSource: simulated for Lexis. No real population is in this file.\n"
	return map[string]string{
		"deaths.csv":   fmt.Sprintf(layout, "Deaths", &header, &deaths),
		"exposure.csv": fmt.Sprintf(layout, "Exposure", &header, &exposure),
	}
}
