// Package lifetable builds period and cohort life tables, full or abridged, from death rates,
// probabilities or counts.
//
// The conventions are those of the HMD Methods Protocol, version 6 (Wilmoth et al.): a radix of
// 100,000, deaths at mid-year except in infancy, old-age rates smoothed by Kannisto's law, and an
// open last group in which ex = 1/mx. A table may start at any age.
package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

const radix = 100_000

// A Table is one life table. Its columns have an entry for each age group; the last is open.
type Table struct {
	surface.Identity
	Notes meta.Notes
	Axis  surface.Axis
	Year  int // the calendar year, or the year of birth on the Cohort axis; 0 if it has none

	Age         []int     // the first age of each group
	Mx          []float64 // the death rate, per year
	Qx          []float64 // the probability of dying in the group
	Ax          []float64 // the mean years lived in the group by those who die in it
	Lx          []float64 // lx, the survivors to the group's first age
	Dx          []float64 // the deaths in the group
	PersonYears []float64 // Lx, the years lived in the group
	Tx          []float64 // the years lived from the group's first age on
	Ex          []float64 // the remaining life expectancy, in years
}

// Options change how a table is built.
type Options struct {
	// Closing completes the oldest ages. By default it is [Kannisto], unless the schedule closes
	// itself: then it is [Observed]. A schedule does so if its last group is open and has a positive
	// rate, no rate is missing, and it is not counts that run to 110+, where few people are left.
	Closing Closing
}

// New builds the life table of a schedule, with qx = n·mx / (1 + (n − ax)·mx) in a group n years wide.
//
// In a single year of age ax is 1/2, and in infancy that of Andreev and Kingkade (2015). Ages 1-4
// follow Coale and Demeny's West model, and other groups Greville's formula.
//
// The rates must pass [surface.Schedule.Vet]. A table that rests on few deaths, is cut short, or gives
// too long a life has a warning.
func New(s surface.Schedule, opts *Options) (t *Table, err error) {
	if s.Notes, err = s.Vet(); err != nil {
		return nil, err
	}
	if t, err = unvetted(s, opts); err == nil {
		t.warnIfImplausible(s)
	}
	return t, err
}

// A maker is [New], or [unvetted] for the many paths of a simulation.
type maker func(surface.Schedule, *Options) (*Table, error)

func unvetted(s surface.Schedule, opts *Options) (*Table, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(s.Rates(), func(m float64) bool { return m >= 0 }) {
		return nil, fmt.Errorf("lifetable: %v has %w", s, errNoData)
	}
	closing := defaultClosing(s)
	if opts != nil && opts.Closing != nil {
		closing = opts.Closing
	}
	closed, err := closing(s)
	if err != nil {
		return nil, err
	}
	if err := checkClosed(closed); err != nil {
		return nil, err
	}
	t := blank(s, closed.Age)
	t.Notes = s.Notes.With(closed.Notes)
	copy(t.Mx, closed.Rates())
	for i := range t.Age {
		t.Ax[i] = yearsLived(s.Sex, t.Age, t.Mx, i)
	}
	t.complete()
	return t, nil
}

// checkClosed verifies that a closing left a rate at every age. The last group is taken as open.
func checkClosed(s surface.Schedule) error {
	if err := s.Check(); err != nil {
		return err
	}
	mx := s.Rates()
	if i := slices.IndexFunc(mx, math.IsNaN); i >= 0 {
		return fmt.Errorf("lifetable: %v has no death rate at age %d; fill it in, group the ages, or start at a later age",
			s, s.Age[i])
	}
	if last := len(mx) - 1; mx[last] == 0 {
		return fmt.Errorf("lifetable: %v has no deaths at ages %d+, so nobody would die; pool the oldest ages with OpenAt",
			s, s.Age[last])
	}
	return nil
}

// blank is a table with s's identity and room for the ages.
func blank(s surface.Schedule, ages []int) *Table {
	t := &Table{Identity: s.Identity, Notes: s.Notes, Axis: s.Axis, Year: s.Year, Age: slices.Clone(ages)}
	n := len(ages)
	room := make([]float64, len(columnNames)*n)
	for j, column := range t.columns() {
		*column = room[j*n : (j+1)*n : (j+1)*n]
	}
	return t
}

var columnNames = [...]string{"mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"}

func (t *Table) columns() [len(columnNames)]*[]float64 {
	return [...]*[]float64{&t.Mx, &t.Qx, &t.Ax, &t.Lx, &t.Dx, &t.PersonYears, &t.Tx, &t.Ex}
}

// complete fills in the other columns from Mx and Ax. Ex is found backwards, so that it is
// defined even at ages that nobody reaches.
func (t *Table) complete() {
	last, alive := len(t.Age)-1, float64(radix)
	for i, m := range t.Mx {
		t.Qx[i] = 1
		if i < last {
			n := width(t.Age, i)
			t.Qx[i] = min(n*m/(1+(n-t.Ax[i])*m), 1)
		}
		t.Lx[i], t.Dx[i] = alive, alive*t.Qx[i]
		alive -= t.Dx[i]
	}
	for i := last; i >= 0; i-- {
		lived, later := t.Ax[i]*t.Qx[i], 0.0
		if i < last {
			lived += width(t.Age, i) * (1 - t.Qx[i])
			later = (1 - t.Qx[i]) * t.Ex[i+1]
		}
		t.Ex[i] = lived + later
		t.PersonYears[i], t.Tx[i] = t.Lx[i]*lived, t.Lx[i]*t.Ex[i]
	}
}

// width is the number of years in the i-th age group.
func width(ages []int, i int) float64 {
	if i == len(ages)-1 {
		return math.Inf(1)
	}
	return float64(ages[i+1] - ages[i])
}

// Schedule is the table's death rates, to fit a law to or to build another table from.
func (t *Table) Schedule() surface.Schedule {
	return surface.Schedule{Identity: t.Identity, Notes: t.Notes, Axis: t.Axis, Year: t.Year,
		Age: t.Age, LastWidth: math.Inf(1), Mx: t.Mx}
}

// Frame has the columns country, sex, year (or cohort), age, age_width, mx, qx, ax, lx, dx, Lx, Tx
// and ex.
func (t *Table) Frame() frame.Frame { return Series{t}.Frame() }

// Abridge merges t's ages into groups that start at the given ages, by default 0, 1, 5, 10 and so
// on. Survivors and life expectancy at those ages stay as they are.
func (t *Table) Abridge(ages ...int) (*Table, error) {
	if len(ages) == 0 {
		ages = slices.DeleteFunc(slices.Clone(t.Age), func(age int) bool { return age != 1 && age%5 != 0 && age != t.Age[0] })
	}
	short := blank(t.Schedule(), ages)
	for j, age := range ages {
		i := slices.Index(t.Age, age)
		if i < 0 || j > 0 && age <= ages[j-1] {
			return nil, fmt.Errorf("lifetable: cannot abridge at age %d; give rising ages at which the table's groups start", age)
		}
		short.Lx[j], short.Tx[j], short.Ex[j] = t.Lx[i], t.Tx[i], t.Ex[i]
		for ; i < len(t.Age) && (j == len(ages)-1 || t.Age[i] < ages[j+1]); i++ {
			short.Dx[j] += t.Dx[i]
			short.PersonYears[j] += t.PersonYears[i]
			short.Ax[j] += t.Dx[i] * (float64(t.Age[i]-age) + t.Ax[i])
		}
		short.Mx[j], short.Qx[j] = short.Dx[j]/short.PersonYears[j], short.Dx[j]/short.Lx[j]
		if short.Ax[j] /= short.Dx[j]; short.Dx[j] == 0 {
			short.Ax[j] = min(width(ages, j)/2, short.Ex[j])
		}
	}
	return short, nil
}
