package cohort

import "math"

// These stand in for any lower λ or δ, with which a cohort would never reach the plateau.
const minLevel, minSlope = -100, 1e-3

// A hazard extends a line to all ages from the first. Times t are years past that age.
type hazard struct {
	firstAge            float64
	plateau, logPlateau float64
	tail                Tail
	bend                float64 // the latest t at which the tail begins
}

func newHazard(firstAge, lastAge int, plateau float64, tail Tail) hazard {
	h := hazard{float64(firstAge), plateau, math.Log(plateau), tail, math.Inf(1)}
	if tail == GammaGompertz {
		h.bend = float64(lastAge - firstAge)
	}
	return h
}

// tame keeps a line rising, from above zero and no higher than the plateau.
func (h *hazard) tame(l line) line {
	if l.level > h.logPlateau {
		l.level = h.logPlateau
	} else if l.level < minLevel {
		l.level = minLevel
	}
	if l.slope < minSlope {
		l.slope = minSlope
	}
	return l
}

// gma is the age at which the line reaches the plateau: the paper's equation 4.
func (h *hazard) gma(l line) float64 {
	l = h.tame(l)
	return h.firstAge + (h.logPlateau-l.level)/l.slope
}

// rate is the hazard at t.
func (h *hazard) rate(l line, t float64) float64 {
	l = h.tame(l)
	rate := math.Exp(min(l.at(min(t, h.bend)), h.logPlateau))
	if t <= h.bend {
		return rate
	}
	share := rate / h.plateau
	return rate / (share + (1-share)*math.Exp(-l.slope*(t-h.bend)))
}

// A life is the hazard of one cohort: Gompertz from initial up to the time join, then the tail.
type life struct {
	initial, slope, plateau float64
	join                    float64
	share                   float64 // the hazard at join over the plateau; 1 makes the tail flat
	spent                   float64 // the cumulative hazard at join
}

func (h *hazard) life(l line) *life {
	v := new(life) // small enough to inline, so v stays on the caller's stack
	v.set(h, l)
	return v
}

func (v *life) set(h *hazard, l line) {
	l = h.tame(l)
	v.initial, v.slope, v.plateau, v.share = math.Exp(l.level), l.slope, h.plateau, 1
	span := 1 / l.slope
	if v.join = (h.logPlateau - l.level) * span; v.join > h.bend {
		v.join, v.share = h.bend, math.Exp(l.at(h.bend)-h.logPlateau)
	}
	v.spent = (v.share*v.plateau - v.initial) * span
}

// cumulative is the hazard integrated from 0 to t.
func (v *life) cumulative(t float64) float64 {
	if t <= v.join {
		return v.initial * math.Expm1(v.slope*t) / v.slope
	}
	u := t - v.join
	return v.spent + v.plateau*(u+math.Log(v.share+(1-v.share)*math.Exp(-v.slope*u))/v.slope)
}

// time is the inverse of cumulative.
func (v *life) time(cumulative float64) float64 {
	u := (cumulative - v.spent) / v.plateau
	switch {
	case u < 0:
		return math.Log1p(cumulative*v.slope/v.initial) / v.slope
	case v.share == 1:
		return v.join + u
	}
	return v.join + u + math.Log((1-(1-v.share)*math.Exp(-v.slope*u))/v.share)/v.slope
}
