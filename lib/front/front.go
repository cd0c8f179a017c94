// Package front follows the percentiles of old-age deaths through time, after Zuo, Jiang, Guo,
// Feldman and Tuljapurkar (2018), "Advancing front of old-age human survival".
//
// Aq is the age by which q per cent of those alive at a base age have died, in a life table. If all
// the percentiles advance at one speed, deaths move to higher ages as a front of constant shape.
package front

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

var errNoTables = errors.New("front: there are no life tables; check the years asked for")

// Options change [New].
type Options struct {
	Percentiles []float64 // those that the front's frames list; nil means 25, 50, 75 and 90
}

// A Front is one population's deaths past a base age, year by year or cohort by cohort.
type Front struct {
	surface.Identity
	Notes meta.Notes

	Base        int
	Percentiles []float64
	Tables      lifetable.Series

	curves []*curve
}

// New follows the deaths past a base age, 65 in the paper, through a series of life tables.
func New(tables lifetable.Series, base int, opts *Options) (*Front, error) {
	if len(tables) == 0 {
		return nil, errNoTables
	}
	f := &Front{Base: base, Percentiles: slices.Clone(cmp.Or(opts, &Options{}).Percentiles), Tables: tables}
	if len(f.Percentiles) == 0 {
		f.Percentiles = []float64{25, 50, 75, 90}
	}
	for _, q := range f.Percentiles {
		if err := checkPercentile(q); err != nil {
			return nil, err
		}
	}
	for _, t := range tables {
		c, err := newCurve(t, base)
		if err != nil {
			return nil, err
		}
		f.curves = append(f.curves, c)
	}
	f.Identity = tables[0].Identity
	f.Notes = tables.Notes().State("percentiles of deaths past exact age %d, by monotone spline", base)
	return f, nil
}

// track takes a number from the i-th table, for each i.
func (f *Front) track(name string, measure func(i int) float64) Track {
	t := Track{Identity: f.Identity, Notes: f.Notes, Name: name, Axis: f.Tables[0].Axis}
	t.Years, t.Values = make([]int, len(f.Tables)), make([]float64, len(f.Tables))
	for i, table := range f.Tables {
		t.Years[i], t.Values[i] = table.Year, measure(i)
	}
	return t
}

// Age is the course of any percentile Aq.
func (f *Front) Age(q float64) Track {
	return f.track(fmt.Sprintf("A%g", q), func(i int) float64 { return f.curves[i].percentile(q) })
}

// Distance is the course of Aq − Ap. A0 is the base age.
func (f *Front) Distance(p, q float64) Track {
	name := fmt.Sprintf("A%g − A%g", q, p)
	if p == 0 {
		name = fmt.Sprintf("A%g − %d", q, f.Base)
	}
	return f.track(name, func(i int) float64 { return f.curves[i].percentile(q) - f.curves[i].percentile(p) })
}

// Expectancy is the course of life expectancy at the base age.
func (f *Front) Expectancy() Track {
	return f.track(fmt.Sprintf("e%d", f.Base), func(i int) float64 { return f.Tables[i].Expectancy(f.Base) })
}

// Spread is the course of the standard deviation of age at death past the base age.
func (f *Front) Spread() Track {
	return f.track(fmt.Sprintf("s%d", f.Base), func(i int) float64 { return f.Tables[i].Deviation(float64(f.Base)) })
}

// MovingSpread is [Front.Spread] past the age y = base + v·(t − first year), which moves at v, the
// long-term speed of life expectancy.
func (f *Front) MovingSpread() Track {
	v := f.Expectancy().Speed().Value
	return f.track("sy", func(i int) float64 {
		return f.Tables[i].Deviation(float64(f.Base) + v*float64(f.Tables[i].Year-f.Tables[0].Year))
	})
}

// Frame has the columns country, sex, year (or cohort), percentile and age.
func (f *Front) Frame() frame.Frame {
	b := frame.NewBuilder(f.Tables[0].Axis.String(), "percentile", "age")
	for i, t := range f.Tables {
		for _, q := range f.Percentiles {
			b.Add(t.Year, q, f.curves[i].percentile(q))
		}
	}
	return f.Tag(b.Frame()).Noted(f.Notes).Labelled("age", "Age (years)")
}

// Distances has the distance from the base age to the first percentile, and from each to the next, in
// the columns country, sex, measure (such as "A50 − A25"), year (or cohort) and distance.
func (f *Front) Distances() frame.Frame {
	steps, below := make([]frame.Frame, len(f.Percentiles)), 0.0
	for i, q := range slices.Sorted(slices.Values(f.Percentiles)) {
		steps[i], below = f.Distance(below, q).Frame(), q
	}
	return frame.Bind(steps...).Rename("distance", "value").Labelled("distance", "Distance (years)")
}

// Speeds has a row for each percentile, with the columns country, sex, percentile, speed (long-term,
// in years a year), se (its standard error) and sd (the standard deviation of the annual speeds).
func (f *Front) Speeds() frame.Frame {
	b := frame.NewBuilder("percentile", "speed", "se", "sd")
	for _, q := range f.Percentiles {
		age := f.Age(q)
		speed := age.Speed()
		b.Add(q, speed.Value, speed.SE, age.Volatility())
	}
	return f.Tag(b.Frame()).Noted(f.Notes).Labelled("speed", "Speed (years a year)")
}
