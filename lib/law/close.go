package law

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Close returns the rates of s, carried on in single years to at least 110+. The law supplies those above
// the ages that were fitted, those of an open group, and any that are missing among the fitted ages.
// Pass the method as the Closing of a life table.
func (m *Model) Close(s surface.Schedule) (surface.Schedule, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	kept := len(s.Age) - 1
	next := s.Age[kept]
	if !s.Open() {
		kept, next = kept+1, next+int(s.Width(kept))
	}
	closed := surface.Schedule{Identity: s.Identity, Axis: s.Axis, Year: s.Year, LastWidth: math.Inf(1),
		Age: slices.Concat(s.Age[:kept], surface.Span(next, max(next, 110)))}
	closed.Mx = make([]float64, len(closed.Age))
	copy(closed.Mx, s.Rates()[:kept])
	first, last := m.data.Age[0], m.data.Age[len(m.data.Age)-1]
	for i, age := range closed.Age {
		if i < kept && age <= last && (age < first || !math.IsNaN(closed.Mx[i])) {
			continue
		}
		if closed.Mx[i] = m.rate(m.Law, age, closed.Width(i)); !(closed.Mx[i] > 0) || math.IsInf(closed.Mx[i], 1) {
			return s, fmt.Errorf("law: the fitted %s has the rate %g at age %d; close with another law",
				m.Family.Name, closed.Mx[i], age)
		}
	}
	closed.Notes = s.Notes.With(meta.Notes{Sources: m.Notes.Sources, Warnings: m.Notes.Warnings}).
		State("oldest ages closed with %s, fitted at ages %s", m.Family.Name, m.ages())
	if oldest := float64(closed.Age[len(closed.Age)-1]); m.Law.Hazard(oldest) < 0.99*m.Law.Hazard(oldest-5) {
		closed.Notes = closed.Notes.Warn("the fitted %s falls with age before %g, and so does the closing; try another law or other ages",
			m.Family.Name, oldest)
	}
	return closed, nil
}

// Closing is a life table's Closing that fits the family afresh to each schedule, at the ages from first
// to last, and then applies [Model.Close].
func (f Family) Closing(first, last int) func(surface.Schedule) (surface.Schedule, error) {
	return func(s surface.Schedule) (surface.Schedule, error) {
		m, err := Fit(s.Ages(first, last), f, nil)
		if err != nil {
			return s, err
		}
		return m.Close(s)
	}
}
