package fiveyear

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/internal/memo"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// ProjectOptions are the settings of [Model.Project].
type ProjectOptions struct {
	LastYear int // the last count is in or before this year; by default, when the paths of e0 end
	FirstAge int // younger groups are not kept, which saves memory; 0 by default
	LastAge  int // nor are groups that start above this age; 130 by default

	// SplitCentenarians shares the people aged 100 and over among 100–104, 105–109 and so on, as
	// earlier cohorts and rates imply. By default an open group 100+ all starts at 100–104, as in
	// the R package bayesPop, so that nobody is 110 for the first ten years.
	SplitCentenarians bool

	// Speedup changes the pace of improvement: every gain in e0 since the last period fitted is
	// multiplied by 1 + Speedup. So 0.5 is half as fast again, and −1 holds e0 where it is.
	Speedup float64
}

// A Projection is a population by sex, five-year age group and path, every fifth year.
type Projection struct {
	Country string
	Notes   meta.Notes
	Years   []int // the years of the counts, from the base year

	paths, firstAge, lastAge int
	counts, entrants         []float64 // laid out as cell says
}

// Project carries a population forward from the model's year along each path of life expectancy:
// P(x+5, t+5) = P(x, t)·L(x+5)/L(x), in the life table that [Model.Rates] gives for that period.
// The table has the columns sex, year, age and population. Only the model's year is needed;
// earlier ones improve SplitCentenarians.
func (m *Model) Project(population frame.Table, e0 Expectancies, opts *ProjectOptions) (*Projection, error) {
	return memo.Do("fiveyear.Model.Project", func() (*Projection, error) { return m.projectPaths(population, e0, opts) }, m, population, e0, opts)
}

func (m *Model) projectPaths(population frame.Table, e0 Expectancies, opts *ProjectOptions) (*Projection, error) {
	o := cmp.Or(opts, &ProjectOptions{})
	if err := cmp.Or(m.check(), e0.check()); err != nil {
		return nil, err
	}
	p, err := m.blank(e0, o)
	if err != nil {
		return nil, err
	}
	rows := frame.From(population)
	var base [2]pyramid
	for sex := range base {
		if base[sex], err = m.base(rows, sex, o.SplitCentenarians); err != nil {
			return nil, err
		}
	}
	p.Notes = o.describe(m.Notes.With(rows.Notes, e0.Female.Notes, e0.Male.Notes))

	first := slices.Index(e0.Female.Years, m.Year)
	unknown := pyramid(slices.Repeat([]float64{math.NaN()}, countGroups))
	err = parallel.For("Projecting "+cmp.Or(m.Country, "the population"), p.paths, func(i int) error {
		s, people := m.solver(), base
		for sex := range people {
			p.store(i, 0, sex, &people[sex], &unknown)
		}
		for j := range len(p.Years) - 1 {
			targets := [2]float64{e0.Female.Values[first+j][i], e0.Male.Values[first+j][i]}
			for sex := range targets {
				targets[sex] += o.Speedup * (targets[sex] - m.latest(sex).e0)
			}
			if err := s.match(targets); err != nil {
				return fmt.Errorf("%w (path %d, period %d)", err, i+1, p.Years[j])
			}
			for sex := range people {
				var entrants pyramid
				people[sex], entrants = s.tables[sex].advance(&people[sex])
				p.store(i, j+1, sex, &people[sex], &entrants)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// blank checks that the paths and the options suit m, and makes room for the projection.
func (m *Model) blank(e0 Expectancies, o *ProjectOptions) (*Projection, error) {
	periods := e0.Female.Years
	end := periods[len(periods)-1] + step
	last := cmp.Or(o.LastYear, end)
	switch country := e0.Female.Country; {
	case country != "" && m.Country != "" && country != m.Country:
		return nil, fmt.Errorf("fiveyear: the paths are of %s and the model of %s; give one country", country, m.Country)
	case !slices.Contains(periods, m.Year):
		return nil, fmt.Errorf("fiveyear: the model's rates end in %d, but the paths cover %d–%d; "+
			"fit the rates of the years before %[2]d", m.Year, periods[0], end)
	case last < m.Year+step || last >= end+step:
		return nil, fmt.Errorf("fiveyear: LastYear is %d; these paths allow %d to %d", last, m.Year+step, end)
	case o.FirstAge < 0 || o.FirstAge > openAge || o.FirstAge%step != 0:
		return nil, fmt.Errorf("fiveyear: FirstAge is %d; give a multiple of 5 from 0 to %d", o.FirstAge, openAge)
	case o.LastAge != 0 && o.LastAge < o.FirstAge:
		return nil, fmt.Errorf("fiveyear: LastAge is %d; give at least FirstAge, %d", o.LastAge, o.FirstAge)
	case math.IsNaN(o.Speedup) || math.IsInf(o.Speedup, 0):
		return nil, fmt.Errorf("fiveyear: Speedup is %v; give a number, 0 for no change", o.Speedup)
	}
	p := &Projection{Country: m.Country, paths: len(e0.Female.Values[0]), firstAge: o.FirstAge,
		lastAge: min(cmp.Or(o.LastAge, openAge), openAge) / step * step}
	for year := m.Year; year <= last; year += step {
		p.Years = append(p.Years, year)
	}
	size := p.cell(p.paths, 0, 0)
	p.counts, p.entrants = make([]float64, size), make([]float64, size)
	return p, nil
}

func (o *ProjectOptions) describe(notes meta.Notes) meta.Notes {
	notes = notes.State("no births and no migration")
	if o.SplitCentenarians {
		notes = notes.State("the first year's centenarians are split by age as earlier cohorts and rates imply")
	} else {
		notes = notes.State("an open group 100+ starts at ages 100–104")
	}
	if o.Speedup != 0 {
		notes = notes.State("gains in life expectancy are multiplied by %g", 1+o.Speedup)
	}
	return notes
}

// cell is where the kept age groups of a path, year and sex start.
func (p *Projection) cell(path, year, sex int) int {
	return ((path*len(p.Years)+year)*2 + sex) * ((p.lastAge-p.firstAge)/step + 1)
}

func (p *Projection) store(path, year, sex int, people, entrants *pyramid) {
	at := p.cell(path, year, sex)
	copy(p.counts[at:], people[p.firstAge/step:p.lastAge/step+1])
	copy(p.entrants[at:], entrants[p.firstAge/step:p.lastAge/step+1])
}

// Count is the number of people in the age groups that start from first to last: Count(sex, 110, 114)
// is one group, and Count(sex, 100, 130) all centenarians. The sex may be surface.Total. A count that
// takes in people born after the base year is NaN.
func (p *Projection) Count(sex surface.Sex, first, last int) (*infer.Paths, error) {
	label := fmt.Sprintf("People aged %d–%d", first, last/step*step+step-1)
	if last >= openAge {
		label = fmt.Sprintf("People aged %d and over", first)
	}
	return p.sum(p.counts, label, 0, sex, first, last)
}

// Reaching is the number of people who reach an age, a multiple of 5, in the five years up to each
// count after the first: P(age − 5, t − 5)·5·l(age)/L(age − 5).
func (p *Projection) Reaching(sex surface.Sex, age int) (*infer.Paths, error) {
	return p.sum(p.entrants, fmt.Sprintf("People reaching %d in five years", age), 1, sex, age, age)
}

// sum adds values over ages and sexes, in the years from the index since.
func (p *Projection) sum(values []float64, label string, since int, sex surface.Sex, first, last int) (*infer.Paths, error) {
	if first < p.firstAge || first > min(last, openAge) || first%step != 0 || min(last, openAge) >= p.lastAge+step {
		return nil, fmt.Errorf("fiveyear: no age groups run from %d to %d; they start at %d, %d, …, %d",
			first, last, p.firstAge, p.firstAge+step, p.lastAge)
	}
	sexes, ok := map[surface.Sex][]int{surface.Female: {women}, surface.Male: {men}, surface.Total: {women, men}}[sex]
	if !ok || p.paths == 0 {
		return nil, fmt.Errorf("fiveyear: the projection has no sex %q; ask for female, male or total", sex)
	}
	from, to := (first-p.firstAge)/step, (min(last, openAge)-p.firstAge)/step+1
	paths := infer.NewPaths(label, slices.Clone(p.Years[since:]), p.paths)
	paths.Identity, paths.Notes = surface.Identity{Country: p.Country, Sex: sex}, p.Notes
	for j, sums := range paths.Values {
		for i := range sums {
			for _, s := range sexes {
				sums[i] += frame.Sum(values[p.cell(i, since+j, s):][from:to])
			}
		}
	}
	return paths, nil
}

// Frame has the columns country, sex, year, age, age_width, mean, median, lower95, lower80, upper80
// and upper95, for the cohorts alive in the base year.
func (p *Projection) Frame() frame.Frame {
	var parts []frame.Frame
	for _, sex := range surface.Sexes() {
		for age := p.firstAge; age <= p.lastAge; age += step {
			paths, err := p.Count(sex, age, age)
			if err != nil {
				return frame.Failed(err)
			}
			width := float64(step)
			if age == openAge {
				width = math.Inf(1)
			}
			base := float64(p.Years[0])
			parts = append(parts, paths.Frame().Between("year", base, base+float64(age)).Tag("age_width", width).Tag("age", age))
		}
	}
	columns := []string{"sex", "year", "age", "age_width", "mean", "median", "lower95", "lower80", "upper80", "upper95"}
	f := frame.Bind(parts...).Sort("sex", "year").Select(columns...).Labelled("median", "People").Labelled("mean", "People")
	return surface.Identity{Country: p.Country}.Tag(f)
}
