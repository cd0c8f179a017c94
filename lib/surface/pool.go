package surface

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/meta"
)

// GroupAges pools the deaths and exposures into groups that start at the given ages, such as
// 0, 15, 65. The first must be the first of s, and the last group runs to the end of s.
func (s *Surface) GroupAges(starts ...int) *Surface {
	if err := s.Check(Counts); err != nil {
		return &Surface{err: err}
	}
	if err := checkAges(starts); err != nil {
		return &Surface{err: err}
	}
	g := s.grid
	if starts[0] != g.Ages[0] {
		return &Surface{err: fmt.Errorf("surface: %v starts at age %d, and so must the first group; leave younger ages out with Ages",
			s.Identity, g.Ages[0])}
	}
	if i := slices.IndexFunc(starts, func(age int) bool { return !slices.Contains(g.Ages, age) }); i >= 0 {
		return &Surface{err: fmt.Errorf("surface: no age group of %v starts at %d; start the new groups where old ones start",
			s.Identity, starts[i])}
	}
	g.Ages, g.LastWidth = slices.Clone(starts), g.end()-float64(starts[len(starts)-1])
	grouped := s.onto(g, summedInto(g))
	grouped.other = nil
	return grouped
}

// end is the age at which the last group ends, +Inf if it is open.
func (g Grid) end() float64 { return float64(g.Ages[len(g.Ages)-1]) + max(g.LastWidth, 1) }

// summedInto looks up a cell of g as the sum of the narrower groups within it.
func summedInto(g Grid) lookup {
	return func(from Grid, values []float64, age, year int) (total float64) {
		i, _ := slices.BinarySearch(g.Ages, age)
		end := float64(age) + width(g.Ages, g.LastWidth, i)
		for j, _ := slices.BinarySearch(from.Ages, age); j < len(from.Ages) && float64(from.Ages[j]) < end; j++ {
			total += from.at(values, from.Ages[j], year)
		}
		return total
	}
}

// shared is the finest grid that both can be summed into: the years that both have, and groups
// between the ages at which both have a boundary.
func shared(a, b Grid) (Grid, error) {
	if a.Axis != b.Axis {
		return a, errors.New("surface: one table is by calendar year and another by year of birth; rearrange the first with ByCohort")
	}
	g := Grid{Axis: a.Axis, FirstYear: max(a.FirstYear, b.FirstYear), LastYear: min(a.LastYear, b.LastYear)}
	if g.FirstYear > g.LastYear {
		return g, fmt.Errorf("surface: the %ss %d-%d and %d-%d have none in common", a.Axis, a.FirstYear, a.LastYear, b.FirstYear, b.LastYear)
	}
	var bounds []float64
	for _, age := range a.Ages {
		if slices.Contains(b.Ages, age) || float64(age) == b.end() {
			bounds = append(bounds, float64(age))
		}
	}
	if a.end() == b.end() || slices.ContainsFunc(b.Ages, func(age int) bool { return float64(age) == a.end() }) {
		bounds = append(bounds, a.end())
	}
	n := len(bounds) - 1
	if n < 1 {
		return g, fmt.Errorf("surface: the ages %s and %s have no group in common", a.ageRange(), b.ageRange())
	}
	for _, age := range bounds[:n] {
		g.Ages = append(g.Ages, int(age))
	}
	g.LastWidth = bounds[n] - bounds[n-1]
	return g, nil
}

// ageRange is, for instance, "0-99" or "65+".
func (g Grid) ageRange() string {
	if g.Open() {
		return fmt.Sprintf("%d+", g.Ages[0])
	}
	return fmt.Sprintf("%d-%v", g.Ages[0], g.end()-1)
}

// cutTo warns if going from g to a shared grid leaves out some ages.
func (g Grid) cutTo(shared Grid, id Identity) (notes meta.Notes) {
	if g.ageRange() == shared.ageRange() {
		return notes
	}
	return notes.Warn("%v is cut from ages %s to %s, which all the tables have", id, g.ageRange(), shared.ageRange())
}

// Align puts surfaces on one grid: the years that all have, and the finest age groups that all can
// be pooled into. Ages that one of them lacks are left out, with a warning.
func Align(surfaces ...*Surface) ([]*Surface, error) {
	if len(surfaces) == 0 {
		return nil, errors.New("surface: no surface was given")
	}
	var g Grid
	for i, s := range surfaces {
		err := s.Check()
		if err == nil && i == 0 {
			g = s.grid
		} else if err == nil {
			g, err = shared(g, s.grid)
		}
		if err != nil {
			return nil, err
		}
	}
	aligned := make([]*Surface, len(surfaces))
	for i, s := range surfaces {
		within := slices.DeleteFunc(slices.Clone(s.grid.Ages), func(age int) bool { return age < g.Ages[0] || float64(age) >= g.end() })
		if len(within) > len(g.Ages) && !s.HasCounts() {
			return nil, fmt.Errorf("surface: %v has only rates, so its ages cannot be pooled to match the other's; give both the same age groups",
				s.Identity)
		}
		aligned[i] = s.onto(g, summedInto(g))
		aligned[i].Notes, aligned[i].other = s.Notes.With(s.grid.cutTo(g, s.Identity)), nil
	}
	return aligned, nil
}

// Pool adds up the deaths and exposures of several populations, such as two sexes or the Nordic
// countries, on the grid that [Align] gives them. A cell that one lacks is missing.
func Pool(surfaces ...*Surface) *Surface {
	aligned, err := Align(surfaces...)
	if err != nil {
		return &Surface{err: err}
	}
	g := aligned[0].grid
	pooled := &Surface{Identity: aligned[0].Identity, grid: g, deaths: make([]float64, g.Size()), exposure: make([]float64, g.Size())}
	var countries []string
	for i, s := range aligned {
		if err := s.Check(Counts); err != nil {
			return &Surface{err: err}
		}
		for cell := range s.deaths {
			pooled.deaths[cell] += s.deaths[cell]
			pooled.exposure[cell] += s.exposure[cell]
		}
		if s.Country != "" && !slices.Contains(countries, s.Country) {
			countries = append(countries, s.Country)
		}
		if s.Sex != pooled.Sex {
			pooled.Sex = Total
		}
		pooled.Notes = pooled.Notes.With(s.Notes)
		if slices.ContainsFunc(aligned[:i], s.overlaps) {
			pooled.Notes = pooled.Notes.Warn("%v seems to be in the pool more than once, so its exposure counts twice; "+
				"add causes of death with WithDeaths", s.Identity)
		}
	}
	pooled.Country, pooled.rates = strings.Join(countries, "+"), ratio(pooled.deaths, pooled.exposure)
	return pooled
}

// overlaps reports whether two surfaces seem to be of the same people, as those of two causes of death are.
func (s *Surface) overlaps(other *Surface) bool {
	return slices.Equal(s.exposure, other.exposure) ||
		s.Country != "" && s.Country == other.Country && s.Sex != other.Sex && (s.Sex == Total || other.Sex == Total)
}
