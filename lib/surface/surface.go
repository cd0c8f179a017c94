// Package surface holds deaths, exposures and death rates on the Lexis diagram, by age and year.
//
// Age is age last birthday, exposure is in person-years, and the rate is mx = deaths/exposure.
// A missing cell is NaN, as is the rate of a cell without exposure. A surface never changes:
// its methods return new ones.
package surface

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/meta"
)

// A Surface is one population's mortality by age and year.
type Surface struct {
	Identity
	Notes meta.Notes

	grid                    Grid
	deaths, exposure, rates []float64 // the counts are nil if only rates are known
	other                   *Surface  // the other sex, if known
	err                     error
}

// New makes a surface from deaths and exposures laid out on a grid. It keeps the slices. As simulations
// call it for every path, it leaves the need [Plausible] to the models.
func New(id Identity, g Grid, deaths, exposure []float64) (*Surface, error) {
	if err := g.check("deaths", deaths); err != nil {
		return nil, err
	}
	if err := g.check("exposure", exposure); err != nil {
		return nil, err
	}
	return &Surface{Identity: id, grid: g, deaths: deaths, exposure: exposure, rates: ratio(deaths, exposure)}, nil
}

// FromRates makes a surface from death rates laid out on a grid. It keeps the slice.
func FromRates(id Identity, g Grid, rates []float64) (*Surface, error) {
	if err := g.check("mx", rates); err != nil {
		return nil, err
	}
	return &Surface{Identity: id, grid: g, rates: rates}, nil
}

func ratio(deaths, exposure []float64) []float64 {
	rates := make([]float64, len(deaths))
	for i := range rates {
		if rates[i] = math.NaN(); exposure[i] > 0 {
			rates[i] = deaths[i] / exposure[i]
		}
	}
	return rates
}

// WithOtherSex returns s knowing the deaths of the other sex, which the HMD's rule for closing a
// life table consults.
func (s *Surface) WithOtherSex(other *Surface) *Surface {
	paired := *s
	if paired.other = nil; other.Check(Counts) == nil {
		alone := *other
		alone.other, paired.other = nil, &alone
	}
	return &paired
}

// WithDeaths returns s with other deaths and the same exposures, as a bootstrap or a scenario needs.
// It calls deaths once for each cell, year by year and by rising age.
func (s *Surface) WithDeaths(deaths func(age, year int) float64) *Surface {
	if err := s.Check(Counts); err != nil {
		return &Surface{err: err}
	}
	changed, err := New(s.Identity, s.grid, s.grid.fill(deaths), s.exposure)
	if err != nil {
		return &Surface{err: err}
	}
	changed.Notes, changed.other = s.Notes, s.other
	return changed
}

// Grid is the layout of s.
func (s *Surface) Grid() Grid {
	g := s.grid
	g.Ages = slices.Clone(g.Ages)
	return g
}

// FirstYear is the earliest year, or cohort on the Cohort axis.
func (s *Surface) FirstYear() int { return s.grid.FirstYear }

// LastYear is the latest year, or cohort on the Cohort axis.
func (s *Surface) LastYear() int { return s.grid.LastYear }

// HasCounts reports whether deaths and exposures are known, and not just rates.
func (s *Surface) HasCounts() bool { return s.deaths != nil }

// Deaths is the number of deaths in a cell, NaN if it is missing or outside s.
func (s *Surface) Deaths(age, year int) float64 { return s.grid.at(s.deaths, age, year) }

// Exposure is the person-years lived in a cell, NaN if it is missing or outside s.
func (s *Surface) Exposure(age, year int) float64 { return s.grid.at(s.exposure, age, year) }

// Rate is the death rate of a cell, NaN if it is missing, unexposed or outside s.
func (s *Surface) Rate(age, year int) float64 { return s.grid.at(s.rates, age, year) }

// CopyRates copies one year's rates into dst, from the first age on, and returns how many it copied:
// none if s lacks that year. It is for loops over many paths, where [Surface.Rate] is slow.
func (s *Surface) CopyRates(dst []float64, year int) int {
	if s.rates == nil || year < s.grid.FirstYear || year > s.grid.LastYear {
		return 0
	}
	n := len(s.grid.Ages)
	return copy(dst, s.rates[(year-s.grid.FirstYear)*n:][:n])
}

// A Need is something that a model requires of a surface.
type Need int

// What a model may need.
const (
	Counts     Need = iota // deaths and exposures, not just rates
	SingleAges             // single years of age; the last may be open
	Periods                // calendar years, not years of birth
	Plausible              // rates that people can have; see [Surface.Vet]
)

// Check returns the error of an earlier selection, such as years that s lacks, or says which need
// s does not meet. Every model calls it first.
func (s *Surface) Check(needs ...Need) error {
	switch {
	case s == nil || s.err == nil && s.rates == nil:
		return errors.New("surface: no surface was given")
	case s.err != nil:
		return s.err
	case slices.Contains(needs, Counts) && !s.HasCounts():
		return fmt.Errorf("surface: %v has only rates, and this needs deaths and exposures", s.Identity)
	case slices.Contains(needs, SingleAges) && !singleAges(s.grid.Ages, s.grid.LastWidth):
		return fmt.Errorf("surface: the ages of %v are grouped, and this needs single years of age", s.Identity)
	case slices.Contains(needs, Periods) && s.grid.Axis != Period:
		return fmt.Errorf("surface: %v is by year of birth, and this needs calendar years", s.Identity)
	case slices.Contains(needs, Plausible):
		_, err := s.Vet()
		return err
	}
	return nil
}
