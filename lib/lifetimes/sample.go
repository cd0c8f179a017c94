package lifetimes

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// An excess is one person's life beyond a threshold, in years from it.
type excess struct {
	age     float64
	death   []Window // where a censored death may lie; nil if age is exact
	windows []Window // never empty
}

// A sample is the part of a list that lies above a threshold.
type sample struct {
	threshold float64
	people    []excess
	notes     meta.Notes
}

// greatestAge is more than any age in years, even from a heavy tail, and less than 100 years in months.
const greatestAge = 1000

// above prepares records for fitting. A threshold of 0 stands for the default of [Options].
func above(records Records, threshold float64) (sample, error) {
	if err := records.Check(); err != nil {
		return sample{}, err
	}
	if oldest := records.Oldest(); oldest > greatestAge {
		return sample{}, fmt.Errorf("lifetimes: the oldest age is %g, which cannot be in years; divide days by "+
			"lifetimes.DaysPerYear, and months by 12", oldest)
	}
	if !(threshold >= 0) {
		return sample{}, fmt.Errorf("lifetimes: the threshold is %v; give an age in years", threshold)
	}
	if threshold == 0 {
		threshold = math.Inf(1)
		for i := range records.People {
			threshold = min(threshold, math.Floor(records.People[i].Age+2/DaysPerYear))
		}
		if short := records.Len() - records.Above(threshold).Len(); short > 0 {
			records.Notes = records.Notes.State("%d ages that fall a day or two short of %g are left out", short, threshold)
		}
	}
	return newSample(records, threshold)
}

// newSample is [above] for checked records and a threshold that is taken as it is, even if 0.
func newSample(records Records, threshold float64) (sample, error) {
	s := sample{threshold: threshold, notes: records.Notes, people: make([]excess, 0, records.Len())}
	straddling, pinned := 0, 0
	for _, p := range records.People {
		if p.Age < s.threshold {
			if p.Upper > s.threshold && !p.Alive() {
				straddling++
			}
		} else if e, ok := p.beyond(s.threshold); ok {
			s.people = append(s.people, e)
		} else {
			pinned++
		}
	}
	if len(s.people) == 0 {
		return sample{}, fmt.Errorf("lifetimes: no record tells of life beyond age %g, the oldest being %.2f; "+
			"lower the threshold", s.threshold, records.Oldest())
	}
	if straddling > 0 {
		s.notes = s.notes.Warn("%d deaths that may lie on either side of age %g are left out", straddling, s.threshold)
	}
	if gap, ok := s.unobserved(); ok {
		s.notes = s.notes.Warn("nobody dies from the threshold, %g, to age %.1f, yet those years count as observed; "+
			"if the list starts there, raise the threshold or give windows", s.threshold, s.threshold+gap)
	}
	if pinned > 0 {
		s.notes = s.notes.State("%d records whose window is a single age carry no information and are left out", pinned)
	}
	return s, nil
}

// unobserved gives the years from the threshold to the first death, and whether they look like ages that the
// list does not cover: at least one year, and thrice the time in which half of the deaths then follow. Only
// those observable from the threshold count, and at least ten are needed.
func (s sample) unobserved() (gap float64, suspect bool) {
	var ages []float64
	for _, e := range s.people {
		if e.windows[0].From > 0 {
			continue
		}
		if e.age < 1 {
			return 0, false
		}
		ages = append(ages, e.age)
	}
	if len(ages) < 10 {
		return 0, false
	}
	gap = slices.Min(ages)
	return gap, gap > 3*(frame.Median(ages)-gap)
}

var anyAge = []Window{{0, math.Inf(1)}}

// beyond measures p from a threshold. It fails if no window of any width is left.
func (p Record) beyond(threshold float64) (excess, bool) {
	e := excess{age: p.Age - threshold, windows: anyAge}
	if len(p.Windows) > 0 {
		e.windows = make([]Window, 0, len(p.Windows))
	}
	for _, w := range p.Windows {
		w = Window{max(w.From-threshold, 0), w.To - threshold}
		if !p.Censored() && w.From-slack <= e.age && e.age <= w.To+slack {
			w = Window{min(w.From, e.age), max(w.To, e.age)}
		}
		switch last := len(e.windows) - 1; {
		case last >= 0 && w.From <= e.windows[last].To:
			e.windows[last].To = w.To
		case w.To-w.From > slack:
			e.windows = append(e.windows, w)
		}
	}
	if !p.Censored() {
		return e, len(within(e.windows, Window{e.age - slack, e.age + slack})) > 0
	}
	e.death = within(e.windows, Window{e.age, p.Upper - threshold})
	return e, len(e.death) > 0
}

// within is the part of some windows that lies inside another.
func within(windows []Window, bounds Window) []Window {
	var inside []Window
	for _, w := range windows {
		if w = (Window{max(w.From, bounds.From), min(w.To, bounds.To)}); w.From < w.To {
			inside = append(inside, w)
		}
	}
	return inside
}

// with is s with other people.
func (s sample) with(people []excess) sample {
	s.people = people
	return s
}

func (s sample) censored() int {
	n := 0
	for _, e := range s.people {
		if e.death != nil {
			n++
		}
	}
	return n
}

// oldest is the greatest excess that someone is known to have reached.
func (s sample) oldest() float64 {
	oldest := 0.0
	for _, e := range s.people {
		if oldest = max(oldest, e.age); e.death != nil {
			oldest = max(oldest, e.death[0].From)
		}
	}
	return oldest
}
