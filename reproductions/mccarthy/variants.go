package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/many"
	"github.com/lexis/lexis/lib/surface"
)

// Priors fits d under the paper's priors A, B and C. C is pooled over pool: in the paper, all nineteen countries.
func Priors(d, pool Data, opts cohort.Options) (Variants, error) {
	a, err := d.Fit(opts)
	if err != nil {
		return nil, err
	}
	return otherPriors(a, d, pool, always(opts))
}

// otherPriors adds B and C to the fits under prior A. A series that starts late has the same fit under B.
func otherPriors(a Fits, d, pool Data, o options) (Variants, error) {
	b, errB := many.Combine(a.set(), d.set(), func(m *cohort.Model, s *surface.Surface) (*cohort.Model, error) {
		if m.FirstCohort >= cohort.PriorBFrom && o(s.Identity).PriorFrom == 0 {
			return m, nil
		}
		opts := o.with(priorB)(s.Identity)
		return cohort.Fit(s, &opts)
	})
	c, errC := d.fitPooled(pool, o)
	return Variants{{"prior A", a}, {"prior B", b.Values()}, {"prior C", c}}, cmp.Or(errB, errC)
}

// Ranges fits d at ages up to 100 and up to 110, each with the plateau at 2/3 and at 1.
func Ranges(d Data, opts cohort.Options) (Variants, error) {
	opts.Plateau, opts.LastAge = Plateau, 100
	base, err := d.Fit(opts)
	if err != nil {
		return nil, err
	}
	return otherRanges(base, d, always(opts), opts.Tail)
}

// otherRanges adds the other three to the base case.
func otherRanges(base Fits, d Data, o options, tail cohort.Tail) (Variants, error) {
	long, err := d.fit(o.with(func(opts *cohort.Options, _ surface.Identity) { opts.LastAge = 110 }))
	if err != nil {
		return nil, err
	}
	high, errHigh := base.WithTail(1, tail)
	longHigh, errLongHigh := long.WithTail(1, tail)
	return Variants{
		{"ages to 100, plateau 2/3", base}, {"ages to 100, plateau 1", high},
		{"ages to 110, plateau 2/3", long}, {"ages to 110, plateau 1", longHigh},
	}, cmp.Or(errHigh, errLongHigh)
}

// Reconstructions fits d under two simpler models than the paper's: a random walk for the
// prior, and no age effects.
func Reconstructions(d Data, opts cohort.Options) (Variants, error) {
	walk, bare := opts, opts
	walk.RandomWalk, bare.NoAgeEffects = true, true
	a, errA := d.Fit(walk)
	b, errB := d.Fit(bare)
	return Variants{{"random walk", a}, {"no age effects", b}}, cmp.Or(errA, errB)
}

// Cutoffs fits d with the data cut at each of some years, and then whole. It passes over a year that
// leaves too short a series.
func Cutoffs(d Data, years []int, opts cohort.Options) (Variants, error) {
	whole, err := d.Fit(opts)
	if err != nil {
		return nil, err
	}
	return earlierCutoffs(whole, d, years, opts)
}

// earlierCutoffs adds the fits of data cut short to those of the whole.
func earlierCutoffs(whole Fits, d Data, years []int, opts cohort.Options) (Variants, error) {
	var vs Variants
	for _, year := range years {
		if slices.ContainsFunc(whole, func(m *cohort.Model) bool {
			return !testable(m.FirstCohort+cmp.Or(opts.FirstAge, 50), m.LastYear, year, opts)
		}) {
			continue
		}
		early, err := d.Until(year).Fit(opts)
		if err != nil {
			return nil, err
		}
		vs = append(vs, Variant{fmt.Sprintf("data to %d", year), early})
	}
	return append(vs, Variant{"all data", whole}), nil
}

// testable reports whether a series of years, cut at an origin, follows ten cohorts as far as a prior
// needs, and leaves some years to test on.
func testable(first, last, origin int, opts cohort.Options) bool {
	firstBorn := max(first-cmp.Or(opts.FirstAge, 50), opts.PriorFrom)
	return origin >= firstBorn+9+cmp.Or(opts.PriorAge, min(90, cmp.Or(opts.LastAge, 100))) && origin < last
}

// Sensitivity has a row for each variant and population: the median gain in life expectancy between
// the cohorts of 1900 and 1950, its median percentage due to postponement, and for those born in 1950 the
// GMA and the 95% interval of the last survivor's age.
func Sensitivity(vs Variants) frame.Frame {
	return many.Frame(vs.set(), func(m *cohort.Model) frame.Frame {
		g, young := gained(m.SampleSince(earlier), earlier, later), m.SampleSince(later).Until(later)
		last := young.LastSurvivor().Estimate(later)
		b := frame.NewBuilder("gain", "postponed", "gma", "last_lower", "last_upper")
		b.Add(g.total.Value, 100*g.share.Value, at(young.GMA(), later), last.Lower, last.Upper)
		return b.Frame()
	}).Sort("country", "sex").Showing(40)
}

// ModalGMAs draws the modal GMA of every population under each variant.
func ModalGMAs(vs Variants) *chart.Chart {
	modes := vs.set().Frame().Between("cohort", 1880, math.Inf(1)).Select("variant", "country", "sex", "cohort", "gma")
	return chart.Lines(modes, "cohort", "gma").By("variant").DashBy("sex").Facet("country")
}

// Shifts has, for each later variant, how far its modal compression and postponement in each decade
// lie from those of the first: variant, country, sex, part, cohort and shift, in years.
func Shifts(vs Variants) frame.Frame {
	if len(vs) < 2 {
		return frame.Failed(fmt.Errorf("mccarthy: shifts need two variants or more, not %d", len(vs)))
	}
	base := many.Frame(vs[0].Fits.set(), modalGains).Rename("base", "gain")
	return many.Frame(vs[1:].set(), modalGains).Join(base, "country", "sex", "part", "cohort").
		Derive("shift", func(r frame.Row) float64 { return r.Float("gain") - r.Float("base") }).Drop("gain", "base").
		Labelled("shift", "Shift in the decade's gain (years)")
}

// ShiftChart draws [Shifts], a line for each population and part.
func ShiftChart(shifts frame.Frame) *chart.Chart {
	return chart.HLine(0).Add(chart.Lines(shifts, "cohort", "shift").By("part").DashBy("sex")).Facet("variant")
}

func modalGains(m *cohort.Model) frame.Frame {
	b := frame.NewBuilder("part", "cohort", "gain")
	if split, err := m.Mode().Decades(); err == nil { // a series within one decade has no steps
		for _, born := range split.Total.Years {
			b.Add("compression", born, at(split.Compression, born))
			b.Add("postponement", born, at(split.Postponement, born))
		}
	}
	return b.Frame()
}

// lastSurvivors summarises the last survivors of the cohorts from first to last under each variant.
func lastSurvivors(vs Variants, first, last int) frame.Frame {
	return many.Frame(vs.set(), func(m *cohort.Model) frame.Frame {
		return m.SampleSince(first).Until(last).LastSurvivor().Frame()
	}).Between("cohort", float64(first), float64(last))
}
