package lifetable

import "math"

// A cell is the deaths and exposure at one exact age.
type cell struct{ age, deaths, exposure float64 }

// logistic is the hazard whose logit is level + slope·(age − 80).
type logistic struct{ level, slope float64 }

func (l logistic) falls() bool { return l.slope < -1e-6 }

// A walk evaluates a logistic at rising ages. A step of one year needs no exponential.
type walk struct {
	logistic
	age, odds, step float64 // the odds against dying at age, and their factor over a year
}

func (l logistic) walk() walk { return walk{logistic: l, age: math.NaN(), step: math.Exp(-l.slope)} }

func (w *walk) at(age float64) float64 {
	if w.odds *= w.step; age != w.age+1 {
		w.odds = math.Exp(-w.level - w.slope*(age-firstFitted))
	}
	w.age = age
	return 1 / (1 + w.odds)
}

// levelLogistic is the best fit among hazards that do not change with age.
func levelLogistic(cells []cell) logistic {
	var deaths, exposure float64
	for _, c := range cells {
		deaths, exposure = deaths+c.deaths, exposure+c.exposure
	}
	return logistic{level: math.Log(deaths / max(exposure-deaths, 1e-6*deaths))}
}

// fitLogistic maximises the Poisson likelihood by Fisher scoring. A forecast closes tens of thousands
// of tables, which is why this does not go through the general fit in package law.
func fitLogistic(cells []cell) (l logistic, ok bool) {
	l = logistic{-2.7, 0.11}
	for range 200 {
		var g0, g1, i00, i01, i11 float64 // the score and the expected information
		hazard := l.walk()
		for _, c := range cells {
			x, mu := c.age-firstFitted, hazard.at(c.age)
			score, weight := (c.deaths-c.exposure*mu)*(1-mu), c.exposure*mu*(1-mu)*(1-mu)
			g0, g1 = g0+score, g1+score*x
			i00, i01, i11 = i00+weight, i01+weight*x, i11+weight*x*x
		}
		det := i00*i11 - i01*i01
		if !(det > 1e-12*i00*i11) {
			return l, false
		}
		d0, d1 := (i11*g0-i01*g1)/det, (i00*g1-i01*g0)/det
		size := math.Abs(d0) + 20*math.Abs(d1) // about the largest change in a logit
		l.level, l.slope = l.level+d0/max(size, 1), l.slope+d1/max(size, 1)
		if size < 1e-7 {
			return l, true
		}
	}
	return l, false
}
