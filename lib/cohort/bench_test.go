package cohort

import (
	"fmt"
	"testing"

	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/surface"
)

// BenchmarkPopulations fits 38 populations and summarises 4,000 draws of each: the GMA, e50, the last
// survivor and the split. The paper's populations have 129 cohorts on average.
func BenchmarkPopulations(b *testing.B) {
	for _, cohorts := range []int{129, 1290} {
		b.Run(fmt.Sprintf("cohorts=%d", cohorts), func(b *testing.B) {
			populations := make([]*surface.Surface, 38)
			for i := range populations {
				populations[i] = simulate(uint64(i), cohorts).Surface
			}
			for b.Loop() {
				verify.Must(parallel.Map("", populations, func(s *surface.Surface) (int, error) {
					sample := verify.Must(Fit(s, nil)).Sample()
					return sample.Frame().Nrow() + verify.Must(sample.Decades()).Frame().Nrow(), nil
				}))
			}
		})
	}
}
