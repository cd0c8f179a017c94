package smooth

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// The range of log₁₀ λ that is searched, and the tolerances of a solution on the grid, near a minimum and at last.
const (
	lightest, heaviest = -2.0, 8.5
	rough, near, exact = 0.03, 2e-3, 1e-7
)

// fit chooses the penalties that the options leave open, and solves p with them. The dispersion that it
// returns is the one allowed for: 1 for Poisson deaths.
func (p *problem) fit(o Options) (lambda penalties, dispersion float64, err error) {
	s := search{problem: p, criterion: o.Criterion, given: penalties{o.Penalty, o.YearPenalty}, dispersion: 1}
	for i, a := range []*axis{p.age, p.year} {
		if a.size > 1 && s.given[i] == 0 {
			s.free = append(s.free, i)
		}
	}
	for range 10 { // the dispersion and the penalties depend on each other
		if lambda = s.best(); !p.solve(lambda, exact) {
			return lambda, 0, errors.New("the fit did not converge; try a larger Penalty, or leave out ages and years without deaths")
		}
		before := s.dispersion
		if o.Overdispersed && p.dispersion() > 1 {
			s.dispersion = p.dispersion()
		}
		if math.Abs(s.dispersion/before-1) < 0.02 {
			break
		}
	}
	return lambda, s.dispersion, nil
}

// A search minimises a criterion over the penalties that are free.
type search struct {
	*problem
	criterion  Criterion
	dispersion float64
	given      penalties
	free       []int
}

// A trial is log₁₀ λ for each free axis, with its score and the coefficients that it gave.
type trial struct {
	at    [2]float64
	score float64
	alpha []float64
}

func byScore(a, b trial) int { return cmp.Compare(a.score, b.score) }

func (s search) penalties(at [2]float64) penalties {
	lambda := s.given
	for k, i := range s.free {
		lambda[i] = math.Pow(10, at[k])
	}
	return lambda
}

func (s search) try(at [2]float64, tolerance float64) trial {
	lambda := s.penalties(at)
	if !s.solve(lambda, tolerance) {
		return trial{at, math.Inf(1), s.alpha}
	}
	return trial{at, s.problem.criterion(s.criterion, lambda, s.dispersion), s.alpha}
}

func (s search) resume(t trial) { s.alpha, s.deviance = t.alpha, s.data.moveTo(t.alpha) }

// best refines the two lowest hollows of a grid, since a criterion can have several minima.
func (s search) best() penalties {
	if s.free == nil {
		return s.given
	}
	spacing, lines := 0.5, 1
	if len(s.free) == 2 {
		spacing, lines = 1.75, 7
	}
	n := int((heaviest-lightest)/spacing) + 1
	var grid []trial
	for j := range lines {
		for i := range n {
			if j%2 == 1 { // to and fro, so that each fit starts from its neighbour
				i = n - 1 - i
			}
			grid = append(grid, s.try([2]float64{heaviest - spacing*float64(i), heaviest - spacing*float64(j)}, rough))
		}
	}
	hollows := slices.DeleteFunc(slices.Clone(grid), func(t trial) bool {
		return slices.ContainsFunc(grid, func(u trial) bool {
			return u.score < t.score && math.Abs(u.at[0]-t.at[0])+math.Abs(u.at[1]-t.at[1]) <= spacing
		})
	})
	slices.SortStableFunc(hollows, byScore)
	best := s.refine(hollows[0], spacing/2, math.Inf(1))
	if len(hollows) > 1 {
		best = slices.MinFunc([]trial{best, s.refine(hollows[1], spacing/2, best.score)}, byScore)
	}
	s.resume(best)
	return s.penalties(best.at)
}

// refine moves along each axis to the foot of a parabola through three trials, which draw closer once it
// stays between them. It gives up once its gains are too small to catch a rival score.
func (s search) refine(t trial, h, rival float64) trial {
	s.resume(t)
	t = s.try(t.at, near)
	for round := 0; h > 0.03 && round < 20; round++ {
		inside, before := true, t.score
		for k := range s.free {
			from := t
			moved := func(by float64) float64 {
				at := from.at
				if at[k] = min(max(at[k]+by, lightest), heaviest); at == from.at {
					return from.score
				}
				u := s.try(at, near)
				if u.score < t.score {
					t = u
				}
				return u.score
			}
			if below, above := moved(-h), moved(h); below+above > 2*from.score && !math.IsInf(below+above, 1) {
				moved(h * min(max((below-above)/(2*(below+above-2*from.score)), -2), 2))
			}
			inside = inside && (math.Abs(t.at[k]-from.at[k]) < 0.99*h || from.score-t.score < 0.01)
		}
		if inside && t.score-rival > 1+2*(before-t.score) {
			break
		}
		if inside {
			h /= 4
		}
	}
	return t
}
