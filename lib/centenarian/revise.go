package centenarian

import (
	"math"
	"math/rand/v2"

	"github.com/lexis/lexis/lib/surface"
)

// The HMD estimates the living from firstEstimated on by survivor ratios, and its revisions reach down to firstRevised.
const firstRevised, firstEstimated = 85, 90

// Revise corrects the newest counts of the very old for the part of their later revision that can be foreseen.
//
// A cohort's deaths are known and its survivors are not. If too many are thought to survive, its mortality
// seems to have fallen. So with f the log ratio of the probability of dying at 90-99 in the last five years
// to that of 15 to 9 years ago, the last year's counts from age 90 are multiplied by
//
//	exp(0.045 + 1.24·f),
//
// and those at 85-89 by the fifth root of that. Each cohort's earlier counts change by the same number of
// people. The rule was fitted to the HMD's revisions in ten countries; it takes a true fall for an error too.
func Revise(p *surface.Population) (*surface.Population, error) {
	if p == nil || len(p.Grid().Ages) == 0 {
		return nil, errNoPopulation
	}
	change, _ := foreseen(p)
	return revised(p, change)
}

// foreseen is the expected log revision of the counts from 90, and its standard deviation.
func foreseen(p *surface.Population) (change, sd float64) {
	now := p.Grid().LastYear
	var died, expected float64
	for age := firstEstimated; age < hundred; age++ {
		pooled := func(first, last int) (alive, dead float64) {
			for year := first; year <= last; year++ {
				alive, dead = alive+p.Count(age, year), dead+p.Count(age, year)-p.Count(age+1, year+1)
			}
			return alive, dead
		}
		alive, dead := pooled(now-5, now-1)
		aliveBefore, deadBefore := pooled(now-15, now-9)
		died, expected = died+dead, expected+alive*deadBefore/aliveBefore
	}
	if !(died > 0 && expected > 0) {
		return usualRevision, usualRevisionSD
	}
	return revisionIntercept + revisionSlope*min(max(math.Log(died/expected), greatestFall), 0), revisionSD
}

// share is the part of a revision that reaches an age.
func share(age int) float64 {
	switch {
	case age >= firstEstimated:
		return 1
	case age >= firstRevised:
		return youngerShare
	}
	return 0
}

// revised changes the last year's counts, and leaves every cohort's deaths as they are.
func revised(p *surface.Population, change float64) (*surface.Population, error) {
	g := p.Grid()
	counts := make([]float64, 0, g.Size())
	for year := g.FirstYear; year <= g.LastYear; year++ {
		for _, age := range g.Ages {
			count, ageNow := p.Count(age, year), age+g.LastYear-year
			if left := p.Count(ageNow, g.LastYear); ageNow >= firstRevised && left > 0 {
				count = max(count+left*math.Expm1(change*share(ageNow)), 0)
			}
			counts = append(counts, count)
		}
	}
	out, err := surface.NewPopulation(p.Identity, g, counts)
	if err == nil {
		out.Notes = p.Notes.State("the newest counts from age 90 are changed by %+.1f%% for their expected revision", 100*math.Expm1(change))
	}
	return out, err
}

// fitRevised fits the corrected counts, and larger ones too, since more survivors also mean lower mortality.
func fitRevised(p *surface.Population, youngest int) (*model, error) {
	change, sd := foreseen(p)
	var models [2]*model
	for i := range models {
		counts, err := revised(p, change+float64(i)*sd)
		if err != nil {
			return nil, err
		}
		if models[i], err = fit(counts, youngest); err != nil {
			return nil, err
		}
	}
	models[0].larger = models[1]
	return models[0], nil
}

// drawRevision gives a path's starting counts and level of mortality the revision that cannot be foreseen.
// Each cohort from 90 also has an error of its own, with the variance of a Poisson count.
func (m *model) drawRevision(rng *rand.Rand, alive, level []float64) {
	common, younger, older := rng.NormFloat64(), youngerOwnSD*rng.NormFloat64(), centenarianSD*rng.NormFloat64()
	for i := range level {
		level[i] += common * (m.larger.level.mean[i] - m.level.mean[i])
	}
	for i, n := range alive {
		age := m.youngest + i
		if age < firstRevised || n == 0 {
			continue
		}
		n *= math.Pow(m.larger.start[i]/n, common)
		switch {
		case age < firstEstimated:
			n *= math.Exp(younger)
		case age >= hundred:
			n *= math.Exp(older)
			fallthrough
		default:
			variance := math.Log1p(1 / n)
			n *= math.Exp(math.Sqrt(variance)*rng.NormFloat64() - variance/2)
		}
		alive[i] = n
	}
}
