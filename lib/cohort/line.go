package cohort

// A line is a cohort's base log hazard, level + slope·t: the paper's λ and δ.
type line struct{ level, slope float64 }

func (l line) at(t float64) float64 { return l.level + l.slope*t }

// paired reads lines from their levels and slopes in turn.
func paired(theta []float64) []line {
	lines := make([]line, len(theta)/2)
	for j := range lines {
		lines[j] = line{theta[2*j], theta[2*j+1]}
	}
	return lines
}

// moments are the sums of a weighted regression of y on (1, t).
type moments struct{ w, wt, wtt, wy, wty float64 }

func (m *moments) add(t int, y, weight float64) {
	wt := weight * float64(t)
	m.w += weight
	m.wt += wt
	m.wtt += wt * float64(t)
	m.wy += weight * y
	m.wty += wt * y
}

// centred are the sums of squares and products about the means.
func (m moments) centred() (tt, ty float64) { return m.wtt - m.wt*m.wt/m.w, m.wty - m.wt*m.wy/m.w }

// through is the best line of a given slope.
func (m moments) through(slope float64) line { return line{(m.wy - slope*m.wt) / m.w, slope} }

// line is the least-squares line, which needs two distinct ages.
func (m moments) line() line {
	tt, ty := m.centred()
	return m.through(ty / tt)
}
