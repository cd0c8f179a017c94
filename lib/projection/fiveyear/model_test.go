package fiveyear_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection/fiveyear"
	"github.com/lexis/lexis/lib/surface"
)

var women, men = inventedRates(surface.Female), inventedRates(surface.Male)

func TestExtendContinuesALogisticCurve(t *testing.T) {
	female, male, err := fiveyear.Extend(women.Period(1990), men.Period(1990))
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range []surface.Schedule{female, male} {
		if len(s.Age) != 28 || !s.Open() {
			t.Fatalf("the ages are %v", s.Age)
		}
		for i, age := range s.Age {
			verify.Near(t, s.String(), s.Mx[i], inventedRate(s.Sex, age, 1990), 1e-12)
		}
	}
}

func TestExtendSharesTheSlope(t *testing.T) {
	steeper := men.Period(1990)
	steeper.Mx = slices.Clone(steeper.Mx)
	for i, age := range steeper.Age {
		steeper.Mx[i] = 1 / (1 + math.Exp(-0.15*float64(age-95)))
	}
	female, male, err := fiveyear.Extend(women.Period(1990), steeper)
	if err != nil {
		t.Fatal(err)
	}
	logit := func(m float64) float64 { return math.Log(m / (1 - m)) }
	for _, s := range []surface.Schedule{female, male} {
		verify.Near(t, "slope", (logit(s.Mx[27])-logit(s.Mx[26]))/5, (0.11+0.15)/2, 1e-9)
	}
}

func TestFitFindsThePatternOfDecline(t *testing.T) {
	for _, jumpOff := range []fiveyear.JumpOff{fiveyear.Latest, fiveyear.Mean} {
		f := verify.Must(fiveyear.Fit(women, men, &fiveyear.Options{JumpOff: jumpOff})).Frame().Where("sex", "male")
		a, b, u := verify.Must(f.Floats("ax")), verify.Must(f.Floats("bx")), verify.Must(f.Floats("ultimate_bx"))
		periods := map[fiveyear.JumpOff]float64{fiveyear.Latest: 13, fiveyear.Mean: 6.5}[jumpOff]
		verify.Near(t, "a(0)", a[0], math.Log(0.02*1.5*1.5)+2*periods*math.Log(0.92), 1e-9)
		verify.Near(t, "b(0)/b(5), infants improving twice as fast", b[0]/b[2], 2, 1e-3)
		verify.Near(t, "Σb", floats.Sum(b), 1, 1e-12)
		verify.Near(t, "Σu", floats.Sum(u), 1, 1e-12)
		verify.Near(t, "u(0)/u(65)", u[0]/u[14], 1, 1e-12)
		verify.Near(t, "u(100)/u(65)", u[21]/u[14], b[21]/b[14], 1e-12)
	}
}

// Package lifetable has other conventions within age groups, hence the tolerance.
func TestRatesGiveTheLifeExpectancyAsked(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		jumpOff := fiveyear.JumpOff(rapid.IntRange(0, 2).Draw(t, "jump-off"))
		e0 := rapid.Float64Range(65, 105).Draw(t, "e0")
		gap := rapid.OneOf(rapid.Float64Range(-2, 15), rapid.Float64Range(0, 0.01)).Draw(t, "gap")
		female, male, err := verify.Must(fiveyear.Fit(women, men, &fiveyear.Options{JumpOff: jumpOff})).Rates(e0, e0-gap)
		if err != nil {
			t.Fatal(err)
		}
		for want, s := range map[float64]surface.Schedule{e0: female, e0 - gap: male} {
			got := verify.Must(lifetable.New(s, &lifetable.Options{Closing: lifetable.Observed})).Ex[0]
			if math.Abs(got-want) > 0.15 {
				t.Fatalf("%v has e0 = %v, want %v", s, got, want)
			}
		}
		for i, m := range male.Mx {
			if gap > 0.01 && m < female.Mx[i] {
				t.Fatalf("at age %d men have %v, below women's %v", male.Age[i], m, female.Mx[i])
			}
		}
	})
}

func TestRotationEndsWithTheYoungImprovingAlike(t *testing.T) {
	infantsOverChildren := func(o *fiveyear.Options) float64 {
		m := verify.Must(fiveyear.Fit(women, men, o))
		before, _, err1 := m.Rates(105, 100)
		after, _, err2 := m.Rates(108, 103)
		if err1 != nil || err2 != nil {
			t.Fatal(err1, err2)
		}
		return math.Log(after.Mx[0]/before.Mx[0]) / math.Log(after.Mx[2]/before.Mx[2])
	}
	verify.Near(t, "rotated", infantsOverChildren(nil), 1, 1e-9)
	verify.Near(t, "not rotated", infantsOverChildren(&fiveyear.Options{NoRotation: true}), 2, 1e-3)
}

func TestFitRefusesBadRates(t *testing.T) {
	changed := func(s *surface.Surface, change func(age, year int) float64) *surface.Surface {
		var rates []float64
		for year := s.FirstYear(); year <= s.LastYear(); year++ {
			for _, age := range s.Grid().Ages {
				rates = append(rates, change(age, year))
			}
		}
		return verify.Must(surface.FromRates(s.Identity, s.Grid(), rates))
	}
	with := func(at int, value float64) *surface.Surface {
		return changed(women, func(age, year int) float64 {
			if age == at && year == 1960 {
				return value
			}
			return women.Rate(age, year)
		})
	}
	for want, pair := range map[string][2]*surface.Surface{
		"no surface":         {nil, men},
		"women first":        {men, women},
		"same years":         {women.Until(2000), men},
		"at least two":       {women.Until(1954), men.Until(1954)},
		"age groups":         {women.Ages(0, 90), men},
		"rate 0 at age 10":   {with(10, 0), men},
		"rate NaN at age 5":  {with(5, math.NaN()), men},
		"rate 1.2 at age 95": {with(95, 1.2), men},
		"same in every":      {changed(women, func(age, _ int) float64 { return women.Rate(age, 1950) }), men},
	} {
		if _, err := fiveyear.Fit(pair[0], pair[1], nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, e0 := range []float64{math.NaN(), -1, 1e9} {
		if _, _, err := verify.Must(fiveyear.Fit(women, men, nil)).Rates(e0, 80); err == nil {
			t.Errorf("a life expectancy of %v was matched", e0)
		}
	}
}
