package fiveyear

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Whatever a(x) is, deaths over person-years give back the rate, so a constant rate m gives e0 = 1/m.
func TestAConstantRateGivesItsReciprocal(t *testing.T) {
	for _, m := range []float64{0.005, 0.02, 0.2, 1.5} {
		var life table
		floats.AddConst(math.Log(m), life.logs[:])
		if life.fill(men); math.Abs(life.e0*m-1) > 1e-12 {
			t.Errorf("m = %v gives e0 = %v", m, life.e0)
		}
	}
}

func TestAStationaryPopulationStaysSo(t *testing.T) {
	var life table
	for i, age := range rateAges() {
		life.logs[i] = -6 + 0.025*float64(age)
	}
	life.fill(women)
	people := pyramid(life.personYears[1:])
	people[0] += life.personYears[0]
	if next, _ := life.advance(&people); !floats.EqualApprox(next[1:], people[1:], 1e-12) {
		t.Errorf("%v became %v", people, next)
	}
}

func TestTheSplineKeepsLinesAndHasItsDegreesOfFreedom(t *testing.T) {
	var line curve
	floats.Span(line[:], -9, 0)
	if got := smooth(line, 14); !floats.EqualApprox(got[:], line[:], 1e-9) {
		t.Errorf("a line became %v", got)
	}
	trace := 0.0
	for i := range rateGroups {
		var spike curve
		spike[i] = 1
		trace += smooth(spike, 14)[i]
	}
	if math.Abs(trace-14) > 1e-6 {
		t.Errorf("the smoother's trace is %v", trace)
	}
}
