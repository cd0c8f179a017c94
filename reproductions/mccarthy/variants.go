package mccarthy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/cohort"
	"github.com/lexis/lexis/lib/frame"
)

// Priors fits d under the paper's priors A, B and C. C is pooled over pool: in the paper, all nineteen countries.
func Priors(d, pool Data, opts cohort.Options) (Variants, error) {
	a, errA := d.Fit(opts)
	opts.PriorFrom = cohort.PriorBFrom
	b, errB := d.Fit(opts)
	c, errC := d.FitPooled(pool, opts)
	return Variants{{"prior A", a}, {"prior B", b}, {"prior C", c}}, cmp.Or(errA, errB, errC)
}

// Ranges fits d at ages up to 100 and up to 110, each with the plateau at 2/3 and at 1.
func Ranges(d Data, opts cohort.Options) (Variants, error) {
	var vs Variants
	opts.Plateau = Plateau
	for _, opts.LastAge = range []int{100, 110} {
		low, err := d.Fit(opts)
		if err != nil {
			return nil, err
		}
		high, err := low.WithTail(1, opts.Tail)
		if err != nil {
			return nil, err
		}
		vs = append(vs, Variant{fmt.Sprintf("ages to %d, plateau 2/3", opts.LastAge), low},
			Variant{fmt.Sprintf("ages to %d, plateau 1", opts.LastAge), high})
	}
	return vs, nil
}

// Reconstructions fits d with other answers to what the paper leaves open: a random walk for the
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
	var vs Variants
	for _, year := range years {
		if slices.ContainsFunc(whole, func(m *cohort.Model) bool { return !testable(m, year) }) {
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

// testable reports whether data cut at a year follow ten cohorts to 90, as a fit needs, and leave some to test on.
func testable(m *cohort.Model, year int) bool {
	return year >= m.FirstCohort+50+shortestSeries-1 && year < m.LastYear
}

// Sensitivity has a row for each variant and population: the median gain in life expectancy between
// the cohorts of 1900 and 1950, its median percentage due to postponement, and for those born in 1950 the
// GMA and the 95% interval of the last survivor's age.
func Sensitivity(vs Variants) frame.Frame {
	return vs.stack(func(fs Fits) frame.Frame {
		return fs.rows([]string{"gain", "postponed", "gma", "last_lower", "last_upper"},
			func(m *cohort.Model, add func(...any)) {
				s := m.SampleSince(earlier)
				gain, share := math.NaN(), math.NaN()
				if split, err := s.Split(earlier, later); err == nil {
					whole := split.Cumulative()
					gain, share = at(whole.Total, later), 100*at(whole.Share(), later)
				}
				young := m.SampleSince(later).Until(later)
				last := young.LastSurvivor().Estimate(later)
				add(gain, share, at(young.GMA(), later), last.Lower, last.Upper)
			})
	}).Sort("country", "sex").Showing(40)
}

// ModalGMAs draws the modal GMA of every population under each variant.
func ModalGMAs(vs Variants) *chart.Chart {
	modes := vs.stack(Fits.Frame).Between("cohort", 1880, math.Inf(1)).Select("variant", "country", "sex", "cohort", "gma")
	return chart.Lines(modes, "cohort", "gma").By("variant").DashBy("sex").Facet("country").FreeY()
}

// Shifts has, for each later variant, how far its modal compression and postponement in each decade
// lie from those of the first: variant, country, sex, part, cohort and shift, in years.
func Shifts(vs Variants) frame.Frame {
	if len(vs) < 2 {
		return frame.Failed(fmt.Errorf("mccarthy: shifts need two variants or more, not %d", len(vs)))
	}
	base := modalGains(vs[0].Fits).Rename("base", "gain")
	return vs[1:].stack(modalGains).Join(base, "country", "sex", "part", "cohort").
		Derive("shift", func(r frame.Row) float64 { return r.Float("gain") - r.Float("base") }).Drop("gain", "base").
		Labelled("shift", "Shift in the decade's gain (years)")
}

// ShiftChart draws [Shifts], a line for each population and part.
func ShiftChart(shifts frame.Frame) *chart.Chart {
	return chart.HLine(0).Add(chart.Lines(shifts, "cohort", "shift").By("part").DashBy("sex")).Facet("variant")
}

func modalGains(fs Fits) frame.Frame {
	return fs.rows([]string{"part", "cohort", "gain"}, func(m *cohort.Model, add func(...any)) {
		split, err := m.Mode().Decades()
		if err != nil {
			return // a series within one decade has no steps
		}
		for _, born := range split.Total.Years {
			add("compression", born, at(split.Compression, born))
			add("postponement", born, at(split.Postponement, born))
		}
	}).Labelled("gain", "Gain in life expectancy (years)")
}

// lastSurvivors summarises the last survivors of the cohorts from first to last under each variant.
func lastSurvivors(vs Variants, first, last int) frame.Frame {
	return vs.stack(func(fs Fits) frame.Frame {
		return stack(fs, func(m *cohort.Model) frame.Frame { return m.SampleSince(first).Until(last).LastSurvivor().Frame() })
	}).Between("cohort", float64(first), float64(last))
}
