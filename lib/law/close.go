package law

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Close returns s with the law's rates above the ages that were fitted, in any open group, and wherever
// a rate is missing among the fitted ages. A schedule without an open group is first carried on in
// single years to 110+. Pass the method as the Closing of a life table.
func (m *Model) Close(s surface.Schedule) (surface.Schedule, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	s.Mx = slices.Clone(s.Rates())
	if !s.Open() {
		s = extend(s, 110)
	}
	first, last, replaced := m.data.Age[0], m.data.Age[len(m.data.Age)-1], 0
	for i, age := range slices.Backward(s.Age) {
		if age > last || i == len(s.Age)-1 || (age >= first && math.IsNaN(s.Mx[i])) {
			s.Mx[i], replaced = m.rate(m.Law, age, s.Width(i)), i
		}
	}
	if err := s.Check(); err != nil {
		return s, fmt.Errorf("law: %s gives no rate at some age from %d; close with another law: %w",
			m.Family.Name, s.Age[replaced], err)
	}
	s.Notes = s.Notes.With(meta.Notes{Sources: m.Notes.Sources, Warnings: m.Notes.Warnings}).
		State("Closed by %s, fitted at ages %s.", m.Family.Name, m.ages())
	return s, nil
}

// extend adds single ages without data to a schedule, the last of them open and at least top.
func extend(s surface.Schedule, top int) surface.Schedule {
	n := len(s.Age)
	next := s.Age[n-1] + int(math.Ceil(s.Width(n-1)))
	s.Age, s.LastWidth = slices.Concat(s.Age, surface.Span(next, max(next, top))), math.Inf(1)
	for _, values := range []*[]float64{&s.Mx, &s.Deaths, &s.Exposure, &s.OtherSexDeaths} {
		if len(*values) == n {
			*values = slices.Concat(*values, slices.Repeat([]float64{math.NaN()}, len(s.Age)-n))
		}
	}
	return s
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
