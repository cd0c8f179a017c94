package fiveyear

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A JumpOff is the age pattern a(x) from which projected rates start.
type JumpOff int

// The patterns that the UN chooses among, country by country.
const (
	Latest   JumpOff = iota // the log rates of the last period
	Smoothed                // those, smoothed from age 1 by a spline with 14 degrees of freedom
	Mean                    // the mean log rates of all periods, as in Lee and Carter (1992)
)

// String describes the pattern.
func (j JumpOff) String() string {
	switch j {
	case Latest:
		return "latest rates"
	case Smoothed:
		return "latest rates, smoothed"
	case Mean:
		return "mean log rates"
	}
	return fmt.Sprintf("JumpOff(%d)", int(j))
}

// Options are the settings of [Fit].
type Options struct {
	JumpOff    JumpOff // Latest by default
	NoRotation bool    // keep the past pattern of decline however high e0 rises
}

// A Model gives the death rates of both sexes that go with any pair of life expectancies:
// ln m(x) = a(x) + B(x)·κ, where each sex has its own a and κ and they share B.
type Model struct {
	Country string
	Notes   meta.Notes
	Year    int // the end of the last period fitted, where a projection starts

	past        [][2]table // the periods fitted, the latest last
	a           [2]curve
	b, ultimate curve
}

// Fit estimates the model from abridged death rates (0, 1–4, 5–9, …, 95–99, and any older groups).
// It reads every fifth year from the first as the rates of the period that starts then, so give it
// estimates only: rates.Until(2019) for the UN's of 2019.
//
// Each period is extended as by [Extend]. The index is k(t) = Σₓ(ln m − a), and b(x) is the slope
// of ln m − a on k through the origin. A slope that is not positive becomes half the one before;
// then b is scaled to sum to 1 and averaged over the sexes. As e0 rises from 80 to 102, B turns
// from b to a pattern in which all ages below 70 improve alike (Li, Lee and Gerland 2013).
func Fit(female, male *surface.Surface, opts *Options) (*Model, error) {
	o := cmp.Or(opts, &Options{})
	if o.JumpOff < Latest || o.JumpOff > Mean {
		return nil, fmt.Errorf("fiveyear: %v is unknown; choose Latest, Smoothed or Mean", o.JumpOff)
	}
	past, err := history(female, male)
	if err != nil {
		return nil, err
	}
	m := &Model{Country: female.Country, Year: female.FirstYear() + step*len(past), past: past}
	m.Notes = female.Notes.With(male.Notes).State(kannistoConvention)
	for sex := range m.a {
		m.a[sex] = m.pattern(sex, o.JumpOff)
		b, ok := m.decline(sex)
		if !ok {
			return nil, fmt.Errorf("fiveyear: the %s rates are the same in every period, so they show no "+
				"pattern of decline; give periods that differ", surface.Sexes()[sex])
		}
		floats.AddScaled(m.b[:], 0.5, b[:])
	}
	if o.NoRotation {
		m.ultimate = m.b
		m.Notes = m.Notes.State("Lee-Carter rates, not rotated, are matched to life expectancy")
	} else {
		m.ultimate = ultimate(m.b)
		m.Notes = m.Notes.State("rotated Lee-Carter rates are matched to life expectancy")
	}
	return m, nil
}

// history is the extended life table of each sex in each period.
func history(female, male *surface.Surface) ([][2]table, error) {
	if err := cmp.Or(female.Check(surface.Periods), male.Check(surface.Periods)); err != nil {
		return nil, err
	}
	first, last := female.FirstYear(), female.LastYear()
	if female.Country != male.Country || male.FirstYear() != first || male.LastYear() != last {
		return nil, fmt.Errorf("fiveyear: %v covers %d–%d and %v covers %d–%d; give one country over the same years",
			female.Identity, first, last, male.Identity, male.FirstYear(), male.LastYear())
	}
	if last-first < step {
		return nil, fmt.Errorf("fiveyear: the years %d–%d are one five-year period; give at least two", first, last)
	}
	var past [][2]table
	for year := first; year <= last; year += step {
		logs, err := extend(female.Period(year), male.Period(year))
		if err != nil {
			return nil, err
		}
		tables := [2]table{{logs: logs[women]}, {logs: logs[men]}}
		tables[women].fill(women)
		tables[men].fill(men)
		past = append(past, tables)
	}
	return past, nil
}

// latest is the life table of the last period fitted.
func (m *Model) latest(sex int) *table { return &m.past[len(m.past)-1][sex] }

// pattern is a(x).
func (m *Model) pattern(sex int, from JumpOff) (a curve) {
	latest := m.latest(sex).logs
	switch from {
	case Mean:
		for t := range m.past {
			floats.AddScaled(a[:], 1/float64(len(m.past)), m.past[t][sex].logs[:])
		}
	case Smoothed:
		a = smooth(latest, rateGroups/2)
		a[0] = latest[0]
	default:
		a = latest
	}
	return a
}

// decline is b(x) for one sex, and whether the rates changed enough to show one.
func (m *Model) decline(sex int) (b curve, ok bool) {
	for t := range m.past {
		var change curve
		floats.SubTo(change[:], m.past[t][sex].logs[:], m.a[sex][:])
		floats.AddScaled(b[:], floats.Sum(change[:]), change[:])
	}
	if floats.Sum(b[:]) < 1e-12 { // the sum is Σk²
		return b, false
	}
	previous := b[slices.IndexFunc(b[:], func(v float64) bool { return v > 0 })]
	for i := range b {
		if b[i] <= 0 {
			b[i] = previous / 2
		}
		previous = b[i]
	}
	floats.Scale(1/floats.Sum(b[:]), b[:])
	return b, true
}

// ultimate is level at the mean of b over ages 15–64 as far as the group 65–69, and then has b's shape.
func ultimate(b curve) (u curve) {
	adult := frame.Mean(b[group(15):group(65)])
	for i := range u {
		u[i] = adult
		if i > group(65) {
			u[i] *= b[i] / b[group(65)]
		}
	}
	floats.Scale(1/floats.Sum(u[:]), u[:])
	return u
}

// Frame has the columns country, sex, age, ax (the log rate at jump-off), bx (the past pattern of
// decline) and ultimate_bx (the pattern that it rotates to).
func (m *Model) Frame() frame.Frame {
	if err := m.check(); err != nil {
		return frame.Failed(err)
	}
	b := frame.NewBuilder("sex", "age", "ax", "bx", "ultimate_bx")
	for sex, name := range surface.Sexes() {
		for i, age := range rateAges() {
			b.Add(string(name), age, m.a[sex][i], m.b[i], m.ultimate[i])
		}
	}
	return surface.Identity{Country: m.Country}.Tag(b.Frame()).Noted(m.Notes)
}

func (m *Model) check() error {
	if m == nil || m.past == nil {
		return errors.New("fiveyear: the model is empty; make one with Fit")
	}
	return nil
}

func (m *Model) identity(sex int) surface.Identity {
	return surface.Identity{Country: m.Country, Sex: surface.Sexes()[sex]}
}
