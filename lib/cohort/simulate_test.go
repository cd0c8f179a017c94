package cohort

import (
	"math"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

// A world is a population simulated from the model, with its true lines.
type world struct {
	*surface.Surface
	lines map[int]line
}

const (
	worldEnd  = 2020
	worldTau  = 0.05
	worldSize = 200_000
)

// simulate makes a surface of ages 50-100 that follows a number of cohorts from 50. Their lines walk at
// random, with drift, and the age effects are a wave with no linear part.
func simulate(seed uint64, cohorts int) world {
	rng := infer.Rand(seed, 0)
	g := surface.Grid{FirstYear: worldEnd - cohorts + 1, LastYear: worldEnd, Ages: surface.Span(50, 100)}
	w := world{lines: map[int]line{}}
	pace := min(1, 150/float64(cohorts)) // keeps a long series human
	l := line{-4.6, 0.08}
	for born := g.FirstYear - 100; born <= worldEnd-50; born++ {
		z := rng.NormFloat64()
		l = line{l.level + pace*(-0.005+0.02*z), l.slope + pace*(0.00005-0.0004*z+0.0002*rng.NormFloat64())}
		w.lines[born] = l
	}
	var deaths, exposure []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for t, age := range g.Ages {
			l := w.lines[year-age]
			rate := math.Exp(l.at(float64(t)) + trueEffect(t))
			alive := worldSize * math.Exp(-math.Exp(l.level)*math.Expm1(l.slope*float64(t))/l.slope/2)
			noise := math.Sqrt(worldTau*worldTau+1/(alive*rate)) * rng.NormFloat64()
			deaths, exposure = append(deaths, alive*rate*math.Exp(noise)), append(exposure, alive)
		}
	}
	w.Surface, _ = surface.New(surface.Identity{Country: "Simulated", Sex: surface.Female}, g, deaths, exposure)
	return w
}

func trueEffect(t int) float64 { return 0.03 * math.Cos(2*math.Pi*(float64(t)+0.5)/17) }

// edited is s with other deaths and exposures.
func edited(t testing.TB, s *surface.Surface, cell func(age, year int, deaths, exposure float64) (float64, float64)) *surface.Surface {
	t.Helper()
	g := s.Grid()
	var deaths, exposure []float64
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			d, e := cell(age, year, s.Deaths(age, year), s.Exposure(age, year))
			deaths, exposure = append(deaths, d), append(exposure, e)
		}
	}
	return verify.Must(surface.New(s.Identity, g, deaths, exposure))
}
