// Package wppstandin simulates the tables of the UN's World Population Prospects 2019 from a compact
// model fitted to them: smooth trends for the HMD's countries, and invented countries for the
// hierarchical model of life expectancy to learn from.
//
// To fit the model again, run this from the module's root, where FOLDER holds the UN's files:
//
//	go run ./datasets/internal/wppstandin/fit FOLDER datasets/internal/wppstandin/model.json
package wppstandin

import (
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/projection/doublelogistic"
)

// The years that the tables cover, in five-year steps.
const (
	FirstYear = 1950
	BaseYear  = 2020
	LastYear  = 2100
)

// A Model is all that the stand-in knows. Arrays of two are for women, then men.
type Model struct {
	Countries []Country
	LogRate   [2][]Polynomial // by age group, in [Level]
	AgeEffect [2][]float64    // what survival and cohort size leave of the log population, by age group
	LogSpread [2]Polynomial   // the log standard deviation of forecast e0, in the log number of steps
	World     World
}

// A Country has the trends of one of the HMD's countries.
type Country struct {
	HMD       string
	E0        [2]Polynomial // in [Time]
	LogCohort Polynomial    // the log size of a five-year birth cohort, in thousands, in [Time]
}

// A World describes the invented countries.
type World struct {
	Curve          doublelogistic.Curve // the typical gain in female e0
	KSpread        float64              // the standard deviation of ln k between countries
	Start, StartSD float64              // female e0 in 1950
	Noise          Polynomial           // the standard deviation of a gain, in [Level]
	Gap            Polynomial           // female less male e0, in [Level]
}

// A Polynomial lists coefficients from the constant up.
type Polynomial []float64

// At is the polynomial's value at x.
func (p Polynomial) At(x float64) (y float64) {
	for _, c := range slices.Backward(p) {
		y = y*x + c
	}
	return y
}

// Time is a year in centuries from 2000.
func Time(year int) float64 { return float64(year-2000) / 100 }

// Level is a life expectancy in decades from 80.
func Level(e0 float64) float64 { return (e0 - 80) / 10 }

// Ages are the age groups of the UN's table of that name, or nil if it has none.
func Ages(name string) []int {
	var ages []int
	switch {
	case strings.HasPrefix(name, "mx"):
		ages = []int{0, 1}
	case strings.HasPrefix(name, "pop"):
		ages = []int{0}
	default:
		return nil
	}
	for age := 5; age <= 100; age += 5 {
		ages = append(ages, age)
	}
	return ages
}

// rate is the death rate of the i-th age group in the period that starts in a year.
func (m *Model) rate(c Country, sex, i, year int) float64 {
	return math.Exp(m.LogRate[sex][i].At(Level(c.E0[sex].At(Time(max(year, FirstYear))))))
}

// LogSurvival is the log share of the cohort aged age to age + 4 in a year that is still alive.
func (m *Model) LogSurvival(c Country, sex, age, year int) float64 {
	born := year - age - 5
	hazard := m.rate(c, sex, 0, born) + 1.5*m.rate(c, sex, 1, born)
	for x := 0; x < age; x += 5 {
		hazard += 2.5 * (m.rate(c, sex, x/5+1, born+x+5) + m.rate(c, sex, x/5+2, born+x+5))
	}
	return -hazard
}
