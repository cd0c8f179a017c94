package lifetimes

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/lexis/lexis/lib/surface"
)

// DaysPerYear converts days to years.
const DaysPerYear = 365.25

// A Window is a range of ages, both ends included. To may be +Inf.
type Window struct{ From, To float64 }

// A Record is one person's length of life.
type Record struct {
	ID      string
	Country string
	Sex     surface.Sex
	Cohort  int               // the year of birth; 0 if unknown
	Traits  map[string]string // further columns to select or group by

	// Age is the age at death or, if the record is censored, the last age known to have been reached.
	Age float64
	// Upper is 0 if Age is exact. Otherwise death came after Age and by Upper, which is +Inf for
	// someone still alive or lost from view.
	Upper float64
	// Windows are the ages of death at which the person would have been listed: rising and not
	// overlapping. None means any age.
	Windows []Window

	Birth, Death time.Time // zero if unknown
	YearOnly     bool      // whether the source gives only the year of death, so that Death is a guess within it
}

// Censored reports whether the age at death is known only to exceed Age.
func (p Record) Censored() bool { return p.Upper != 0 && p.Upper != p.Age }

// Alive reports whether the person was alive when last seen.
func (p Record) Alive() bool { return math.IsInf(p.Upper, 1) }

// AgeOn is the age that the person had, or would have had, on a date. It counts from the death
// where that is dated and exact, and otherwise from the birth. It is NaN without either.
func (p Record) AgeOn(date time.Time) float64 {
	switch {
	case !p.Death.IsZero() && !p.Censored():
		return p.Age + yearsBetween(p.Death, date)
	case !p.Birth.IsZero():
		return yearsBetween(p.Birth, date)
	}
	return math.NaN()
}

func yearsBetween(from, to time.Time) float64 {
	return float64(to.Unix()-from.Unix()) / (24 * 60 * 60 * DaysPerYear)
}

// slack forgives rounding where an age meets a bound: it is about 30 seconds.
const slack = 1e-6

// Observable reports whether the person's death is compatible with the person's windows.
func (p Record) Observable() bool {
	return len(p.Windows) == 0 || slices.ContainsFunc(p.Windows, func(w Window) bool {
		if p.Censored() {
			return max(p.Age, w.From) < min(p.Upper, w.To)
		}
		return w.From-slack <= p.Age && p.Age <= w.To+slack
	})
}

func (p Record) check() error {
	if !(p.Age >= 0) || math.IsInf(p.Age, 1) {
		return fmt.Errorf("the age is %v; give a number of years, or leave the record out", p.Age)
	}
	if p.Upper != 0 && !(p.Upper >= p.Age) {
		return fmt.Errorf("death is placed between the ages %g and %g; the second must be the greater", p.Age, p.Upper)
	}
	for i, w := range p.Windows {
		if !(w.From <= w.To) || i > 0 && w.From < p.Windows[i-1].To {
			return fmt.Errorf("the windows of age %v must each run upwards and follow one another", p.Windows)
		}
	}
	if !p.Observable() {
		return fmt.Errorf("the age %g is outside the truncation bounds %v; check that all are in years, "+
			"or leave the record out", p.Age, p.Windows)
	}
	return nil
}

// trait is the person's entry in a column.
func (p Record) trait(column string) (string, bool) {
	switch column {
	case "id":
		return p.ID, true
	case "country":
		return p.Country, true
	case "sex":
		return string(p.Sex), true
	case "cohort":
		return strconv.Itoa(p.Cohort), true
	}
	value, ok := p.Traits[column]
	return value, ok
}
