package backtest

import (
	"fmt"
	"math"

	"github.com/lexis/lexis/lib/lifetable"
)

// A Target is the yearly quantity that forecasters aim at.
type Target struct {
	Label   string                         // the quantity, on the scale of its scores
	Observe func(d Data, year int) float64 // NaN if the data do not show it
	Scale   func(float64) float64          // an increasing function applied before scoring; nil is none
}

func (t Target) scaled(v float64) float64 {
	if t.Scale == nil {
		return v
	}
	return t.Scale(v)
}

// Count is the number of people of an age or older on 1 January, scored as its natural logarithm.
// A count below ½ is taken as ½.
func Count(age int) Target {
	return Target{
		Label: fmt.Sprintf("ln(people aged %d+)", age),
		Observe: func(d Data, year int) float64 {
			if d.Population == nil {
				return math.NaN()
			}
			return d.Population.AtLeast(age, year)
		},
		Scale: LogCount,
	}
}

// LogCount is the scale of [Count]: the natural logarithm of a count, or of ½ if that is more.
func LogCount(count float64) float64 { return math.Log(max(count, 0.5)) }

// Expectancy is period life expectancy at an age, in years, by the default life table.
func Expectancy(age int) Target {
	return Target{
		Label: fmt.Sprintf("e%d in years", age),
		Observe: func(d Data, year int) float64 {
			t, err := lifetable.New(d.Mortality.Period(year).Ages(age, math.MaxInt), nil)
			if err != nil {
				return math.NaN()
			}
			return t.Expectancy(age)
		},
	}
}
