// Package centenarian forecasts the number of people aged 100 and over, with intervals that are
// meant to hold. It is Lexis's own method, not a paper's.
//
// Everyone who will be 100 in fifteen years is already 85, so the method needs only populations by
// single age. It reads the probability of dying from how each cohort shrinks,
//
//	q(x,t) = 1 − N(x+1, t+1)/N(x,t),
//
// which takes migration and census corrections along, and models it as
//
//	logit q(x,t) = level(x) + trend(x)·(t − T).
//
// The trend is linear in age and comes from a long window, shrunk towards a common one. The level
// comes from the last few years. Each path then draws the sampling error of both, an error of the
// trend itself, a random walk, passing shocks such as an epidemic's, and each cohort's binomial luck.
//
// The newest counts of the very old are estimates, which the HMD later revises. [Forecast] corrects them
// as [Revise] does, and each path draws what error remains.
package centenarian

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lexis/lexis/internal/binomial"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/surface"
)

const (
	hundred        = 100
	testedHorizon  = 15
	longestHorizon = 35
	mostPaths      = 10_000_000
)

var errNoPopulation = errors.New("centenarian: give a population")

// Options change [Forecast].
type Options struct {
	Paths int // 0 means 1,000
	Seed  uint64

	// Final takes the last year's counts as exact. Set it for counts from a register, or for a population
	// cut at a year so long past that its oldest cohorts have died out.
	Final bool
}

// Forecast simulates the number aged 100 and over on each 1 January, from the population's last year
// to lastYear, at most 35 years on. Unless the counts are Final, the first year is uncertain too.
// It needs single ages to at least 101, and ten years of them.
func Forecast(p *surface.Population, lastYear int, opts *Options) (*infer.Paths, error) {
	o := *cmp.Or(opts, &Options{})
	if p == nil || len(p.Grid().Ages) == 0 {
		return nil, errNoPopulation
	}
	if o.Paths < 0 || o.Paths > mostPaths {
		return nil, fmt.Errorf("centenarian: Paths is %d; choose from 1 to %d", o.Paths, mostPaths)
	}
	g := p.Grid()
	horizon := lastYear - g.LastYear
	if horizon < 1 || horizon > longestHorizon {
		return nil, fmt.Errorf("centenarian: the population of %v ends in %d, so the forecast can end from %d to %d, not in %d",
			p.Identity, g.LastYear, g.LastYear+1, g.LastYear+longestHorizon, lastYear)
	}
	estimate := fitRevised
	if o.Final {
		estimate = fit
	}
	m, err := estimate(p, min(firstAge, hundred-horizon))
	if err != nil {
		return nil, err
	}
	paths := infer.NewPaths("People aged 100 and over", surface.Span(g.LastYear, lastYear), cmp.Or(o.Paths, 1000))
	paths.Identity, paths.Notes = p.Identity, m.notes.State("Lexis's cohort-survival forecast from 1 January %d", g.LastYear)
	if horizon > testedHorizon {
		paths.Notes = paths.Notes.Warn("the intervals were backtested to %d years ahead, not beyond", testedHorizon)
	}
	err = parallel.For("Centenarians", len(paths.Values[0]), func(i int) error {
		for j, count := range m.simulate(infer.Rand(o.Seed, i), horizon) {
			paths.Values[j][i] = count
		}
		return nil
	})
	return paths, err
}

// simulate is one path of the count, from the start to the horizon.
func (m *model) simulate(rng *rand.Rand, horizon int) []float64 {
	alive := slices.Clone(m.start) // by age at the start, from m.youngest
	level, trend := m.level.draw(rng), m.trend.draw(rng)
	if m.larger != nil {
		m.drawRevision(rng, alive, level)
	}
	level[0] += levelSD * rng.NormFloat64()
	trend[0] += trendSD * rng.NormFloat64()
	oldest, counts := m.youngest+len(m.ageEffect)-1, make([]float64, horizon+1)
	for year := range counts {
		for _, n := range alive[hundred-year-m.youngest:] {
			counts[year] += n
		}
		level[0] += walkSD * rng.NormFloat64()
		shock := m.shockSD * rng.NormFloat64()
		for i := hundred - horizon - m.youngest; i < len(alive) && year < horizon; i++ {
			if alive[i] > 0 {
				age := min(m.youngest+i+year, oldest)
				logit := at(level, age) + m.ageEffect[age-m.youngest] + at(trend, age)*float64(year+1) + shock
				alive[i] = binomial.Survivors(rng, alive[i], 1-logistic(logit))
			}
		}
	}
	return counts
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
