package surface

import (
	"fmt"
	"math"
	"slices"
)

// Years keeps the years from first to last, both included; on the Cohort axis these are years of
// birth. Asking for more than s has earns a warning, and for none of it an error from
// [Surface.Check].
func (s *Surface) Years(first, last int) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	g := s.grid
	g.FirstYear, g.LastYear = max(first, g.FirstYear), min(last, g.LastYear)
	if g.FirstYear > g.LastYear {
		return &Surface{err: fmt.Errorf("surface: %v has no %ss in %d-%d; choose from %d-%d",
			s.Identity, g.Axis, first, last, s.grid.FirstYear, s.grid.LastYear)}
	}
	cut := s.within(g)
	if s.other != nil {
		cut.other = s.other.onto(g, Grid.at)
	}
	if g.FirstYear != first || g.LastYear != last {
		cut.Notes = cut.Notes.Warn("%v has only %d-%d of the %ss %d-%d", s.Identity, g.FirstYear, g.LastYear, g.Axis, first, last)
	}
	return cut
}

// Since keeps the years from first on.
func (s *Surface) Since(first int) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	return s.Years(max(first, s.FirstYear()), max(first, s.LastYear()))
}

// Until keeps the years up to and including last.
func (s *Surface) Until(last int) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	return s.Years(min(last, s.FirstYear()), min(last, s.LastYear()))
}

// Ages keeps the age groups that start from first to last, both included. Older ages are dropped,
// not pooled: see [Surface.OpenAt].
func (s *Surface) Ages(first, last int) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	g := s.grid
	from, to, err := ageRange(s.Identity, g.Ages, first, last)
	if err != nil {
		return &Surface{err: err}
	}
	g.Ages, g.LastWidth = g.Ages[from:to], width(g.Ages, g.LastWidth, to-1)
	return s.within(g)
}

// ageRange finds the ages from first to last as the bounds of a slice.
func ageRange(id Identity, ages []int, first, last int) (from, to int, err error) {
	from, _ = slices.BinarySearch(ages, first)
	to, _ = slices.BinarySearch(ages, min(last, oldestAge)+1)
	if from >= to {
		err = fmt.Errorf("surface: %v has no ages in %d-%d; choose from %d-%d", id, first, last, ages[0], ages[len(ages)-1])
	}
	return from, to, err
}

// OpenAt pools the deaths and exposures from an age upwards into one open group, such as 100+.
func (s *Surface) OpenAt(age int) *Surface {
	if err := s.Check(Counts); err != nil {
		return &Surface{err: err}
	}
	i := slices.Index(s.grid.Ages, age)
	if i < 0 || !s.grid.Open() {
		return &Surface{err: fmt.Errorf("surface: to pool %v at %d+, a group must start at that age and the last must be open",
			s.Identity, age)}
	}
	g := s.grid
	g.Ages = g.Ages[:i+1]
	return s.onto(g, summedInto(g))
}

// ByCohort rearranges s by year of birth, taken as year − age. Such a cell mixes people born in
// that year and the one before, so the cohort is centred on 1 January of its year.
func (s *Surface) ByCohort() *Surface {
	if err := s.Check(SingleAges); err != nil {
		return &Surface{err: err}
	}
	if s.grid.Axis == Cohort {
		return s
	}
	g := s.grid
	g.Axis, g.FirstYear, g.LastYear = Cohort, g.FirstYear-g.Ages[len(g.Ages)-1], g.LastYear-g.Ages[0]
	cohorts := s.onto(g, func(from Grid, values []float64, age, born int) float64 { return from.at(values, age, born+age) })
	cohorts.Notes = cohorts.Notes.State(cohortConvention)
	if s.other != nil {
		cohorts.other = s.other.ByCohort()
	}
	return cohorts
}

const cohortConvention = "cohort = year − age"

// A lookup finds, among values on the grid from, the value for a cell of a new grid.
type lookup func(from Grid, values []float64, age, year int) float64

// onto copies s to a new grid, so that the result holds nothing of the cells left out.
func (s *Surface) onto(g Grid, find lookup) *Surface {
	return s.moved(g, func(values []float64) []float64 {
		return g.fill(func(age, year int) float64 { return find(s.grid, values, age, year) })
	})
}

// within is onto for a block of the surface's own cells, which it can copy a year at a time.
func (s *Surface) within(g Grid) *Surface {
	return s.moved(g, func(values []float64) []float64 {
		block := make([]float64, 0, g.Size())
		for year := g.FirstYear; year <= g.LastYear; year++ {
			block = append(block, values[s.grid.Index(g.Ages[0], year):][:len(g.Ages)]...)
		}
		return block
	})
}

func (s *Surface) moved(g Grid, move func(values []float64) []float64) *Surface {
	out := &Surface{Identity: s.Identity, Notes: s.Notes, grid: g, other: s.other}
	if !s.HasCounts() {
		out.rates = move(s.rates)
		return out
	}
	out.deaths, out.exposure = move(s.deaths), move(s.exposure)
	out.rates = ratio(out.deaths, out.exposure)
	return out
}

// Period is the schedule of one calendar year.
func (s *Surface) Period(year int) Schedule {
	if err := s.Check(Periods); err != nil {
		return Schedule{err: err}
	}
	return s.schedule(Period, year, 0)
}

// Cohort is the schedule of those born in one year, with NaN at the ages not observed. On the
// Period axis it follows the diagonal, as [Surface.ByCohort] does.
func (s *Surface) Cohort(born int) Schedule {
	if s != nil && s.grid.Axis == Cohort {
		return s.schedule(Cohort, born, 0)
	}
	if err := s.Check(SingleAges); err != nil {
		return Schedule{err: err}
	}
	diagonal := s.schedule(Cohort, born, 1)
	diagonal.Notes = diagonal.Notes.State(cohortConvention)
	return diagonal
}

// schedule follows the line on which the grid's year is start + slope·age.
func (s *Surface) schedule(axis Axis, start, slope int) Schedule {
	g := s.grid
	if first, last := g.FirstYear-slope*g.Ages[len(g.Ages)-1], g.LastYear-slope*g.Ages[0]; start < first || start > last {
		return Schedule{err: fmt.Errorf("surface: %v has no %s %d; choose from %d-%d", s.Identity, axis, start, first, last)}
	}
	along := func(value func(age, year int) float64) []float64 {
		values := make([]float64, len(g.Ages))
		for i, age := range g.Ages {
			values[i] = value(age, start+slope*age)
		}
		return values
	}
	out := Schedule{Identity: s.Identity, Notes: s.Notes, Axis: axis, Year: start,
		Age: slices.Clone(g.Ages), LastWidth: g.LastWidth, Mx: along(s.Rate)}
	if s.HasCounts() {
		out.Deaths, out.Exposure = along(s.Deaths), along(s.Exposure)
	}
	if s.other != nil {
		out.OtherSexDeaths = along(s.other.Deaths)
	}
	return out
}

// Pooled is the schedule of all the years of s together: deaths and exposures summed by age over
// the cells that have both. Its Year is the first.
func (s *Surface) Pooled() Schedule {
	if err := s.Check(Counts); err != nil {
		return Schedule{err: err}
	}
	n := len(s.grid.Ages)
	deaths, exposure := make([]float64, n), make([]float64, n)
	for i := range s.deaths {
		if !math.IsNaN(s.deaths[i] + s.exposure[i]) {
			deaths[i%n] += s.deaths[i]
			exposure[i%n] += s.exposure[i]
		}
	}
	return Schedule{Identity: s.Identity, Axis: s.grid.Axis, Year: s.FirstYear(),
		Notes: s.Notes.State("%ss %d-%d pooled", s.grid.Axis, s.FirstYear(), s.LastYear()),
		Age:   slices.Clone(s.grid.Ages), LastWidth: s.grid.LastWidth,
		Deaths: deaths, Exposure: exposure, Mx: ratio(deaths, exposure)}
}
