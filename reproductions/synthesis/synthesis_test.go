package synthesis

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/projection"
	"github.com/lexis/lexis/lib/surface"
)

func TestTheSetsSplitTheCountries(t *testing.T) {
	all := slices.Concat(Development(), HeldOut())
	slices.Sort(all)
	if len(HeldOut()) != 9 || len(slices.Compact(all)) != 19 {
		t.Errorf("the held-out countries are %v", HeldOut())
	}
}

// A constant yearly chance has no memory, so conditioning only restarts the clock.
func TestConditioning(t *testing.T) {
	b := frame.NewBuilder("year", "p")
	for year := 2013; year <= lastYear; year++ {
		b.Add(year, 1-math.Pow(0.9, float64(year-2012)))
	}
	var a Answer
	if err := a.condition(b.Frame(), "p"); err != nil || math.Abs(a.by(2027)-0.19) > 1e-12 || a.medianYear() != 2032 {
		t.Errorf("the probability by 2027 is %v, and the median %v (%v)", a.by(2027), a.medianYear(), err)
	}
}

// In a stationary population with a constant hazard, all of an answer has a closed form.
func TestProjectedAnswer(t *testing.T) {
	const hazard, at110 = 0.5, 20.0
	ages := surface.Span(0, 110)
	table, _ := lifetable.FromRates("", ages, slices.Repeat([]float64{hazard}, len(ages)), nil)
	rates, _ := shifting(table, 2017, 0.1, 2020)
	g := surface.Grid{FirstYear: 2020, LastYear: 2020, Ages: surface.Span(30, projection.OldestAge)}
	var counts []float64
	for _, age := range g.Ages {
		counts = append(counts, at110*math.Exp(-hazard*float64(age-110))*-math.Expm1(-hazard)/hazard)
	}
	start, _ := surface.NewPopulation(surface.Identity{}, g, counts)
	p, err := projection.New(start, rates, nil)
	if err != nil {
		t.Fatal(err)
	}
	var a Answer
	if err := a.project([]*projection.Projection{p, p}); err != nil {
		t.Fatal(err)
	}
	want := -math.Expm1(-10 * 2 * at110 * math.Exp(-hazard*(record-110)))
	if math.Abs(a.by(2035)-want) > 1e-3 || math.Abs(a.Hazard-hazard) > 1e-9 || math.Abs(a.Reaching110/(2*at110)-1) > 0.02 {
		t.Errorf("got %v, hazard %v and %v reaching 110; want the probability %v", a.by(2035), a.Hazard, a.Reaching110, want)
	}
}

func TestTheFrontAnswersFromCountsLaterThanTheLastUnbrokenYear(t *testing.T) {
	testenv.StandIns(t)
	d := verify.Must(Populations("JPN"))[0]
	g := surface.Grid{FirstYear: lastUnbroken, LastYear: lastUnbroken + 1, Ages: surface.Span(0, 110)}
	d.Population = verify.Must(surface.NewPopulation(d.Population.Identity, g, slices.Repeat([]float64{100}, g.Size())))
	var a Answer
	if err := a.project([]*projection.Projection{verify.Must(advance(d))}); err != nil || !(a.by(2050) > 0) {
		t.Errorf("the probability by 2050 is %v (%v)", a.by(2050), err)
	}
}

func TestShiftingMovesTheFront(t *testing.T) {
	ages := surface.Span(0, 110)
	var mx []float64
	for _, age := range ages {
		mx = append(mx, 1e-5*math.Exp(0.1*float64(age)))
	}
	table, _ := lifetable.FromRates("", ages, mx, nil)
	if rates, _ := shifting(table, 2020, 0.125, 2020); rates.Rate(95, 2060) != mx[90] || rates.Rate(140, 2060) != mx[110] {
		t.Errorf("age 95 has the rate %v after a shift of five years", rates.Rate(95, 2060))
	}
}

func TestScenariosMoveTheRightWay(t *testing.T) {
	testenv.StandIns(t)
	by2050 := func(s Scenario) float64 {
		a, err := s.Answer()
		if err != nil {
			t.Fatal(err)
		}
		return a.by(2050)
	}
	base := by2050(Scenario{})
	if !(by2050(Scenario{Plateau: 0.9}) < base && by2050(Scenario{Speedup: 1}) > base && by2050(Scenario{Country: "JPN"}) < base) {
		t.Error("a higher plateau, faster gains or fewer people moved the probability the wrong way")
	}
}
