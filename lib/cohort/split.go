package cohort

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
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
	label := fmt.Sprintf("Gain in life expectancy at %d (years)", s.model.data.firstAge)
	gain := func(between func(earlier, held, later line) float64) *infer.Paths {
		return s.paths(label, ends, func(born int, out []float64) {
			levels0, slopes0 := s.of(first + (born-first-1)/step*step)
			levels1, slopes1 := s.of(born)
			for i := range out {
				earlier, later := line{levels0[i], slopes0[i]}, h.tame(line{levels1[i], slopes1[i]})
				held := line{later.level, (h.logPlateau - later.level) / max(h.gma(earlier)-h.firstAge, 1e-9)}
				out[i] = between(earlier, held, later)
			}
		})
	}
	return &Split{
		Total:        gain(func(earlier, _, later line) float64 { return h.expectancy(later) - h.expectancy(earlier) }),
		Compression:  gain(func(earlier, held, _ line) float64 { return h.expectancy(held) - h.expectancy(earlier) }),
		Postponement: gain(func(_, held, later line) float64 { return h.expectancy(later) - h.expectancy(held) }),
	}, nil
}

// Decades is the [Sample.Split] between the cohorts whose years end in 0.
func (s *Sample) Decades() (*Split, error) {
	return s.Split((s.first+step-1)/step*step, s.last()/step*step)
}

// Cumulative adds up the steps within each draw, so that a cohort holds the gain since the first.
func (s *Split) Cumulative() *Split {
	running := func(p *infer.Paths) *infer.Paths {
		return like(p, p.Label, func(out *infer.Paths, j, i int) float64 {
			if j == 0 {
				return p.Values[0][i]
			}
			return out.Values[j-1][i] + p.Values[j][i]
		})
	}
	return &Split{running(s.Total), running(s.Compression), running(s.Postponement)}
}

// Share is postponement over the total gain, draw by draw. It means little where the gain is near zero.
func (s *Split) Share() *infer.Paths {
	return like(s.Total, "Share of the gain due to postponement", func(_ *infer.Paths, j, i int) float64 {
		return s.Postponement.Values[j][i] / s.Total.Values[j][i]
	})
}

// like makes paths of the same shape as p, cohort by cohort.
func like(p *infer.Paths, label string, value func(out *infer.Paths, j, i int) float64) *infer.Paths {
	out := infer.NewPaths(label, p.Years, len(p.Values[0]))
	out.Identity, out.Notes, out.Axis = p.Identity, p.Notes, surface.Cohort
	for j, values := range out.Values {
		for i := range values {
			values[i] = value(out, j, i)
		}
	}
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
