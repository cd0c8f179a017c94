package fiveyear

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/surface"
)

// The pattern of decline rotates while the mean e0 of the sexes rises between these values.
const (
	rotationStart = 80
	rotationEnd   = 102
)

// tolerance is how closely a life expectancy is matched, in years: about five minutes.
const tolerance = 1e-5

// Rates are the death rates, to age 130+, that give women and men these life expectancies at birth.
// Where women live longer, no male rate is let fall below the female one.
func (m *Model) Rates(femaleE0, maleE0 float64) (female, male surface.Schedule, err error) {
	if err := m.check(); err != nil {
		return female, male, err
	}
	s := m.solver()
	if err := s.match([2]float64{femaleE0, maleE0}); err != nil {
		return female, male, err
	}
	return schedule(m.identity(women), m.Notes, 0, s.tables[women].mx),
		schedule(m.identity(men), m.Notes, 0, s.tables[men].mx), nil
}

// A solver finds the life tables of one path, period after period, each search starting from the last.
type solver struct {
	model        *Model
	tables       [2]table
	kappa, slope [2]float64 // the last κ, and the change in e0 with κ there
}

func (m *Model) solver() *solver {
	const typicalSlope = -0.35
	s := &solver{model: m, slope: [2]float64{typicalSlope, typicalSlope}}
	for sex := range s.tables {
		s.tables[sex].logs = m.a[sex]
		s.tables[sex].fill(sex)
	}
	return s
}

// match sets both life tables, the women's first.
func (s *solver) match(e0 [2]float64) error {
	progress := ((e0[women]+e0[men])/2 - rotationStart) / (rotationEnd - rotationStart)
	w := math.Sin(math.Pi / 2 * min(max(progress, 0), 1))
	var b curve
	for i := range b {
		b[i] = (1-w)*s.model.b[i] + w*s.model.ultimate[i]
	}
	for sex, target := range e0 {
		// The sexes' life tables differ in infancy, so a minute gap may be out of the floor's reach.
		floored := sex == men && e0[women] > e0[men]
		if !s.search(sex, &b, target, floored) && (!floored || !s.search(sex, &b, target, false)) {
			return fmt.Errorf("fiveyear: no rates of the model give %v a life expectancy of %v; "+
				"it is in years, and should be within about 20 to 120", s.model.identity(sex), target)
		}
	}
	return nil
}

// search finds κ by the secant method, and bisects if that leaves the bracket or is slow, as it is
// where most male rates are on their floor.
func (s *solver) search(sex int, b *curve, target float64, floored bool) bool {
	t, a := &s.tables[sex], &s.model.a[sex]
	low, high := -2000.0, 200.0
	for try := range 100 {
		kappa, previous := s.kappa[sex]+(target-t.e0)/s.slope[sex], t.e0
		if try > 8 || !(kappa > low && kappa < high) {
			kappa = (low + high) / 2
		}
		for i := range t.logs {
			t.logs[i] = a[i] + b[i]*kappa
			if floor := s.tables[women].logs[i]; floored && t.logs[i] < floor {
				t.logs[i] = floor
			}
		}
		t.fill(sex)
		// The first try also changes b, so it says nothing about the slope.
		if slope := (t.e0 - previous) / (kappa - s.kappa[sex]); try > 0 && slope < 0 && !math.IsInf(slope, 0) {
			s.slope[sex] = slope
		}
		s.kappa[sex] = kappa
		switch {
		case math.Abs(t.e0-target) < tolerance:
			return true
		case t.e0 > target:
			low = kappa
		default:
			high = kappa
		}
	}
	return false
}
