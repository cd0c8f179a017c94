package front_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func hazard(age float64, year int) float64 {
	return 0.1 * math.Exp(0.1*(age-85-0.2*float64(year-2000)))
}

// shifting has Gompertz tables with exact probabilities of dying.
func shifting() lifetable.Series {
	var tables lifetable.Series
	for year := 2000; year <= 2030; year++ {
		var qx []float64
		for age := range 116 {
			qx = append(qx, -math.Expm1((hazard(float64(age), year)-hazard(float64(age+1), year))/0.1))
		}
		t, err := lifetable.FromProbabilities("", surface.Span(0, 115), qx, nil)
		if err != nil {
			panic(err)
		}
		t.Year, tables = year, append(tables, t)
	}
	return tables
}

func TestPercentilesAreGompertzs(t *testing.T) {
	table := shifting()[0]
	testenv.Property(t, func(t *rapid.T) {
		base, q := rapid.IntRange(0, 85).Draw(t, "base"), rapid.Float64Range(0, 99).Draw(t, "q")
		got, err := front.Percentile(table, base, q)
		want := float64(base) + front.GompertzPercentile(hazard(float64(base), 2000), 0.1, q)
		if err != nil || !(math.Abs(got-want) < 0.005) {
			t.Fatalf("got %v (%v), want %v", got, err, want)
		}
	})
}

func TestPercentileInTheOpenGroup(t *testing.T) {
	table, _ := lifetable.FromRates("", []int{65, 66, 67}, []float64{0.01, 0.01, 0.01}, nil)
	if got, _ := front.Percentile(table, 65, 50); math.Abs(got-65-math.Ln2/0.01) > 1e-3 {
		t.Errorf("the exponential median is at %v", got)
	}
}

func TestRigidShift(t *testing.T) {
	f, _ := front.New(shifting(), 65, nil)
	if fixed, moving := f.Spread().Trend().Value, f.MovingSpread().Trend().Value; !(fixed > 0.02 && math.Abs(moving) < fixed/3) {
		t.Errorf("spreads have trends %v and %v", fixed, moving)
	}
	f, _ = front.New(shifting(), 0, nil)
	if widening := f.Distance(25, 90).Trend().Value; math.Abs(widening) > 5e-4 {
		t.Errorf("a rigid front widens by %v a year", widening)
	}
}

func TestSlopes(t *testing.T) {
	track := front.Track{Years: []int{0, 1, 2, 3}, Values: []float64{1, 3, 2, 5}}
	_, slope := stat.LinearRegression([]float64{0, 1, 2, 3}, track.Values, nil, false)
	for name, c := range map[string][2]float64{
		"speed":    {track.Speed().Value, 4.0 / 3},
		"trend":    {track.Trend().Value, slope},
		"its se":   {track.Trend().SE, math.Sqrt(2.7 / 2 / 5)},
		"anchored": {track.AnchoredTrend().Value, (2 + 2 + 12) / 14.0},
	} {
		if math.Abs(c[0]-c[1]) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, c[0], c[1])
		}
	}
}

func TestBadArguments(t *testing.T) {
	_, base := front.New(shifting(), 200, nil)
	_, percentile := front.New(shifting(), 65, &front.Options{Percentiles: []float64{100}})
	if _, empty := front.New(nil, 65, nil); base == nil || percentile == nil || empty == nil {
		t.Errorf("errors are %v, %v and %v", base, percentile, empty)
	}
}

func TestDistancesAddUpToTheHighestPercentile(t *testing.T) {
	f, err := front.New(shifting(), 65, &front.Options{Percentiles: []float64{90, 25, 50}})
	if err != nil {
		t.Fatal(err)
	}
	steps, err := f.Distances().Where("year", 2010).Floats("distance")
	if err != nil || len(steps) != 3 {
		t.Fatalf("got %v (%v), want three distances", steps, err)
	}
	sum := 0.0
	for i, q := range []float64{25, 50, 90} {
		sum += steps[i]
		if want := front.GompertzPercentile(hazard(65, 2010), 0.1, q); !(math.Abs(sum-want) < 0.005) {
			t.Errorf("the distances up to A%g add up to %v, want %v", q, sum, want)
		}
	}
}
