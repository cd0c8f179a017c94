package report_test

import (
	"testing"

	"github.com/lexis/lexis/cmd/internal/report"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/reproductions"
	"github.com/lexis/lexis/reproductions/paper"
)

// BenchmarkReproduce is the whole of 'lexis reproduce', for profiling.
func BenchmarkReproduce(b *testing.B) {
	testenv.RealData(b)
	settings := paper.Settings{Seed: paper.DefaultSeed}
	for b.Loop() {
		if err := report.Write(b.TempDir(), verify.Must(report.Run(reproductions.All(), settings)), settings); err != nil {
			b.Fatal(err)
		}
	}
}
