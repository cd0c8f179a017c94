package lifetable

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/surface"
)

// FromRates builds a table from the death rates of groups that start at the given ages, the last
// being open. The sex, which may be empty, matters only in childhood.
func FromRates(sex surface.Sex, ages []int, mx []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Mx = mx
	return New(s, opts)
}

// FromCounts is [FromRates] for deaths and person-years of exposure.
func FromCounts(sex surface.Sex, ages []int, deaths, exposure []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Deaths, s.Exposure = deaths, exposure
	return New(s, opts)
}

// FromProbabilities is [FromRates] for probabilities of dying. A last probability below 1 is that of a
// closed group. A table that comes to qx = 1 ends there, with deaths spread evenly over that year, unless
// the 1 stands for an open group, whose rate the closing then supplies. It does so if a Closing is given,
// if the ages are grouped, or, with a warning, if it follows a qx below 0.3 at an age from 65 to 98.
func FromProbabilities(sex surface.Sex, ages []int, qx []float64, opts *Options) (*Table, error) {
	s := openSchedule(sex, ages)
	s.Mx = qx
	if n := len(ages); n > 1 && n == len(qx) && (qx[n-1] < 1 || ages[n-1]-ages[n-2] == 1) {
		s.LastWidth = float64(ages[n-1] - ages[n-2])
	}
	return fromProbabilities(s, opts)
}

// FromSurvivors is [FromRates] for the survivors lx to each age, on any radix. They say nothing of
// mortality after the last age, which the closing supplies. If lx comes to 0, the table ends as at qx = 1
// in [FromProbabilities].
func FromSurvivors(sex surface.Sex, ages []int, lx []float64, opts *Options) (*Table, error) {
	if len(lx) != len(ages) {
		return nil, fmt.Errorf("lifetable: %d values of lx were given for %d ages", len(lx), len(ages))
	}
	s := openSchedule(sex, ages)
	s.Mx = lx
	return fromSurvivors(s, opts)
}

// fromSurvivors builds the table of a schedule that holds lx in place of mx.
func fromSurvivors(s surface.Schedule, opts *Options) (*Table, error) {
	lx := s.Mx
	for len(lx) > 0 && math.IsNaN(lx[len(lx)-1]) { // one year's table may end before another's
		lx = lx[:len(lx)-1]
	}
	var qx []float64
	for i, l := range lx {
		if !(l >= 0) || math.IsInf(l, 1) {
			return nil, fmt.Errorf("lifetable: %v has lx = %v at age %d; give the number of survivors at every age", s, l, s.Age[i])
		}
		if i > 0 && l > lx[i-1] {
			return nil, fmt.Errorf("lifetable: %v has lx rising from %v to %v at age %d; survivors can only fall, "+
				"so check that the column is lx and not Lx or dx", s, lx[i-1], l, s.Age[i])
		}
		if i > 0 && lx[i-1] > 0 {
			qx = append(qx, 1-l/lx[i-1])
		}
	}
	n := len(qx)
	if n == 0 {
		return nil, fmt.Errorf("lifetable: %v needs lx at two ages or more, the first above 0", s)
	}
	s.LastWidth = float64(s.Age[n] - s.Age[n-1])
	s.Age, s.Mx, s.Notes = s.Age[:n], qx, s.Notes.State("qx from the survivors lx")
	return fromProbabilities(s, opts)
}

func openSchedule(sex surface.Sex, ages []int) surface.Schedule {
	return surface.Schedule{Identity: surface.Identity{Sex: sex}, Age: ages, LastWidth: math.Inf(1)}
}

// fromProbabilities builds the table of a schedule that holds qx in place of mx. It inverts the
// formula of [New], whose ax depends on the rates, by iteration.
func fromProbabilities(s surface.Schedule, opts *Options) (*Table, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(s.Mx, func(q float64) bool { return q > 1 }); i >= 0 {
		return nil, fmt.Errorf("lifetable: qx is %v at age %d; it must be a probability, not a number per 1,000", s.Mx[i], s.Age[i])
	}
	ends := false
	if opts == nil || opts.Closing == nil {
		s, ends = upToCertainDeath(s)
	}
	qx, ages := s.Mx, s.Age
	if !s.Open() {
		ages = append(slices.Clone(ages), ages[len(ages)-1]+int(s.Width(len(ages)-1)))
	}
	mx := make([]float64, len(ages))
	for range 50 {
		for i, q := range qx {
			n := s.Width(i)
			ax := yearsLived(s.Sex, ages, mx, i)
			if mx[i] = q / (n - (n-ax)*q); q == 1 || math.IsInf(n, 1) {
				mx[i] = math.NaN()
			}
		}
	}
	if s.Mx = mx[:len(qx)]; ends {
		s.Mx[len(qx)-1] = 2 / s.Width(len(qx)-1)
		opts = &Options{Closing: func(s surface.Schedule) (surface.Schedule, error) { return s, nil }}
	}
	return New(s, opts)
}

// upToCertainDeath cuts a schedule that holds qx after a qx of 1 that only padding follows, and reports
// whether life ends in that group, which may instead be an open one.
func upToCertainDeath(s surface.Schedule) (_ surface.Schedule, ends bool) {
	i := slices.Index(s.Mx, 1)
	if i < 0 || math.IsInf(s.Width(i), 1) || slices.ContainsFunc(s.Mx[i:], func(q float64) bool { return q > 0 && q < 1 }) {
		return s, false
	}
	age := s.Age[i]
	s = s.Ages(s.Age[0], age)
	if i > 0 && age >= 65 && age < 99 && 1-s.Mx[i-1] > math.Pow(0.7, s.Width(i-1)) {
		s.LastWidth, s.Notes = math.Inf(1), s.Notes.Warn("qx leaps to 1 at age %d, which was taken as the open group %[1]d+", age)
		return s, false
	}
	s.Notes = s.Notes.State("the table ends at age %d, where qx = 1; if that is an open group, set Options.Closing", age)
	return s, true
}
