package front_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/regress"
)

func TestWalled(t *testing.T) {
	f := verify.Must(front.New(shifting(), 65, nil))
	walled, free := verify.Must(f.Walled(100)), verify.Must(f.Walled(math.Inf(1)))
	first, last := walled.Tables[0], walled.Tables[30]
	fall := func(age int) float64 { return math.Log(first.Mx[age-65] / last.Mx[age-65]) }
	verify.Near(t, "fall at the wall", fall(100), 0, 1e-12)
	verify.Near(t, "fall beyond it", fall(108), 0, 1e-12)
	verify.Near(t, "fall at 93 over that at 65", fall(93)/fall(65), 0.2, 1e-9)
	for _, year := range []int{2000, 2015, 2030} {
		verify.Near(t, "e65", walled.Expectancy().At(year), f.Expectancy().At(year), 1e-5)
		// Gompertz rates that fall in proportion are the same as rates that shift.
		verify.Near(t, "A90 without a wall", free.Age(90).At(year), f.Age(90).At(year), 0.02)
	}
	for _, wall := range []float64{math.NaN(), 65, 66} {
		if _, err := f.Walled(wall); err == nil {
			t.Errorf("a wall at %v was accepted", wall)
		}
	}
}

func TestNeweyWestTrend(t *testing.T) {
	var track front.Track
	var years []float64
	for year := range 60 {
		years = append(years, float64(year))
		track.Years, track.Values = append(track.Years, year), append(track.Values, 0.01*float64(year)+math.Sin(float64(year)/4))
	}
	plain, serial := track.Trend(), track.NeweyWestTrend(10)
	want := verify.Must(regress.Line(years, track.Values, &regress.LinearOptions{Times: years, Lags: 10})).Slope()
	if serial != want || math.Abs(serial.Value-plain.Value) > 1e-12 || serial.SE < 1.5*plain.SE {
		t.Errorf("got %v, want %v, which is wider than %v", serial, want, plain)
	}
	if short := track.Between(0, 1).NeweyWestTrend(0); !math.IsNaN(short.Value) {
		t.Errorf("two years have the trend %v", short)
	}
}

// A wall at 105 slows the highest percentiles most.
func ExampleFront_Walled() {
	f := verify.Must(front.New(shifting(), 65, nil))
	walled := verify.Must(f.Walled(105))
	for _, q := range []float64{50, 99} {
		fmt.Printf("A%g: %.2f against %.2f\n", q, walled.Age(q).Speed().Value, f.Age(q).Speed().Value)
	}
	// Output:
	// A50: 0.18 against 0.17
	// A99: 0.09 against 0.20
}
