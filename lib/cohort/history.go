package cohort

import "fmt"

// minPriorCohorts is the fewest nearly extinct cohorts that a fit accepts. They leave the
// autoregression five degrees of freedom.
const minPriorCohorts = 10

// A history is the unweighted line, without age effects, of each nearly extinct cohort behind a prior.
type history struct {
	born  []int
	lines []line
}

func newHistory(d *data, o Options) (*history, error) {
	h := new(history)
	for j, cells := range d.cells {
		if born := d.first + j; born >= o.PriorFrom && d.reached(born) >= o.PriorAge && len(cells) > minSpan {
			h.born, h.lines = append(h.born, born), append(h.lines, unweighted(cells).line())
		}
	}
	if len(h.born) < minPriorCohorts {
		from := max(d.first, o.PriorFrom)
		return nil, fmt.Errorf("cohort: %v is too short a series for a prior: %d cohorts born from %d on are observed from "+
			"age %d to %d, and it takes %d, so complete data for %d-%d; use more years, raise FirstAge or lower PriorAge",
			d.Identity, len(h.born), from, o.FirstAge, o.PriorAge, minPriorCohorts,
			from+o.FirstAge, from+o.PriorAge+minPriorCohorts-1)
	}
	return h, nil
}

func unweighted(cells []cell) moments {
	var m moments
	for _, c := range cells {
		m.add(c.t, c.y, 1)
	}
	return m
}
