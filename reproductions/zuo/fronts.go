package zuo

import (
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Fronts are the fronts of several populations: each country's women, then its men.
type Fronts []*front.Front

// Published follows the front in the HMD's published life tables, as the paper does.
func Published(base, first, last int, countries ...string) (Fronts, error) {
	return follow(base, countries, func(id surface.Identity) (lifetable.Series, error) {
		tables, err := datasets.HMDLifeTables(id.Country, id.Sex)
		return tables.Years(first, last), err
	})
}

// Raw follows the front in tables of observed rates, not smoothed, as the paper does above A90.
func Raw(base, first, last int, countries ...string) (Fronts, error) {
	return fromCounts(base, countries, func(s *surface.Surface) (lifetable.Series, error) {
		return lifetable.Period(s.Years(first, last), &lifetable.Options{Closing: lifetable.Observed})
	})
}

// Latest follows the front from a year to the last one with data, in tables that we build from
// deaths and exposures.
func Latest(base, first int, countries ...string) (Fronts, error) {
	return fromCounts(base, countries, func(s *surface.Surface) (lifetable.Series, error) {
		return lifetable.Period(s.Since(first), nil)
	})
}

// Cohorts follows the front through the cohorts that reached the base age in the year first or later
// and have been observed to 99.
func Cohorts(base, first int, countries ...string) (Fronts, error) {
	return fromCounts(base, countries, func(s *surface.Surface) (lifetable.Series, error) {
		return lifetable.Cohort(s.Since(first), nil)
	})
}

func fromCounts(base int, countries []string, build func(*surface.Surface) (lifetable.Series, error)) (Fronts, error) {
	return follow(base, countries, func(id surface.Identity) (lifetable.Series, error) {
		s, err := datasets.HMD(id.Country, id.Sex)
		if err != nil {
			return nil, err
		}
		return build(s.Ages(base, 110))
	})
}

func follow(base int, countries []string, load func(surface.Identity) (lifetable.Series, error)) (Fronts, error) {
	var populations []surface.Identity
	for _, country := range countries {
		if !slices.ContainsFunc(populations, func(id surface.Identity) bool { return id.Country == country }) {
			populations = append(populations, surface.Identity{Country: country, Sex: surface.Female},
				surface.Identity{Country: country, Sex: surface.Male})
		}
	}
	return parallel.Map("Life tables", populations, func(id surface.Identity) (*front.Front, error) {
		tables, err := load(id)
		if err != nil {
			return nil, err
		}
		f, err := front.New(tables, base, nil)
		if err != nil {
			return nil, fmt.Errorf("%v: %w", id, err)
		}
		return f, nil
	})
}

// In keeps the fronts of some countries, in the order given.
func (fs Fronts) In(countries ...string) Fronts {
	var kept Fronts
	for _, country := range countries {
		kept = append(kept, fs.keep(func(f *front.Front) bool { return f.Country == country })...)
	}
	return kept
}

// Of keeps the fronts of one sex.
func (fs Fronts) Of(sex surface.Sex) Fronts {
	return fs.keep(func(f *front.Front) bool { return f.Sex == sex })
}

func (fs Fronts) keep(test func(*front.Front) bool) Fronts {
	return slices.DeleteFunc(slices.Clone(fs), func(f *front.Front) bool { return !test(f) })
}

// Frame has the columns country, sex, year (or cohort), percentile and age.
func (fs Fronts) Frame() frame.Frame { return fs.stack((*front.Front).Frame) }

func (fs Fronts) stack(table func(*front.Front) frame.Frame) frame.Frame {
	frames := make([]frame.Frame, len(fs))
	for i, f := range fs {
		frames[i] = table(f)
	}
	return frame.Bind(frames...)
}

// rows builds a table whose first columns are country and sex; fill adds each front's rows.
func (fs Fronts) rows(columns []string, fill func(f *front.Front, add func(...any))) frame.Frame {
	b := frame.NewBuilder(append([]string{"country", "sex"}, columns...)...)
	for _, f := range fs {
		fill(f, func(values ...any) { b.Add(append([]any{f.Country, f.Sex}, values...)...) })
	}
	return b.Frame().Noted(fs.notes())
}

// tracks stacks some tracks of each front.
func (fs Fronts) tracks(choose func(*front.Front) []front.Track) frame.Frame {
	return fs.rows([]string{"measure", fs.axis(), "value"}, func(f *front.Front, add func(...any)) {
		for _, t := range choose(f) {
			for i, year := range t.Years {
				add(t.Name, year, t.Values[i])
			}
		}
	})
}

func (fs Fronts) axis() string {
	if len(fs) == 0 {
		return surface.Period.String()
	}
	return fs[0].Tables[0].Axis.String()
}

// each takes one number from every front.
func (fs Fronts) each(measure func(*front.Front) float64) []float64 {
	values := make([]float64, len(fs))
	for i, f := range fs {
		values[i] = measure(f)
	}
	return values
}

func (fs Fronts) notes() meta.Notes {
	var notes meta.Notes
	for _, f := range fs {
		notes = notes.With(f.Notes)
	}
	return notes
}

// name is the country of the first front, for a title.
func (fs Fronts) name() string {
	if len(fs) == 0 {
		return ""
	}
	return fs[0].Country
}
