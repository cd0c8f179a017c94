package synthesis

import (
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

func BenchmarkContest(b *testing.B) {
	testenv.RealData(b)
	for b.Loop() {
		verify.Must(Contest(Development(), 1))
	}
}
