package surface

import (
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
