package lifetimes

import (
	"fmt"
	"math"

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

// above prepares records for fitting. A threshold of 0 stands for the default of [Options].
func above(records Records, threshold float64) (sample, error) {
	if err := records.Check(); err != nil {
		return sample{}, err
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
	if pinned > 0 {
		s.notes = s.notes.State("%d records whose window is a single age carry no information and are left out", pinned)
	}
	return s, nil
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
