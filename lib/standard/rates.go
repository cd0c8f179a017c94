package standard

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/internal/byage"
	"github.com/lexis/lexis/lib/surface"
)

const per = 100_000

// Options steer [Rates].
type Options struct {
	// Standard has the columns age and population, on any scale. Ages are written like 65, 65-69 or
	// 85+, and the last group is open unless it says otherwise. nil means [European2013].
	Standard frame.Table
	Level    float64 // 0 means 0.95
}

// Rates is the age-standardised death rate of each year, Σw·D/E per 100,000, for the standard's
// shares w. Its variance is Σw²D/E², and its interval the gamma interval of Fay and Feuer (1997).
//
// Ages are pooled into the groups that data and standard share. Data for a part of life, such as
// s.Ages(0, 74), take that part of the standard.
//
// The frame has the columns country, sex, year (or cohort), deaths, crude, rate, se, lower and upper.
// Rates without counts must be in the standard's groups already, and give only rate.
func Rates(s *surface.Surface, opts *Options) (frame.Frame, error) {
	f, err := rates(s, *cmp.Or(opts, &Options{}))
	if err != nil {
		return frame.Failed(err), err
	}
	return f, nil
}

func rates(s *surface.Surface, o Options) (frame.Frame, error) {
	if err := cmp.Or(s.Check(surface.Plausible), checkLevel(o.Level)); err != nil {
		return frame.Frame{}, err
	}
	if o.Standard == nil {
		o.Standard = European2013()
	}
	people := frame.From(o.Standard)
	ages, shares, err := weights(s, people)
	if err != nil {
		return frame.Frame{}, fmt.Errorf("standard: %w", err)
	}
	if len(ages) < len(s.Grid().Ages) {
		if s = s.GroupAges(ages...); s.Check() != nil {
			return frame.Frame{}, s.Check()
		}
	}
	g, tail := s.Grid(), (1-cmp.Or(o.Level, 0.95))/2
	notes := s.Notes.With(people.Notes).State("standardised in %d age groups, from %d to %s", len(ages), ages[0], lastGroup(g))
	b := frame.NewBuilder(g.Axis.String(), "deaths", "crude", "rate", "se", "lower", "upper")
	warned := false
	for year := g.FirstYear; year <= g.LastYear; year++ {
		var deaths, exposure, rate, variance, heaviest float64
		for i, age := range ages {
			d, e := s.Deaths(age, year), s.Exposure(age, year)
			if deaths, exposure = deaths+d, exposure+e; shares[i] == 0 {
				continue
			}
			each := per * shares[i] / e // what one death adds to the rate
			rate, variance, heaviest = rate+per*shares[i]*s.Rate(age, year), variance+each*each*d, max(heaviest, each)
			if math.IsNaN(rate) && !warned {
				notes, warned = notes.Warn("%v has no standardised rate where an age group has no rate, first at age %d in %d; "+
					"if nobody is that old, pool the oldest ages with OpenAt", s.Identity, age, year), true
			}
		}
		b.Add(year, deaths, per*deaths/exposure, rate, math.Sqrt(variance),
			gamma(rate, variance, tail), gamma(rate+heaviest, variance+heaviest*heaviest, 1-tail))
	}
	f := b.Frame()
	if !s.HasCounts() {
		f = f.Select(g.Axis.String(), "rate")
	}
	return s.Tag(f).Noted(notes).Labelled("rate", "Age-standardised death rate (per 100,000)").
		Labelled("crude", "Crude death rate (per 100,000)"), nil
}

// weights finds the age groups that s and the standard share, and the standard's share in each.
func weights(s *surface.Surface, people frame.Frame) (ages []int, shares []float64, err error) {
	groups, err := byage.Read(people)
	if err != nil {
		return nil, nil, err
	}
	sizes, err := groups.Values("population", 0, math.MaxFloat64, "a number of people")
	if err != nil {
		return nil, nil, err
	}
	g := s.Grid()
	end := float64(g.Ages[len(g.Ages)-1]) + max(g.LastWidth, 1)
	if !slices.Contains(groups.Ages, g.Ages[0]) ||
		end != groups.End && !slices.ContainsFunc(groups.Ages, func(age int) bool { return float64(age) == end }) {
		return nil, nil, fmt.Errorf("%v has the ages %d to %s, which must start and end where groups of the standard do (they start at %v); "+
			"keep all ages, or whole groups, as Ages(0, 74) does", s.Identity, g.Ages[0], lastGroup(g), groups.Ages)
	}
	for i, age := range groups.Ages {
		switch {
		case slices.Contains(g.Ages, age):
			ages, shares = append(ages, age), append(shares, sizes[i])
		case age > g.Ages[0] && float64(age) < end:
			shares[len(shares)-1] += sizes[i]
		}
	}
	if floats.Sum(shares) == 0 {
		return nil, nil, fmt.Errorf("the standard has nobody at the ages of %v", s.Identity)
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return ages, shares, nil
}

// lastGroup is where a grid's ages end, as "95+" or "74".
func lastGroup(g surface.Grid) string {
	last := g.Ages[len(g.Ages)-1]
	if g.Open() {
		return fmt.Sprint(last, "+")
	}
	return fmt.Sprint(float64(last) + max(g.LastWidth, 1) - 1)
}

// gamma is the p-th quantile of the gamma distribution with a mean and variance.
func gamma(mean, variance, p float64) float64 {
	if math.IsNaN(mean + variance) {
		return math.NaN()
	}
	if mean == 0 {
		return 0
	}
	return distuv.Gamma{Alpha: mean * mean / variance, Beta: mean / variance}.Quantile(p)
}

func checkLevel(level float64) error {
	if level >= 0 && level < 1 {
		return nil
	}
	return fmt.Errorf("standard: the level is %v; give a share, such as 0.95", level)
}
