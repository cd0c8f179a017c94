package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/surface"
)

// A Closing completes a schedule at the oldest ages, where data are thin or absent. The table is
// built from the rates that it returns, and their last group is taken as open.
type Closing func(surface.Schedule) (surface.Schedule, error)

// The ages and count in the HMD's rule.
const (
	firstFitted  = 80
	lastObserved = 95
	openAge      = 110
	fewDeaths    = 100
)

func defaultClosing(s surface.Schedule) Closing {
	mx, last := s.Rates(), len(s.Age)-1
	if s.Open() && mx[last] > 0 && !slices.ContainsFunc(mx, math.IsNaN) && (s.Deaths == nil || s.Age[last] < openAge) {
		return Observed
	}
	return Kannisto
}

// Observed keeps the rates as they are, and lets the last one hold at all higher ages: there
// ex = 1/mx. Counts are pooled from the last age with deaths that comes before any age without a rate.
func Observed(s surface.Schedule) (surface.Schedule, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	mx := s.Rates()
	last := len(mx) - 1
	if gap := slices.IndexFunc(mx, math.IsNaN); gap > 0 && s.Age[gap] > firstFitted {
		last = gap - 1
	}
	for last > 0 && mx[last] == 0 && s.Age[last] > firstFitted {
		last--
	}
	closed := s.Ages(s.Age[0], s.Age[last])
	if s.Deaths != nil && last < len(mx)-1 {
		closed.Mx = append(slices.Clone(mx[:last]), known(s.Deaths[last:])/known(s.Exposure[last:]))
		closed.Deaths, closed.Exposure = nil, nil
	}
	closed.LastWidth, closed.Notes = math.Inf(1), s.Notes.State("observed rates, with ex = 1/mx in the last group")
	return closed, nil
}

// known adds the values that are not missing.
func known(values []float64) (sum float64) {
	for _, v := range values {
		if !math.IsNaN(v) {
			sum += v
		}
	}
	return sum
}

// Kannisto fits logit μ(x) = ln a + b(x − 80) to ages 80 and over by Poisson likelihood, a group's
// rate being μ at its middle, and carries the schedule on to 110+.
//
// As in the HMD, fitted rates replace the observed ones from the first age in 80-95 at which either
// sex has at most 100 deaths, or else from 95. Given rates alone, it fits ages 80-100 with equal
// exposures, and replaces rates from the first that is missing, zero or above 1. Of a schedule that
// ends before 90, it fits the last 15 years. The slope b is never negative: rates that fall with age
// get a level closing and a warning.
func Kannisto(s surface.Schedule) (surface.Schedule, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	last := len(s.Age) - 1
	from := firstFitted
	if s.Age[last] < firstFitted+10 {
		from = s.Age[last] - 15
	}
	if from < 50 {
		return s, fmt.Errorf("lifetable: %v ends at age %d, too young to extend to old age; give older ages, "+
			"or write the last group as open, like %[2]d+", s, s.Age[last])
	}
	cells := oldAges(s, from)
	curve, ok := fitLogistic(cells)
	if wild := slices.IndexFunc(cells, func(c cell) bool { return c.deaths == 0 || c.deaths > 1 }); (!ok || curve.falls()) && s.Deaths == nil && wild > 2 {
		cells = cells[:wild] // later rates rest on a handful of people, which equal exposures hide
		curve, ok = fitLogistic(cells)
	}
	if curve.falls() && slices.ContainsFunc(cells, func(c cell) bool { return c.deaths > 0 }) {
		curve, s.Notes = levelLogistic(cells), s.Notes.Warn(fallingRates).State("Kannisto's slope held at 0 where it would be negative")
	} else if !ok && s.Deaths == nil && slices.ContainsFunc(cells, func(c cell) bool { return c.deaths > 1 }) {
		return s, fmt.Errorf("lifetable: %v has rates above 1 from age %d on, which Kannisto's law cannot reach; "+
			"check the rates, or choose another Closing", s, from)
	} else if !ok {
		return s, fmt.Errorf("lifetable: %v has too few deaths from age %d on to fit Kannisto's law; "+
			"pool several years, or pool the oldest ages with OpenAt", s, from)
	}
	kept := observedGroups(s, from)
	next := s.Age[min(kept, last)]
	if kept > last {
		next += int(s.Width(last))
	}
	closed := surface.Schedule{Identity: s.Identity, Axis: s.Axis, Year: s.Year, LastWidth: math.Inf(1),
		Age: slices.Concat(s.Age[:kept], surface.Span(next, max(next, openAge, s.Age[last])))}
	closed.Mx = append(make([]float64, 0, len(closed.Age)), s.Rates()[:kept]...)
	hazard := curve.walk()
	for _, age := range closed.Age[kept:] {
		closed.Mx = append(closed.Mx, hazard.at(float64(age)+0.5))
	}
	closed.Notes = s.Notes.State("oldest ages closed with Kannisto's law")
	if s.Age[last] < firstFitted+10 {
		closed.Notes = closed.Notes.Warn("the data end at age %d, so all later mortality is extrapolated", s.Age[last])
	}
	return closed, nil
}

// oldAges are the cells to fit. An open group has no middle, so it counts only from 110.
func oldAges(s surface.Schedule, from int) []cell {
	cells := make([]cell, 0, 32)
	for i, age := range s.Age {
		n := s.Width(i)
		if math.IsInf(n, 1) && age >= openAge {
			n = 1
		}
		c := cell{age: float64(age) + n/2}
		if s.Deaths != nil {
			c.deaths, c.exposure = s.Deaths[i], s.Exposure[i]
		} else if age <= max(100, s.Age[0]+10) {
			c.deaths, c.exposure = s.Mx[i], 1
		}
		if age >= from && !math.IsInf(n, 1) && c.exposure > 0 && !math.IsNaN(c.deaths) {
			cells = append(cells, c)
		}
	}
	return cells
}

// observedGroups is the number of leading groups that keep their observed rates.
func observedGroups(s surface.Schedule, from int) int {
	mx := s.Rates()
	for i, age := range s.Age {
		if age < from {
			continue
		}
		replaced := !(mx[i] > 0 && mx[i] <= 1) || math.IsInf(s.Width(i), 1)
		if s.Deaths != nil && age >= firstFitted {
			otherFew := len(s.OtherSexDeaths) == len(s.Age) && s.OtherSexDeaths[i] <= fewDeaths
			replaced = replaced || age >= lastObserved || s.Deaths[i] <= fewDeaths || otherFew
		}
		if replaced {
			return i
		}
	}
	return len(s.Age)
}
