package surface

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Schedule is mortality by age in one year or one cohort: what a life table is built from and a
// law is fitted to. Give Mx, or Deaths and Exposure, or all three.
type Schedule struct {
	Identity
	Notes meta.Notes
	Axis  Axis
	Year  int // the calendar year, or the year of birth on the Cohort axis; 0 if it has none

	Age       []int   // the first age of each group, rising
	LastWidth float64 // years in the last age group: +Inf if it is open, 0 meaning 1
	Mx        []float64
	Deaths    []float64
	Exposure  []float64

	OtherSexDeaths []float64 // optional; see [Surface.WithOtherSex]

	err error
}

// String is, for instance, "JPN female, year 2000".
func (s Schedule) String() string {
	if s.Year == 0 {
		return s.Identity.String()
	}
	return fmt.Sprintf("%v, %v %d", s.Identity, s.Axis, s.Year)
}

// Open reports whether the last age group has no upper bound.
func (s Schedule) Open() bool { return math.IsInf(s.LastWidth, 1) }

// Width is the number of years in the i-th age group, +Inf if it is open.
func (s Schedule) Width(i int) float64 { return width(s.Age, s.LastWidth, i) }

// Rates is Mx, or else Deaths/Exposure.
func (s Schedule) Rates() []float64 {
	if s.Mx == nil && len(s.Deaths) == len(s.Exposure) {
		return ratio(s.Deaths, s.Exposure)
	}
	return s.Mx
}

// Check returns the error of an earlier selection, or says what is wrong with s or which need it
// does not meet.
func (s Schedule) Check(needs ...Need) error {
	if s.err != nil {
		return s.err
	}
	g := s.grid()
	if s.Deaths != nil || s.Exposure != nil {
		if err := g.check("deaths", s.Deaths); err != nil {
			return err
		}
		if err := g.check("exposure", s.Exposure); err != nil {
			return err
		}
	}
	rates := s.Rates()
	if err := g.check("mx", rates); err != nil {
		return err
	}
	return (&Surface{Identity: s.Identity, grid: g, deaths: s.Deaths, rates: rates}).Check(needs...)
}

func (s Schedule) grid() Grid {
	return Grid{Axis: s.Axis, FirstYear: s.Year, LastYear: s.Year, Ages: s.Age, LastWidth: s.LastWidth}
}

// surface is s as a surface of one year.
func (s Schedule) surface() *Surface {
	return &Surface{Identity: s.Identity, Notes: s.Notes, grid: s.grid(), deaths: s.Deaths, exposure: s.Exposure, rates: s.Rates()}
}

// Ages keeps the age groups that start from first to last, both included.
func (s Schedule) Ages(first, last int) Schedule {
	if s.err = s.Check(); s.err != nil {
		return s
	}
	from, to, err := ageRange(s.Identity, s.Age, first, last)
	if err != nil {
		return Schedule{err: err}
	}
	for _, values := range []*[]float64{&s.Mx, &s.Deaths, &s.Exposure, &s.OtherSexDeaths} {
		if len(*values) == len(s.Age) {
			*values = (*values)[from:to:to]
		}
	}
	s.Age, s.LastWidth = s.Age[from:to:to], s.Width(to-1)
	return s
}

// Frame has the columns of [Surface.Frame].
func (s Schedule) Frame() frame.Frame {
	if err := s.Check(); err != nil {
		return frame.Failed(err)
	}
	f := s.surface().Frame()
	if s.Year == 0 {
		return f.Drop(s.Axis.String())
	}
	return f
}
