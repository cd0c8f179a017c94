package surface

import (
	"gonum.org/v1/gonum/mathext"

	"github.com/lexis/lexis/lib/frame"
)

// WithRates returns s with other death rates: a scenario, or any arithmetic of surfaces. If s has
// counts, the exposures stay and the deaths follow from the rates.
//
//	men.WithRates(func(age, year int) float64 { return (men.Rate(age, year) + women.Rate(age, year)) / 2 })
func (s *Surface) WithRates(rate func(age, year int) float64) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	changed, err := FromRates(s.Identity, s.grid, s.grid.fill(rate))
	if err != nil {
		return &Surface{err: err}
	}
	if s.HasCounts() {
		changed = s.WithDeaths(func(age, year int) float64 {
			if s.Exposure(age, year) == 0 {
				return 0
			}
			return changed.Rate(age, year) * s.Exposure(age, year)
		})
	}
	changed.Notes = s.Notes.State("rates altered from those of the data")
	return changed
}

// Held is the surface on which the rates of s hold in every year from first to last: a baseline
// without change.
func (s Schedule) Held(first, last int) *Surface {
	if err := s.Check(); err != nil {
		return &Surface{err: err}
	}
	g := Grid{Axis: s.Axis, FirstYear: first, LastYear: last, Ages: s.Age, LastWidth: s.LastWidth}
	if err := g.checkExtent(); err != nil {
		return &Surface{err: err}
	}
	mx := s.Rates()
	rates := g.fill(func(age, _ int) float64 { return mx[g.Index(age, first)] })
	return &Surface{Identity: s.Identity, Notes: s.Notes.State("rates held at those of %v", s), grid: g, rates: rates}
}

// Ratio compares the rates of s with other's, on the grid that [Align] gives them. The frame has
// the columns country and sex where the two agree, year (or cohort), age, age_width, difference and
// ratio. If both have counts, lower and upper are the ratio's exact 95% interval for Poisson deaths,
// which is Clopper and Pearson's for the share of the deaths that falls to s.
func (s *Surface) Ratio(other *Surface) frame.Frame {
	aligned, err := Align(s, other)
	if err != nil {
		return frame.Failed(err)
	}
	a, b := aligned[0], aligned[1]
	differences := a.grid.fill(func(age, year int) float64 { return a.Rate(age, year) - b.Rate(age, year) })
	f := a.grid.frame().With(frame.Column("difference", differences), frame.Column("ratio", ratio(a.rates, b.rates)))
	if a.HasCounts() && b.HasCounts() {
		lower, upper := a.grid.blank(), a.grid.blank()
		for i := range lower {
			if a.rates[i]+b.rates[i] > 0 {
				scale := b.exposure[i] / a.exposure[i]
				lower[i], upper[i] = scale*leastOdds(a.deaths[i], b.deaths[i]), scale/leastOdds(b.deaths[i], a.deaths[i])
			}
		}
		f = f.With(frame.Column("lower", lower), frame.Column("upper", upper))
	}
	var id Identity
	if a.Country == b.Country {
		id.Country = a.Country
	}
	if a.Sex == b.Sex {
		id.Sex = a.Sex
	}
	return id.Tag(f).Noted(a.Notes, b.Notes.State("the rates of %v against those of %v", a.Identity, b.Identity)).
		Labelled("ratio", "Ratio of death rates").Labelled("difference", "Difference of death rates (per year)")
}

// leastOdds is the lower 95% bound of the odds behind the counts m to n.
func leastOdds(m, n float64) float64 {
	if m == 0 {
		return 0
	}
	p := mathext.InvRegIncBeta(m, n+1, 0.025)
	return p / (1 - p)
}
