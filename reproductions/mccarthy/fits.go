package mccarthy

import (
	"errors"
	"slices"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/internal/keyed"
)

// Data are the deaths and exposures of several populations: each country's women, then its men.
// The Values of a [many.Set] of surfaces will do.
type Data []*surface.Surface

// Load reads all the years that the HMD has for some countries, from age 30 up.
//
// Deprecated: use [datasets.HMDAll].
func Load(countries ...string) (Data, error) {
	if len(countries) == 0 {
		return nil, nil
	}
	all, err := datasets.HMDAll(countries...)
	return many.Each(all, func(s *surface.Surface) *surface.Surface { return s.Ages(30, 110) }).Values(), err
}

// AsPublished cuts a population at its end year in the paper's Table 1, if it has one.
func AsPublished(s *surface.Surface) *surface.Surface {
	if row, ok := printed(s.Country); ok {
		return s.Until(row.end)
	}
	return s
}

func (d Data) set() many.Set[*surface.Surface] {
	return keyed.Of(d, func(s *surface.Surface) surface.Identity { return s.Identity })
}

// AsPublished is the function [AsPublished] for each population.
func (d Data) AsPublished() Data { return many.Each(d.set(), AsPublished).Values() }

// Until cuts every population at a year.
//
// Deprecated: use [many.Each] with [surface.Surface.Until].
func (d Data) Until(year int) Data {
	return many.Each(d.set(), func(s *surface.Surface) *surface.Surface { return s.Until(year) }).Values()
}

// In keeps one country.
//
// Deprecated: use [many.Set.Where].
func (d Data) In(country string) Data { return d.set().Where("country", country).Values() }

// Fit fits every population with the same options.
//
// Deprecated: use [many.MapWith] with [cohort.Fit].
func (d Data) Fit(opts cohort.Options) (Fits, error) { return d.fit(always(opts)) }

// options choose the settings of each population's fit.
type options func(surface.Identity) cohort.Options

func always(opts cohort.Options) options {
	return func(surface.Identity) cohort.Options { return opts }
}

// with is o after a change.
func (o options) with(change func(*cohort.Options, surface.Identity)) options {
	return func(id surface.Identity) cohort.Options {
		opts := o(id)
		change(&opts, id)
		return opts
	}
}

func (d Data) fit(o options) (Fits, error) {
	if len(d) == 0 {
		return nil, errors.New("mccarthy: there is no population to fit; name a country")
	}
	fits, err := many.Map(d.set(), func(s *surface.Surface) (*cohort.Model, error) {
		opts := o(s.Identity)
		return cohort.Fit(s, &opts)
	})
	return fits.Values(), err
}

// FitPooled fits every population under the paper's prior C, pooled by sex over the populations of pool.
func (d Data) FitPooled(pool Data, opts cohort.Options) (Fits, error) {
	return d.fitPooled(pool, always(opts))
}

func (d Data) fitPooled(pool Data, o options) (Fits, error) {
	o = o.with(priorB)
	priors := map[surface.Sex]*cohort.Prior{}
	for _, sex := range surface.Sexes() {
		opts := o(surface.Identity{Sex: sex})
		prior, err := cohort.PooledPrior(pool.set().Where("sex", sex).Values(), &opts)
		if err != nil {
			return nil, err
		}
		priors[sex] = prior
	}
	return d.fit(o.with(func(opts *cohort.Options, id surface.Identity) { opts.Prior = priors[id.Sex] }))
}

func priorB(opts *cohort.Options, _ surface.Identity) { opts.PriorFrom = cohort.PriorBFrom }

// Fits are the models of several populations, as this package's figures and tables take them.
// The Values of a [many.Set] of models will do.
type Fits []*cohort.Model

func (fs Fits) set() many.Set[*cohort.Model] {
	return keyed.Of(fs, func(m *cohort.Model) surface.Identity { return m.Identity })
}

// In keeps one country.
//
// Deprecated: use [many.Set.Where].
func (fs Fits) In(country string) Fits { return fs.set().Where("country", country).Values() }

// Of keeps one sex.
//
// Deprecated: use [many.Set.Where].
func (fs Fits) Of(sex surface.Sex) Fits { return fs.set().Where("sex", sex).Values() }

// WithTail gives every model another plateau and tail.
//
// Deprecated: use [many.Map] with [cohort.Model.WithTail].
func (fs Fits) WithTail(plateau float64, tail cohort.Tail) (Fits, error) {
	changed, err := many.Map(fs.set(), func(m *cohort.Model) (*cohort.Model, error) { return m.WithTail(plateau, tail) })
	return changed.Values(), err
}

// Frame stacks the modal estimates, with the columns of [cohort.Model.Frame].
func (fs Fits) Frame() frame.Frame { return fs.set().Frame() }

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

// set is keyed by variant, country and sex.
func (vs Variants) set() many.Set[*cohort.Model] {
	keys := frame.NewBuilder("variant", "country", "sex")
	var models Fits
	for _, v := range vs {
		for _, m := range v.Fits {
			keys.Add(v.Name, m.Country, m.Sex)
		}
		models = append(models, v.Fits...)
	}
	return keyed.New(keys.Frame(), models)
}
