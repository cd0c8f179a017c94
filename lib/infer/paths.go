package infer

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Paths are equally likely courses of one quantity over the years: a simulated forecast, posterior
// draws or bootstrap replicates.
type Paths struct {
	surface.Identity
	Notes meta.Notes
	Label string // the quantity and its unit, for an axis

	Axis   surface.Axis
	Years  []int       // calendar years, or years of birth on the Cohort axis
	Values [][]float64 // Values[j][i] is the i-th path in Years[j]
}

// NewPaths makes room for n paths over the years.
func NewPaths(label string, years []int, n int) *Paths {
	p := &Paths{Label: label, Years: years, Values: make([][]float64, len(years))}
	for j := range p.Values {
		p.Values[j] = make([]float64, n)
	}
	return p
}

// At is every path's value in a year, or nil if p lacks that year.
func (p *Paths) At(year int) []float64 {
	if j := slices.Index(p.Years, year); j >= 0 {
		return p.Values[j]
	}
	return nil
}

// Estimate is the median in a year with its 95% interval, all NaN if p lacks that year.
func (p *Paths) Estimate(year int) Estimate { return FromDraws(p.At(year), 0) }

// Frame has the columns country, sex, year (or cohort), mean, median, lower95, lower80, upper80
// and upper95, which a fan chart draws.
func (p *Paths) Frame() frame.Frame {
	if err := p.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder(p.Axis.String(), "mean", "median", "lower95", "lower80", "upper80", "upper95")
	for j, year := range p.Years {
		q := Quantiles(p.Values[j], 0.5, 0.025, 0.1, 0.9, 0.975)
		b.Add(year, frame.Mean(p.Values[j]), q[0], q[1], q[2], q[3], q[4])
	}
	label := cmp.Or(p.Label, "Value")
	return p.Tag(b.Frame()).Noted(p.Notes).Labelled("median", label).Labelled("mean", label)
}

// Draws has a row for each path and year: country, sex, path (from 1), year (or cohort) and value.
func (p *Paths) Draws() frame.Frame {
	if err := p.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("path", p.Axis.String(), "value")
	for i := range p.Values[0] {
		for j, year := range p.Years {
			b.Add(i+1, year, p.Values[j][i])
		}
	}
	return p.Tag(b.Frame()).Noted(p.Notes).Labelled("value", cmp.Or(p.Label, "Value"))
}

func (p *Paths) check() error {
	if p == nil || len(p.Years) == 0 || len(p.Values) != len(p.Years) ||
		slices.ContainsFunc(p.Values, func(v []float64) bool { return len(v) != len(p.Values[0]) }) {
		return errors.New("infer: paths need at least one year, and as many values in each year as in the first")
	}
	return nil
}
