package cohort

import (
	"math"

	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// LastSurvivor is the age at death of each cohort's longest-lived member. Among N people with
// survival S it is below x with probability (1 − S(x))^N, where N is the exposure at the first age.
// Unless Options.Unconditional is set, someone is taken to reach the tail, which with an abrupt
// plateau begins at the GMA.
//
// Each draw of a line gets one quantile of that distribution. The quantiles are evenly spread and
// dealt at random, which steadies the intervals; the single draw of [Model.Mode] gets the median.
func (s *Sample) LastSurvivor() *infer.Paths {
	m := s.model
	ranks := evenRanks(len(s.rows[0]))
	p := s.paths("Age of the last survivor (years)", surface.Span(s.first, s.last()), func(born int, out []float64) {
		levels, slopes := s.of(born)
		size := m.data.size[born-m.data.first]
		cohort := members{size, math.Log(size), !m.options.Unconditional}
		for i, k := range infer.Rand(m.options.Seed^survivorStreams, born).Perm(len(out)) {
			v := m.hazard.life(line{levels[i], slopes[i]})
			out[i] = m.hazard.firstAge + v.time(cohort.lastHazard(v.spent, ranks[k]))
		}
	})
	if !m.options.Unconditional {
		p.Notes = p.Notes.State("last survivor given that someone reaches the tail")
	}
	return p
}

// Each use of random numbers besides the posterior draws mixes its own constant into the seed.
const (
	survivorStreams uint64 = (iota + 1) << 48
	futureStreams
	noiseStreams
	chainStreams
)

// A rank is a probability p, with e = −ln p and ln e.
type rank struct{ p, e, logE float64 }

func newRank(p float64) rank { return rank{p, -math.Log(p), math.Log(-math.Log(p))} }

func evenRanks(n int) []rank {
	ranks := make([]rank, n)
	for k := range ranks {
		ranks[k] = newRank((float64(k) + 0.5) / float64(n))
	}
	return ranks
}

// members are the people of one cohort.
type members struct {
	size, logSize float64
	reachTail     bool // whether someone is known to
}

// lastHazard is a quantile of the cumulative hazard H at the last death, given that the tail begins at
// H = spent. It solves −N·ln(1 − e⁻ᴴ) = e.
func (c members) lastHazard(spent float64, r rank) float64 {
	const certain = 3 // with e³ people expected in the tail, it is empty once in 500 million times
	if c.reachTail && c.logSize-spent < certain {
		reached := -math.Expm1(c.size * math.Log1p(-math.Exp(-spent)))
		if reached < 1e-200 {
			return spent - math.Log1p(-r.p) // one person gets there
		}
		r.e = -math.Log1p(-(1 - r.p) * reached)
		r.logE = math.Log(r.e)
	}
	x := r.e / c.size
	if x < 0.01 {
		return c.logSize - r.logE + x/2 - x*x/24 // the next line to within 1e-11
	}
	return -math.Log(-math.Expm1(-x))
}
