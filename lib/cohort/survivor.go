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
	infer.Rand(m.options.Seed^survivorStreams, 0).Shuffle(len(ranks), func(i, k int) { ranks[i], ranks[k] = ranks[k], ranks[i] })
	ranks = append(ranks, ranks...)
	p := s.paths("Age of the last survivor (years)", surface.Span(s.first, s.last()), func(born int, out []float64) {
		levels, slopes := s.of(born)
		size := m.data.size[born-m.data.first]
		cohort := members{size, math.Log(size)}
		cut := infer.Rand(m.options.Seed^survivorStreams, born).IntN(len(out)) // cheaper than shuffling again
		for i, r := range ranks[cut:][:len(out)] {
			v := m.hazard.life(line{levels[i], slopes[i]})
			var last float64
			switch {
			case m.options.Unconditional:
				last = cohort.quantile(r)
			case len(out) == 1:
				last = cohort.quantileBeyond(v.spent, 0.5)
			default:
				last = cohort.drawBeyond(v.spent, r)
			}
			out[i] = m.hazard.firstAge + v.time(last)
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
	effectStreams
)

// A rank is a probability p, held as e = −ln p and ln e.
type rank struct{ e, logE float64 }

func newRank(p float64) rank { return rank{-math.Log(p), math.Log(-math.Log(p))} }

func evenRanks(n int) []rank {
	ranks := make([]rank, n)
	for k := range ranks {
		ranks[k] = newRank((float64(k) + 0.5) / float64(n))
	}
	return ranks
}

// members are the people of one cohort. Their methods give the cumulative hazard H at the last death.
type members struct{ size, logSize float64 }

// quantile solves (1 − e⁻ᴴ)^N = p.
func (c members) quantile(r rank) float64 {
	x := r.e / c.size
	if x < 0.01 {
		return c.logSize - r.logE + x/2 - x*x/24 // the next line to within 1e-11
	}
	return -math.Log(-math.Expm1(-x))
}

// logNobody is the log of the chance that all die before H = spent.
func (c members) logNobody(spent float64) float64 { return c.size * math.Log1p(-math.Exp(-spent)) }

// quantileBeyond is the quantile given that someone gets beyond H = spent.
func (c members) quantileBeyond(spent, p float64) float64 {
	someone := -math.Expm1(c.logNobody(spent))
	if someone < 1e-200 {
		return spent - math.Log1p(-p) // just one person does
	}
	e := -math.Log1p(-(1 - p) * someone)
	return c.quantile(rank{e, math.Log(e)})
}

// drawBeyond has the distribution of quantileBeyond over uniform ranks, at a fraction of its cost. Most
// plain quantiles lie beyond already, and the rank of one that falls short is uniform among those that do.
func (c members) drawBeyond(spent float64, r rank) float64 {
	if h := c.quantile(r); h >= spent {
		return h
	}
	return c.quantileBeyond(spent, min(math.Exp(-r.e-c.logNobody(spent)), 1-1e-16))
}
