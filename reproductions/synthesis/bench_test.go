package synthesis

import (
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/reproductions/paper"
)

func BenchmarkContest(b *testing.B) {
	testenv.RealData(b)
	for b.Loop() {
		verify.Must(Contest(Development(), 1))
	}
}

func BenchmarkStudy(b *testing.B) {
	testenv.RealData(b)
	for b.Loop() {
		verify.Must(Paper.Run(paper.Settings{Seed: 1}))
	}
}
