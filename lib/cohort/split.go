package cohort

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// step is the number of years between the cohorts that a split compares.
const step = 10

// A Split divides the gain in life expectancy between cohorts born ten years apart, as the paper's
// Figure 1 does. Compression is the gain from moving to the later cohort's λ while keeping the
// earlier cohort's GMA. Postponement is the rest: the gain from the change in the GMA.
// Each step is filed under its later cohort.
type Split struct {
	Total, Compression, Postponement *infer.Paths
}

// Split covers the cohorts from first to last in steps of ten years; the last step is shorter if
// need be.
func (s *Sample) Split(first, last int) (*Split, error) {
	if first < s.first || last > s.last() || first >= last {
		return nil, fmt.Errorf("cohort: cannot split the gain of %v from cohort %d to %d; choose two, in order, from %d-%d",
			s.Identity, first, last, s.first, s.last())
	}
	var ends []int
	for born := first; born < last; born += step {
		ends = append(ends, min(born+step, last))
	}
	h := &s.model.hazard
	actual := s.paths("", append([]int{first}, ends...), func(born int, out []float64) {
		levels, slopes := s.of(born)
		h.expectancies(levels, slopes, out)
	})
	held := s.paths("", ends, func(born int, out []float64) { // the later λ with the earlier GMA
		earlierLevels, earlierSlopes := s.of(first + (born-first-1)/step*step)
		levels, _ := s.of(born)
		slopes := make([]float64, len(out))
		for i, level := range levels {
			slopes[i] = (h.logPlateau - level) / max(h.gma(line{earlierLevels[i], earlierSlopes[i]})-h.firstAge, 1e-9)
		}
		h.expectancies(levels, slopes, out)
	})
	gain := func(from, to [][]float64) *infer.Paths {
		p := like(held, fmt.Sprintf("Gain in life expectancy at %d (years)", s.model.data.firstAge))
		for j, out := range p.Values {
			floats.SubTo(out, to[j], from[j])
		}
		return p
	}
	earlier, later := actual.Values, actual.Values[1:]
	return &Split{gain(earlier, later), gain(earlier, held.Values), gain(held.Values, later)}, nil
}

// Decades is the [Sample.Split] between the cohorts whose years end in 0.
func (s *Sample) Decades() (*Split, error) {
	return s.Split((s.first+step-1)/step*step, s.last()/step*step)
}

// Cumulative adds up the steps within each draw, so that a cohort holds the gain since the first.
func (s *Split) Cumulative() *Split {
	running := func(p *infer.Paths) *infer.Paths {
		sums := like(p, p.Label)
		for j, out := range sums.Values {
			floats.AddTo(out, sums.Values[max(j-1, 0)], p.Values[j])
		}
		return sums
	}
	return &Split{running(s.Total), running(s.Compression), running(s.Postponement)}
}

// Share is postponement over the total gain, draw by draw. It means little where the gain is near zero.
func (s *Split) Share() *infer.Paths {
	shares := like(s.Total, "Share of the gain due to postponement")
	for j, out := range shares.Values {
		floats.DivTo(out, s.Postponement.Values[j], s.Total.Values[j])
	}
	return shares
}

// like makes paths of zeros in the shape of p.
func like(p *infer.Paths, label string) *infer.Paths {
	out := infer.NewPaths(label, p.Years, len(p.Values[0]))
	out.Identity, out.Notes, out.Axis = p.Identity, p.Notes, p.Axis
	return out
}

// Frame stacks the summaries of the three parts under a column part, which is "compression",
// "postponement" or "total".
func (s *Split) Frame() frame.Frame {
	return frame.Bind(
		s.Compression.Frame().Tag("part", "compression"),
		s.Postponement.Frame().Tag("part", "postponement"),
		s.Total.Frame().Tag("part", "total"),
	)
}
