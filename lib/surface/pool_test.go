package surface_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// counts has the same invented deaths in each year, out of 100 person-years in each group.
func counts(country string, sex surface.Sex, first, last int, ages []int, deaths ...float64) *surface.Surface {
	g := surface.Grid{FirstYear: first, LastYear: last, Ages: ages, LastWidth: math.Inf(1)}
	return verify.Must(surface.New(surface.Identity{Country: country, Sex: sex}, g,
		slices.Repeat(deaths, last-first+1), slices.Repeat([]float64{100}, g.Size())))
}

func TestPoolingSumsOnTheSharedGrid(t *testing.T) {
	a := counts("A", surface.Male, 2000, 2002, []int{0, 1, 5, 10}, 1, 2, 4, 8)
	b := counts("B", surface.Female, 2001, 2005, []int{0, 5}, 16, 32)
	pooled := surface.Pool(a, b)
	if pooled.String() != "A+B total, years 2001-2002, ages 0-5+" || len(pooled.Notes.Warnings) > 0 {
		t.Errorf("got %v, %v", pooled, pooled.Notes.Warnings)
	}
	verify.Near(t, "0-4", pooled.Rate(0, 2001), 19.0/300, 1e-15)
	verify.Near(t, "5+", pooled.Rate(5, 2002), 44.0/300, 1e-15)
	verify.Near(t, "1-9", a.GroupAges(0, 1, 10).Rate(1, 2000), 6.0/200, 1e-15)
	for want, s := range map[string]*surface.Surface{"cut from ages 0+ to 0-4": surface.Pool(a.Ages(0, 5), b), "counts twice": surface.Pool(a, a)} {
		if !strings.Contains(fmt.Sprint(s.Notes.Warnings), want) {
			t.Errorf("got %v, want a warning with %q", s.Notes.Warnings, want)
		}
	}
	for want, err := range map[string]error{
		"none in common":     surface.Pool(a.Until(2000), b).Check(),
		"no group in common": surface.Pool(a.Ages(1, 1), b).Check(),
		"only rates":         surface.Pool(a, b.Period(2001).Held(2000, 2001)).Check(),
		"cannot be pooled":   b.Ratio(a.Period(2001).Held(2001, 2001)).Err,
		"starts at 7":        a.GroupAges(0, 7).Check(),
		"so must the first":  a.GroupAges(5).Check(),
		"no surface":         surface.Pool(a, nil).Check(),
		"mx is -1":           a.WithRates(func(int, int) float64 { return -1 }).Check(),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRatioAndRates(t *testing.T) {
	men := counts("A", surface.Male, 2000, 2000, []int{0, 5}, 10, 0)
	women := counts("A", surface.Female, 2000, 2000, []int{0, 5}, 0, 10)
	// With all 10 deaths on one side, the least share p solves p¹⁰ = 0.025.
	p, f := math.Pow(0.025, 0.1), men.Ratio(women)
	verify.Near(t, "lower", verify.Must(f.Where("age", 0).Value("lower")), p/(1-p), 1e-9)
	verify.Near(t, "upper", verify.Must(f.Where("age", 5).Value("upper")), (1-p)/p, 1e-9)
	halved := men.WithRates(func(age, year int) float64 { return men.Rate(age, year) / 2 })
	verify.Near(t, "deaths", halved.Deaths(0, 2000), 5, 1e-12)
	verify.Near(t, "ratio", verify.Must(men.Ratio(halved).Head(1).Value("ratio")), 2, 1e-12)
	verify.Near(t, "held", women.Period(2000).Held(2020, 2022).Rate(5, 2022), 0.1, 0)
	if f.Has("sex") || !f.Has("country") {
		t.Errorf("the columns are %v", f.Names())
	}
}

func TestExposureIsTheMeanOfTwoJanuaries(t *testing.T) {
	deaths := counts("A", surface.Male, 2000, 2002, []int{98, 99}, 30, 45).Frame().Drop("exposure", "mx")
	people := frame.NewBuilder("sex", "year", "age", "population")
	for i, year := range []int{2000, 2001, 2002} {
		for j, age := range []string{"98", "99", "100+"} {
			people.Add("male", year, age, 100*(i+1)-10*j)
			people.Add("female", year, age, 5000)
		}
	}
	s := verify.Must(surface.FromPopulation(deaths, people.Frame()))
	verify.Near(t, "98 in 2000", s.Exposure(98, 2000), 150, 0)
	verify.Near(t, "99+ in 2001", s.Rate(99, 2001), 45.0/((190+180+290+280)/2), 0)
	if s.String() != "A male, years 2000-2001, ages 98-99+" || !strings.Contains(fmt.Sprint(s.Notes.Warnings), "only for 2000-2001") ||
		!strings.Contains(fmt.Sprint(s.Notes.Conventions), "1 January") {
		t.Errorf("got %v with %v", s, s.Notes)
	}
	for want, population := range map[string]frame.Frame{
		"no rows for A male": people.Frame().Where("sex", "female"),
		"and the next":       people.Frame().Where("year", 2000),
		`no column "pop`:     deaths,
	} {
		if _, err := surface.FromPopulation(deaths, population); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
