package fiveyear

import (
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/surface"
)

// The Kannisto curve is fitted to the groups from fitFirst to fitLast and used from centenarian on.
const (
	fitFirst    = 80
	fitLast     = 95
	centenarian = 100
)

const kannistoConvention = "rates from age 100 follow a Kannisto curve fitted at 80–99, with one slope for both sexes"

// Extend carries the abridged death rates of women and men on to the open group 130+ by the coherent
// Kannisto method: logit m(x) = c + d·x is fitted by least squares to the groups 80–84 to 95–99,
// with an intercept c for each sex and one slope d, so that the two curves never cross.
// The schedules need the groups 0, 1–4, 5–9, …, 95–99. Their rates from age 100 are replaced.
func Extend(female, male surface.Schedule) (extendedFemale, extendedMale surface.Schedule, err error) {
	logs, err := extend(female, male)
	if err != nil {
		return extendedFemale, extendedMale, err
	}
	extended := func(s surface.Schedule, logs curve) surface.Schedule {
		return schedule(s.Identity, s.Notes.State(kannistoConvention), s.Year, logs.exp())
	}
	return extended(female, logs[women]), extended(male, logs[men]), nil
}

// extend gives the log rates of [Extend].
func extend(female, male surface.Schedule) (logs [2]curve, err error) {
	const (
		middle = (fitFirst + fitLast) / 2.0
		points = (fitLast-fitFirst)/step + 1
	)
	var level [2]float64
	var sxy, sxx float64
	for sex, s := range []surface.Schedule{female, male} {
		rates, err := abridged(s, surface.Sexes()[sex])
		if err != nil {
			return logs, err
		}
		for i, m := range rates {
			logs[sex][i] = math.Log(m)
		}
		for age := fitFirst; age <= fitLast; age += step {
			m, x := rates[group(age)], float64(age)-middle
			if m >= 1 {
				return logs, fmt.Errorf("fiveyear: %v has the rate %v at age %d, and a Kannisto curve stays below 1; "+
					"smooth the rates or leave this period out", s, m, age)
			}
			logit := math.Log(m / (1 - m))
			level[sex] += logit / points
			sxy += x * logit
			sxx += x * x
		}
	}
	for sex := range logs {
		for age := centenarian; age <= openAge; age += step {
			logs[sex][group(age)] = -math.Log1p(math.Exp(-level[sex] - sxy/sxx*(float64(age)-middle)))
		}
	}
	return logs, nil
}

// abridged returns the rates of s below age 100, having checked its sex, its groups and their rates.
func abridged(s surface.Schedule, sex surface.Sex) ([]float64, error) {
	if err := s.Check(surface.Periods); err != nil {
		return nil, err
	}
	if s.Sex != "" && s.Sex != sex {
		return nil, fmt.Errorf("fiveyear: %v stands where %s rates belong; give women first, then men", s, sex)
	}
	n := group(centenarian)
	if len(s.Age) < n || !slices.Equal(s.Age[:n], rateAges()[:n]) || s.Width(n-1) != step {
		return nil, fmt.Errorf("fiveyear: %v needs the age groups 0, 1–4, 5–9, …, 95–99; regroup its ages", s)
	}
	rates := s.Rates()[:n]
	for i, m := range rates {
		if !(m > 0) {
			return nil, fmt.Errorf("fiveyear: %v has the rate %v at age %d, and its logarithm is needed; "+
				"smooth the rates or leave this period out", s, m, s.Age[i])
		}
	}
	return rates, nil
}
