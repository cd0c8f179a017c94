package surface

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/frame"
)

// Improvement is the yearly fall of each age's death rate, in per cent, over the n years up to year t:
// 100·(1 − (m(x,t)/m(x,t−n))^(1/n)). A longer span has less noise. The frame has the columns country,
// sex, year (or cohort), age, age_width and improvement, which is missing where either rate is zero
// or missing.
func (s *Surface) Improvement(n int) frame.Frame {
	if err := s.Check(); err != nil {
		return frame.Failed(err)
	}
	g := s.grid
	if n < 1 || n > g.LastYear-g.FirstYear {
		return frame.Failed(fmt.Errorf("surface: %v cannot show improvement over %d years; "+
			"choose a span of at least 1 that fits in %d-%d", s.Identity, n, g.FirstYear, g.LastYear))
	}
	g.FirstYear += n
	falls := g.fill(func(age, year int) float64 {
		before, after := s.Rate(age, year-n), s.Rate(age, year)
		if before == 0 || after == 0 {
			return math.NaN()
		}
		return 100 * (1 - math.Pow(after/before, 1/float64(n)))
	})
	return s.Tag(g.frame().With(frame.Column("improvement", falls))).
		Noted(s.Notes.State("improvement from %[1]v t − %[2]d to t, shown at t", g.Axis, n)).
		Labelled("improvement", "Improvement (% a year)")
}
