package surface

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Population is the number of people by age on 1 January of each year.
type Population struct {
	Identity
	Notes meta.Notes

	grid   Grid
	counts []float64
}

// NewPopulation makes a population from counts laid out on a grid. It keeps the slice.
func NewPopulation(id Identity, g Grid, counts []float64) (*Population, error) {
	if err := g.check("population", counts); err != nil {
		return nil, err
	}
	return &Population{Identity: id, grid: g, counts: counts}, nil
}

// PopulationFromFrame reads a long table with the columns year, age and population, and those
// that [FromFrame] also allows.
func PopulationFromFrame(t frame.Table) (*Population, error) {
	f := frame.From(t)
	id, g, values, err := spread(f, "population")
	if err != nil {
		return nil, err
	}
	p, err := NewPopulation(id, g, values[0])
	if err != nil {
		return nil, err
	}
	p.Notes = f.Notes
	return p, nil
}

// FromPopulation makes a surface from a long table of deaths and one of the population on 1 January,
// with the columns that [FromFrame] and [PopulationFromFrame] take. The exposure at age x in year t
// is the mean of the populations aged x on 1 January of t and of t + 1, so a year that lacks either
// is left out with a warning. Unlike age groups are pooled until they match. The deaths are of one
// population, and its rows are picked from the other table by country and sex.
//
// For mid-year populations no mean is needed: rename the column to exposure, and use [FromFrame].
func FromPopulation(deaths, population frame.Table) (*Surface, error) {
	d := frame.From(deaths)
	id, died, values, err := spread(d, "deaths")
	if err != nil {
		return nil, err
	}
	own, err := id.Rows(population)
	if err != nil {
		return nil, err
	}
	p, err := PopulationFromFrame(own)
	if err = cmp.Or(err, died.check("deaths", values[0])); err != nil {
		return nil, err
	}
	if died.Axis != Period || p.grid.Axis != Period {
		return nil, errors.New("surface: exposures from 1 January populations need calendar years, in a column named year")
	}
	lived := p.grid
	if lived.LastYear--; max(lived.FirstYear, died.FirstYear) > min(lived.LastYear, died.LastYear) {
		return nil, fmt.Errorf("surface: the deaths of %d-%d need the population on 1 January of their year and the next, but it is for %d-%d",
			died.FirstYear, died.LastYear, p.grid.FirstYear, p.grid.LastYear)
	}
	g, err := shared(died, lived)
	if err != nil {
		return nil, err
	}
	sum := summedInto(g)
	s, err := New(Identity{cmp.Or(id.Country, p.Country), cmp.Or(id.Sex, p.Sex)}, g,
		g.fill(func(age, year int) float64 { return sum(died, values[0], age, year) }),
		g.fill(func(age, year int) float64 {
			return (sum(p.grid, p.counts, age, year) + sum(p.grid, p.counts, age, year+1)) / 2
		}))
	if err != nil {
		return nil, err
	}
	s.Notes = d.Notes.With(p.Notes, died.cutTo(g, s.Identity)).State("exposure is the mean of the populations on 1 January of a year and of the next")
	if g.FirstYear != died.FirstYear || g.LastYear != died.LastYear {
		s.Notes = s.Notes.Warn("%v has exposures only for %d-%d of the years %d-%d, as each needs two populations of 1 January",
			s.Identity, g.FirstYear, g.LastYear, died.FirstYear, died.LastYear)
	}
	if i := slices.IndexFunc(s.exposure, math.IsNaN); i >= 0 {
		s.Notes = s.Notes.Warn("%v lacks a population for some exposures, first at %s", s.Identity, g.cellName(i))
	}
	return s.vetted()
}

// Grid is the layout of p.
func (p *Population) Grid() Grid {
	g := p.grid
	g.Ages = slices.Clone(g.Ages)
	return g
}

// Until keeps the counts up to and including 1 January of a year.
func (p *Population) Until(last int) (*Population, error) {
	if last < p.grid.FirstYear {
		return nil, fmt.Errorf("surface: the population of %v starts in %d, after %d", p.Identity, p.grid.FirstYear, last)
	}
	cut := *p
	cut.grid.LastYear = min(last, p.grid.LastYear)
	cut.counts = slices.Clone(p.counts[:cut.grid.Size()])
	return &cut, nil
}

// Count is the number of people in an age group, NaN if it is missing or outside p.
func (p *Population) Count(age, year int) float64 { return p.grid.at(p.counts, age, year) }

// AtLeast is the number of people of an age or older, NaN unless a group starts at that age.
func (p *Population) AtLeast(age, year int) float64 {
	i := p.grid.Index(age, year)
	if i < 0 {
		return math.NaN()
	}
	n := len(p.grid.Ages)
	return frame.Sum(p.counts[i : (i/n+1)*n])
}

// Frame has the columns country, sex, year, age, age_width and population.
func (p *Population) Frame() frame.Frame {
	return p.Tag(p.grid.frame().With(frame.Column("population", p.counts))).Noted(p.Notes)
}
