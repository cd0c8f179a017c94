package oldest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lexis/lexis/lib/frame"
)

// A Calendar turns dates into times and ages. The two differ by a few days at most.
type Calendar int

const (
	// Days counts days, in years of 365.2425.
	Days Calendar = iota
	// Birthdays is the convention of Kiss et al.: time is year + (month − 1)/12 + (day − 1)/360, and age
	// is completed years + days since the last birthday/365.
	Birthdays
)

func days(from, to time.Time) float64 { return float64(to.Unix()-from.Unix()) / 86400 }

func (c Calendar) time(date time.Time) float64 {
	if c == Birthdays {
		return float64(date.Year()) + float64(date.Month()-1)/12 + float64(date.Day()-1)/360
	}
	return 2000 + days(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC), date)/365.2425
}

func (c Calendar) age(born, date time.Time) float64 {
	if c != Birthdays {
		return days(born, date) / 365.2425
	}
	years := date.Year() - born.Year()
	if born.AddDate(years, 0, 0).After(date) {
		years--
	}
	return float64(years) + days(born.AddDate(years, 0, 0), date)/365
}

// FromFrame reads titleholders in order of succession from the columns birth and death, which hold dates
// like 1875-02-21, and name if there is one. Each reign starts at the death in the row before. The last
// death may be empty: that person is then censored on taking the title, until [Succession.AliveOn] says
// more. Dates are converted by the calendar [Days].
func FromFrame(t frame.Table) (Succession, error) {
	f := frame.From(t)
	births, err1 := f.Strings("birth")
	deaths, err2 := f.Strings("death")
	if err := cmp.Or(err1, err2); err != nil {
		return Succession{err: err}, err
	}
	s := Succession{Notes: f.Notes, Reigns: make([]Reign, len(births))}
	names, _ := f.Strings("name") // nil without that column
	for i := range s.Reigns {
		r := &s.Reigns[i]
		if names != nil {
			r.Name = names[i]
		}
		if i > 0 {
			r.start = s.Reigns[i-1].end
		}
		r.born, err1 = parseDate(births[i])
		if r.Living = slices.Contains([]string{"", "NA"}, strings.TrimSpace(deaths[i])); r.Living {
			r.end = cmp.Or(r.start, r.born)
		} else {
			r.end, err2 = parseDate(deaths[i])
		}
		if err := cmp.Or(err1, err2); err != nil {
			s.err = rowError(i, r.Name, "cannot be read: "+err.Error())
			return s, s.err
		}
	}
	s.err = cmp.Or(s.convert(), s.Check())
	return s, s.err
}

func parseDate(text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, strings.TrimSpace(text))
	if err != nil {
		return date, fmt.Errorf("%q is not a date written like 1997-08-04", text)
	}
	return date, nil
}

// convert sets the times and ages from the dates.
func (s *Succession) convert() error {
	for i := range s.Reigns {
		r := &s.Reigns[i]
		r.Start, r.StartAge = math.NaN(), math.NaN()
		if !r.start.IsZero() {
			r.Start, r.StartAge = s.calendar.time(r.start), s.calendar.age(r.born, r.start)
		}
		r.End, r.EndAge = s.calendar.time(r.end), s.calendar.age(r.born, r.end)
		if r.EndAge > 150 || r.StartAge < 0 {
			return rowError(i, r.Name, fmt.Sprintf("would reign from age %.0f to %.0f; check the years of birth and death",
				r.StartAge, r.EndAge))
		}
	}
	return nil
}

// redate applies an edit of the dates, given those that the user typed.
func (s Succession) redate(edit func(s *Succession, dates []time.Time) error, typed ...string) Succession {
	return s.change(func(s *Succession) error {
		if slices.ContainsFunc(s.Reigns, func(r Reign) bool { return r.born.IsZero() }) {
			return errors.New("oldest: this succession has times and ages but no dates; edit its Reigns, or use FromFrame")
		}
		dates := make([]time.Time, len(typed))
		for i, text := range typed {
			var err error
			if dates[i], err = parseDate(text); err != nil {
				return fmt.Errorf("oldest: %w", err)
			}
		}
		if err := edit(s, dates); err != nil {
			return err
		}
		return s.convert()
	})
}

// In converts the dates of s by another calendar.
func (s Succession) In(c Calendar) Succession {
	return s.redate(func(s *Succession, _ []time.Time) error {
		s.calendar = c
		return nil
	})
}

// Until is what was known at the end of a date such as "1988-01-11": whoever held the title then is living.
func (s Succession) Until(date string) Succession {
	return s.redate(func(s *Succession, dates []time.Time) error {
		if dates[0].Before(s.Reigns[0].end) {
			return fmt.Errorf("oldest: %s is before the first death, on %s; choose a later date",
				date, s.Reigns[0].end.Format(time.DateOnly))
		}
		s.Reigns = slices.DeleteFunc(s.Reigns, func(r Reign) bool { return r.start.After(dates[0]) })
		if last := s.last(); last.end.After(dates[0]) {
			last.end, last.Living = dates[0], true
		}
		return nil
	}, date)
}

// AliveOn records that the living titleholder was still alive on a date.
func (s Succession) AliveOn(date string) Succession {
	return s.redate(func(s *Succession, dates []time.Time) error { return s.prolong(dates[0]) }, date)
}

// Succeed records the living titleholder's death, and the name and birth of the successor.
func (s Succession) Succeed(death, name, birth string) Succession {
	return s.redate(func(s *Succession, dates []time.Time) error {
		if err := s.prolong(dates[0]); err != nil {
			return err
		}
		s.last().Living = false
		s.Reigns = append(s.Reigns, Reign{Name: name, Living: true, born: dates[1], start: dates[0], end: dates[0]})
		s.Notes = s.Notes.State("%s added to the titleholders", name)
		return nil
	}, death, birth)
}

func (s *Succession) prolong(date time.Time) error {
	last := s.last()
	switch known := last.end.Format(time.DateOnly); {
	case !last.Living:
		return rowError(len(s.Reigns)-1, last.Name, "died on "+known+"; leave the last death empty to add to the list")
	case date.Before(last.end):
		return rowError(len(s.Reigns)-1, last.Name, "was alive on "+known+"; give a later date, or cut the list with Until")
	}
	last.end = date
	return nil
}
