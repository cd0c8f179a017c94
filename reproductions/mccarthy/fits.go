package mccarthy

import (
	"errors"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/parallel"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Data are the deaths and exposures of several populations: each country's women, then its men.
type Data []*surface.Surface

// Load reads all the years that the HMD has for some countries, from age 30 up.
func Load(countries ...string) (Data, error) {
	pairs, err := parallel.Map("Loading", countries, func(country string) (Data, error) {
		var pair Data
		for _, sex := range surface.Sexes() {
			s, err := datasets.HMD(country, sex)
			if err != nil {
				return nil, err
			}
			pair = append(pair, s.Ages(30, 110))
		}
		return pair, nil
	})
	return slices.Concat(pairs...), err
}

// AsPublished cuts each population at its end year in the paper's Table 1, if it has one.
func (d Data) AsPublished() Data {
	return d.each(func(s *surface.Surface) *surface.Surface {
		if row, ok := printed(s.Country); ok {
			return s.Until(row.end)
		}
		return s
	})
}

// Until cuts every population at a year.
func (d Data) Until(year int) Data {
	return d.each(func(s *surface.Surface) *surface.Surface { return s.Until(year) })
}

// In keeps one country.
func (d Data) In(country string) Data {
	return keep(d, func(s *surface.Surface) bool { return s.Country == country })
}

func (d Data) each(change func(*surface.Surface) *surface.Surface) Data {
	changed := make(Data, len(d))
	for i, s := range d {
		changed[i] = change(s)
	}
	return changed
}

// Fit fits every population with the same options.
func (d Data) Fit(opts cohort.Options) (Fits, error) {
	if len(d) == 0 {
		return nil, errors.New("mccarthy: there is no population to fit; name a country")
	}
	return parallel.Map("", d, func(s *surface.Surface) (*cohort.Model, error) { return cohort.Fit(s, &opts) })
}

// FitPooled is [Data.Fit] under the paper's prior C, pooled by sex over the populations of pool.
func (d Data) FitPooled(pool Data, opts cohort.Options) (Fits, error) {
	opts.PriorFrom = cohort.PriorBFrom
	priors := map[surface.Sex]*cohort.Prior{}
	for _, sex := range surface.Sexes() {
		var err error
		priors[sex], err = cohort.PooledPrior(keep(pool, func(s *surface.Surface) bool { return s.Sex == sex }), &opts)
		if err != nil {
			return nil, err
		}
	}
	return parallel.Map("", d, func(s *surface.Surface) (*cohort.Model, error) {
		own := opts
		own.Prior = priors[s.Sex]
		return cohort.Fit(s, &own)
	})
}

// Fits are the models of several populations.
type Fits []*cohort.Model

// In keeps one country.
func (fs Fits) In(country string) Fits {
	return keep(fs, func(m *cohort.Model) bool { return m.Country == country })
}

// Of keeps one sex.
func (fs Fits) Of(sex surface.Sex) Fits {
	return keep(fs, func(m *cohort.Model) bool { return m.Sex == sex })
}

// WithTail gives every model another plateau and tail.
func (fs Fits) WithTail(plateau float64, tail cohort.Tail) (Fits, error) {
	return parallel.Map("", fs, func(m *cohort.Model) (*cohort.Model, error) { return m.WithTail(plateau, tail) })
}

// Frame stacks the modal estimates, with the columns of [cohort.Model.Frame].
func (fs Fits) Frame() frame.Frame { return stack(fs, (*cohort.Model).Frame) }

// each takes one number from every model.
func (fs Fits) each(measure func(*cohort.Model) float64) []float64 {
	values := make([]float64, len(fs))
	for i, m := range fs {
		values[i] = measure(m)
	}
	return values
}

// rows builds a table whose first columns are country and sex; fill adds each model's rows.
func (fs Fits) rows(columns []string, fill func(m *cohort.Model, add func(...any))) frame.Frame {
	b := frame.NewBuilder(append([]string{"country", "sex"}, columns...)...)
	for _, m := range fs {
		fill(m, func(values ...any) { b.Add(append([]any{m.Country, m.Sex}, values...)...) })
	}
	return b.Frame().Noted(fs.notes())
}

func (fs Fits) notes() meta.Notes {
	var notes meta.Notes
	for _, m := range fs {
		notes = notes.With(m.Notes)
	}
	return notes
}

// A Variant is a set of fits under named assumptions.
type Variant struct {
	Name string
	Fits Fits
}

// Variants are alternatives to compare, the base case first.
type Variants []Variant

// In keeps one country.
func (vs Variants) In(country string) Variants {
	kept := slices.Clone(vs)
	for i := range kept {
		kept[i].Fits = kept[i].Fits.In(country)
	}
	return kept
}

// stack binds a table of each variant under a first column, variant.
func (vs Variants) stack(table func(Fits) frame.Frame) frame.Frame {
	return stack(vs, func(v Variant) frame.Frame { return table(v.Fits).Tag("variant", v.Name) })
}

func stack[T any](items []T, table func(T) frame.Frame) frame.Frame {
	frames, _ := parallel.Map("", items, func(item T) (frame.Frame, error) { return table(item), nil }) // frames carry errors
	return frame.Bind(frames...)
}

func keep[S ~[]T, T any](items S, test func(T) bool) S {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// at is a cohort's median, NaN if p lacks it.
func at(p *infer.Paths, born int) float64 { return infer.Quantiles(p.At(born), 0.5)[0] }

// rise is the change in the median from one cohort to another.
func rise(p *infer.Paths, from, to int) float64 { return at(p, to) - at(p, from) }

// gained is the median gain in life expectancy between two cohorts and its two parts, NaN if the sample
// lacks either cohort.
func gained(s *cohort.Sample, from, to int) (total, compression, postponement float64) {
	split, err := s.Split(from, to)
	if err != nil {
		return math.NaN(), math.NaN(), math.NaN()
	}
	whole := split.Cumulative()
	return at(whole.Total, to), at(whole.Compression, to), at(whole.Postponement, to)
}
