package lifetimes

import (
	"math"
	"time"
)

// Until is the list of deaths as it could have stood at the end of a year: later deaths are left out, and
// every window closes then. Unlike [Records.DiedBetween] it keeps the years in which each list began.
func (r Records) Until(last int) Records {
	closes := time.Date(last, time.December, 31, 0, 0, 0, 0, time.UTC)
	r = r.Keep(func(p Record) bool { return !p.Alive() && !p.Death.After(closes) })
	for i, p := range r.People {
		limit := p.AgeOn(closes)
		if math.IsNaN(limit) {
			return r.failed("%s has no date of birth or death to place it before %d; add one, or leave it out", place(i, p), last+1)
		}
		windows := p.Windows
		if len(windows) == 0 {
			windows = []Window{{0, limit}}
		}
		r.People[i].Windows = nil
		for _, w := range windows {
			if w.From <= limit {
				r.People[i].Windows = append(r.People[i].Windows, Window{w.From, min(w.To, limit)})
			}
		}
	}
	r.Notes = r.Notes.State("deaths to the end of %d", last)
	return r
}
