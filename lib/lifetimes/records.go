package lifetimes

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lexis/lexis/lib/meta"
)

// Records are a list of people. Methods return new lists, and carry an error to the next step that
// returns one.
type Records struct {
	People []Record
	Notes  meta.Notes

	err error
}

// FromAges makes records of exact ages at death, without truncation.
func FromAges(ages ...float64) Records {
	people := make([]Record, len(ages))
	for i, age := range ages {
		people[i].Age = age
	}
	return Records{People: people}
}

// Bind puts lists together.
func Bind(lists ...Records) Records {
	var all Records
	for _, r := range lists {
		all.People = append(all.People, r.People...)
		all.Notes = all.Notes.With(r.Notes)
		all.err = errors.Join(all.err, r.err)
	}
	return all
}

// Check returns the error of an earlier selection, or names the first record that makes no sense.
func (r Records) Check() error {
	if r.err != nil {
		return r.err
	}
	if len(r.People) == 0 {
		return errors.New("lifetimes: there are no records; widen the selection")
	}
	for i, p := range r.People {
		if err := p.check(); err != nil {
			return fmt.Errorf("lifetimes: %s: %w", place(i, p), err)
		}
	}
	return nil
}

func place(i int, p Record) string {
	if p.ID == "" {
		return fmt.Sprintf("record %d", i+1)
	}
	return fmt.Sprintf("record %d (%s)", i+1, p.ID)
}

func (r Records) failed(format string, args ...any) Records {
	if r.err != nil {
		return r
	}
	return Records{Notes: r.Notes, err: fmt.Errorf("lifetimes: "+format, args...)}
}

// Len is the number of people.
func (r Records) Len() int { return len(r.People) }

// Oldest is the highest age that anyone reached, NaN if there is nobody.
func (r Records) Oldest() float64 {
	if r.Len() == 0 {
		return math.NaN()
	}
	oldest := r.People[0].Age
	for i := range r.People {
		oldest = max(oldest, r.People[i].Age)
	}
	return oldest
}

// Keep keeps the people who pass a test.
func (r Records) Keep(test func(Record) bool) Records {
	var places []int // found first, so that the large records are copied only once
	for i, p := range r.People {
		if test(p) {
			places = append(places, i)
		}
	}
	kept := make([]Record, len(places))
	for k, i := range places {
		kept[k] = r.People[i]
	}
	r.People = kept
	return r
}

// Above keeps those who reached an age.
func (r Records) Above(age float64) Records {
	return r.Keep(func(p Record) bool { return p.Age >= age })
}

// Where keeps the people whose entry in a column (id, country, sex, cohort or a trait) is one of
// the values. Keeping nobody is an error.
func (r Records) Where(column string, values ...string) Records {
	levels, err := r.Levels(column)
	if err != nil {
		return Records{Notes: r.Notes, err: err}
	}
	kept := r.Keep(func(p Record) bool {
		value, _ := p.trait(column)
		return slices.Contains(values, value)
	})
	if kept.Len() == 0 {
		return r.failed("nobody's %s is %s; the records have %s", column, strings.Join(values, " or "),
			strings.Join(levels[:min(len(levels), 20)], ", "))
	}
	return kept
}

// Levels lists the distinct entries of a column, sorted.
func (r Records) Levels(column string) ([]string, error) {
	if r.err != nil {
		return nil, r.err
	}
	seen := map[string]bool{}
	for i, p := range r.People {
		value, ok := p.trait(column)
		if !ok {
			return nil, fmt.Errorf("lifetimes: %s has no column %q; it has %s", place(i, p), column, strings.Join(
				append([]string{"id", "country", "sex", "cohort"}, slices.Sorted(maps.Keys(p.Traits))...), ", "))
		}
		seen[value] = true
	}
	return slices.Sorted(maps.Keys(seen)), nil
}

// WithTrait adds a column to select or group by, computed from each record.
func (r Records) WithTrait(column string, compute func(Record) string) Records {
	if _, taken := (Record{}).trait(column); taken {
		return r.failed("%q is a field of every record; give the trait another name", column)
	}
	r.People = slices.Clone(r.People)
	for i, p := range r.People {
		traits := map[string]string{}
		maps.Copy(traits, p.Traits)
		traits[column] = compute(p)
		r.People[i].Traits = traits
	}
	return r
}

// Untruncated forgets the windows, which shows how much they matter.
func (r Records) Untruncated() Records {
	r.People = slices.Clone(r.People)
	for i := range r.People {
		r.People[i].Windows = nil
	}
	r.Notes = r.Notes.State("truncation ignored")
	return r
}

// DiedBetween declares that the list holds those who died from 1 January of one year to 31 December
// of another, and gives each person the matching window of ages in place of any earlier ones.
// People who died outside those years, or not at all, are left out with a warning.
func (r Records) DiedBetween(first, last int) Records {
	if first > last {
		return r.failed("the years of death run from %d to %d; give the earlier first", first, last)
	}
	opens := time.Date(first, time.January, 1, 0, 0, 0, 0, time.UTC)
	closes := time.Date(last, time.December, 31, 0, 0, 0, 0, time.UTC)
	var kept []Record
	for i, p := range r.People {
		if p.Alive() {
			continue
		}
		p.Windows = []Window{{p.AgeOn(opens), p.AgeOn(closes)}}
		if math.IsNaN(p.Windows[0].From) {
			return r.failed("%s has no date of birth or death to place it in %d-%d; add one, or give the "+
				"truncation as ages in the columns ltrunc and rtrunc", place(i, p), first, last)
		}
		if p.Observable() {
			kept = append(kept, p)
		}
	}
	if out := r.Len() - len(kept); out > 0 {
		r.Notes = r.Notes.Warn("%d of %d records are left out: no death in %d-%d", out, r.Len(), first, last)
	}
	r.People, r.Notes = kept, r.Notes.State("truncated to deaths in %d-%d", first, last)
	return r
}

// String says in one line what r holds.
func (r Records) String() string {
	switch {
	case r.err != nil:
		return r.err.Error()
	case r.Len() == 0:
		return "no lifetimes"
	}
	youngest, truncated, censored := math.Inf(1), 0, 0
	for _, p := range r.People {
		youngest = min(youngest, p.Age)
		if len(p.Windows) > 0 {
			truncated++
		}
		if p.Censored() {
			censored++
		}
	}
	return fmt.Sprintf("%d lifetimes, ages %.0f to %.0f, %d truncated, %d censored",
		r.Len(), math.Floor(youngest), math.Floor(r.Oldest()), truncated, censored)
}
