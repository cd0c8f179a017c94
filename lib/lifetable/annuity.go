package lifetable

import (
	"math"
	"slices"

	"github.com/lexis/lexis/internal/plausible"
)

// Annuity is the factor of a life annuity-due, ä(x) = Σ vᵏ·l(x+k)/l(x) with v = 1/(1 + interest):
// the present value of 1 a year, paid at an age and on every later birthday. Interest is a yearly
// fraction, such as 0.03. For payment in arrears subtract 1. The open group is as for [Table.Life],
// which has other contracts.
//
// It is NaN unless the table has single years from that age on and interest is between −1 and 1, and +Inf
// if negative interest outweighs the last group's mortality.
func (t *Table) Annuity(age int, interest float64) float64 {
	first, found := slices.BinarySearch(t.Age, age)
	last := len(t.Age) - 1
	if !found || t.Age[last]-age != last-first || !plausible.Interest(interest) {
		return math.NaN()
	}
	v := 1 / (1 + interest)
	value := 1 / max(1-v*math.Exp(-t.lastHazard()), 0)
	for i := last - 1; i >= first; i-- {
		if t.Qx[i] >= 1 {
			value = 0
		}
		value = 1 + v*(1-t.Qx[i])*value
	}
	return value
}

// lastHazard is the hazard from birthday to birthday in the last group. As at any single age, nobody
// outlives a year in which the rate is 2 or more.
func (t *Table) lastHazard() float64 {
	if ex := t.Ex[len(t.Ex)-1]; !(ex <= 0.5) {
		return 1 / ex
	}
	return math.Inf(1)
}
