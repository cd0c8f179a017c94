package lifetable

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// mostReplicates keeps a slip of the finger from exhausting memory.
const mostReplicates = 10_000_000

// ResampleOptions change [Resample].
type ResampleOptions struct {
	Replicates int // 0 means 500
	Seed       uint64
}

// Resample is the sampling error of observed rates: in each replicate a cell's deaths are Poisson
// with the observed number as their mean, and exposures are fixed. Pass it to [Expectancy] or
// [Measure] for intervals.
func Resample(s *surface.Surface, opts *ResampleOptions) (surface.Ensemble, error) {
	if err := s.Check(surface.Counts, surface.Plausible); err != nil {
		return nil, err
	}
	opts = cmp.Or(opts, &ResampleOptions{})
	if opts.Replicates < 0 || opts.Replicates > mostReplicates {
		return nil, fmt.Errorf("lifetable: Replicates is %d; choose from 1 to %d", opts.Replicates, mostReplicates)
	}
	noted := *s
	noted.Notes = s.Notes.State("intervals from Poisson resampling of deaths")
	return resampled{&noted, cmp.Or(opts.Replicates, 500), opts.Seed}, nil
}

type resampled struct {
	observed   *surface.Surface
	replicates int
	seed       uint64
}

func (r resampled) Len() int { return r.replicates }

func (r resampled) Path(i int) *surface.Surface {
	source := infer.Rand(r.seed, i)
	return r.observed.WithDeaths(func(age, year int) float64 {
		deaths := r.observed.Deaths(age, year)
		if !(deaths > 0) {
			return deaths
		}
		return distuv.Poisson{Lambda: deaths, Src: source}.Rand()
	})
}
