package frailty

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/surface"
)

// Closing returns a lifetable.Closing that keeps the rates up to 98, or as far as they go, and carries
// on to 144+ by the [Law] with this σ² and the schedule's own m80 and r. The model describes cohorts:
// a period schedule is treated as if it were one.
func Closing(variance float64) func(surface.Schedule) (surface.Schedule, error) {
	return func(s surface.Schedule) (surface.Schedule, error) {
		if err := checkVariance(variance); err != nil {
			return surface.Schedule{}, err
		}
		rates, err := ratesFrom80(s, lastTrusted)
		if err != nil {
			return surface.Schedule{}, err
		}
		law := Law{M80: rates[0], R: slope(rates, variance, false), Variance: variance}
		if math.IsNaN(law.R) {
			return surface.Schedule{}, fmt.Errorf("frailty: %v needs deaths at two ages in 81-98 to estimate r; "+
				"include them, or close it with CoaleKisker", s)
		}
		s.Notes = s.Notes.State("closed by the gamma-frailty model, with σ² = %.3g", variance)
		hazard := func(age int) float64 { return law.Hazard(float64(age)) }
		return replaced(s, surface.Span(firstAge+len(rates), oldestAge), hazard), nil
	}
}

// CoaleKisker is a lifetable.Closing after Coale and Kisker (1990), in the form that needs no data
// above 80. The yearly rise in ln m starts at 80 from its average over ages 65-80, and changes
// linearly so that the rate at 110 is 1 for men, 0.8 for women, and otherwise 0.9.
func CoaleKisker(s surface.Schedule) (surface.Schedule, error) {
	m110 := 0.9
	switch s.Sex {
	case surface.Male:
		m110 = 1
	case surface.Female:
		m110 = 0.8
	}
	s.Notes = s.Notes.State("closed from 80 by Coale-Kisker, with m(110) = %v", m110)
	return quadratic(s, func(float64) float64 { return m110 })
}

// CoaleGuo is a lifetable.Closing after Coale and Guo (1989). In five-year groups, the rise in ln m
// from 75-79 to 80-84 shrinks by equal steps, so that the rate at 105+ is that at 75-79 plus 0.66.
// In single ages it is [CoaleKisker] with the rate at 110 that at 80 plus 0.66.
func CoaleGuo(s surface.Schedule) (surface.Schedule, error) {
	const excess = 0.66
	s.Notes = s.Notes.State("closed by Coale-Guo")
	if s.Check() != nil || s.Check(surface.SingleAges) == nil {
		return quadratic(s, func(m80 float64) float64 { return m80 + excess })
	}
	m, err := anchors(s, 5, 75, 80)
	if err != nil {
		return surface.Schedule{}, err
	}
	rise := math.Log(m[1] / m[0])
	shrink := (6*rise - math.Log((m[0]+excess)/m[0])) / 15
	return replaced(s, []int{85, 90, 95, 100, 105}, func(age int) float64 {
		n := float64(age-80) / 5
		return m[1] * math.Exp(n*rise-shrink*n*(n+1)/2)
	}), nil
}

// quadratic replaces the rates from 80 with a parabola in ln m that ends at m110(m80).
func quadratic(s surface.Schedule, m110 func(m80 float64) float64) (surface.Schedule, error) {
	if err := s.Check(surface.SingleAges); err != nil {
		return surface.Schedule{}, fmt.Errorf("frailty: %w", err)
	}
	m, err := anchors(s, 1, 65, 79, 80)
	if err != nil {
		return surface.Schedule{}, err
	}
	m65, m79, m80 := m[0], m[1], m[2]
	rise := math.Log(m80/m65) / 15
	shrink := (31*rise - math.Log(m110(m80)/m79)) / 465
	return replaced(s, surface.Span(80, 110), func(age int) float64 {
		n := float64(age - 79)
		return m79 * math.Exp(n*rise-shrink*n*(n-1)/2)
	}), nil
}

// anchors are the rates of the groups of one width that start at some ages.
func anchors(s surface.Schedule, width float64, ages ...int) ([]float64, error) {
	var rates []float64
	for _, age := range ages {
		i := slices.Index(s.Age, age)
		if i < 0 || s.Width(i) != width || !(s.Rates()[i] > 0) {
			return nil, fmt.Errorf("frailty: to close %v, the %v-year age group from %d needs a positive rate; "+
				"include it, or choose another closing", s, width, age)
		}
		rates = append(rates, s.Rates()[i])
	}
	return rates, nil
}

// replaced is s up to the first of ages, and then their rates, the last group being open.
func replaced(s surface.Schedule, ages []int, rate func(age int) float64) surface.Schedule {
	kept, _ := slices.BinarySearch(s.Age, ages[0])
	closed := surface.Schedule{Identity: s.Identity, Notes: s.Notes, Axis: s.Axis, Year: s.Year,
		Age: slices.Concat(s.Age[:kept], ages), LastWidth: math.Inf(1), Mx: slices.Clone(s.Rates()[:kept])}
	for _, age := range ages {
		closed.Mx = append(closed.Mx, rate(age))
	}
	return closed
}
