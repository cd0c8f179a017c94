package law

import (
	"math"

	"github.com/lexis/lexis/lib/infer"
)

// The laws for the whole of life take their starting values from the observed rates at the ages that each
// term rules. Ages here are years since the origin.

// rate is the observed rate about an age, pooled over a tenth of that age on either side. Where
// the data have none, it is that of the guess's Gompertz law, which has a floor.
func (g Guess) rate(x float64) float64 {
	var deaths, exposure float64
	if s := g.data; s != nil {
		for i, age := range s.Age {
			if from := float64(age) - g.Origin; from <= 1.1*x && from+s.Width(i) > 0.9*x && s.Exposure[i] > 0 && s.Deaths[i] >= 0 {
				deaths, exposure = deaths+s.Deaths[i], exposure+s.Exposure[i]
			}
		}
	}
	if exposure > 0 {
		return max(deaths, 0.5) / exposure
	}
	return max(g.level().Start*math.Exp(g.Slope*x), 1e-4)
}

// immaturity is a1 and b1 of a1·exp(−b1·x). The bound on b1 keeps age 0 alone from driving both without limit.
func (g Guess) immaturity() (level, fall infer.Parameter) {
	b := min(max(math.Log(g.rate(0)/g.rate(1)), 0.3), 5)
	return infer.Positive("a1", g.rate(0)*math.Exp(b/2)), infer.Between("b1", b, 0.1, 10)
}

// senescence is a and b of the Gompertz law through the rates at 55 and 80.
func (g Guess) senescence() (a, b float64) {
	b = min(max(math.Log(g.rate(80)/g.rate(55))/25, 0.03), 0.2)
	return g.rate(80) * math.Exp(-80.5*b), b
}

// humps are where a search for the hump starts, since the likelihood can have a maximum for each: accidents,
// childbirth and tuberculosis, or a swell over all adult ages.
var humps = [...]struct{ centre, width float64 }{{21, 4}, {28, 10}, {40, 20}}

func (g Guess) hump(name string) (height float64, centre infer.Parameter, width float64) {
	h := humps[g.start]
	a, b := g.senescence()
	return max(g.rate(h.centre)-a*math.Exp(b*h.centre), g.rate(h.centre)/5), infer.Between(name, h.centre, 10, 45), h.width
}
