// Package standard compares mortality free of the effect of age structure.
//
// [Rates] is direct standardisation: the population's rates applied to a standard's people. [Excess] is
// indirect: a baseline's rates applied to the population's people, which gives the deaths expected, the
// excess over them and the standardised mortality ratio.
package standard

import "github.com/lexis/lexis/lib/frame"

// European2013 is Eurostat's European Standard Population of 2013: 100,000 people in the groups
// 0, 1-4, 5-9 and so on to 95+. It has the columns age and population.
func European2013() frame.Frame {
	return population("European Standard Population of 2013", append([]int{0, 1}, everyFifth(5, 95)...),
		1000, 4000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 800, 200)
}

// WHO is the WHO's World Standard for 2000-2025 (Ahmad et al. 2001), in the groups 0-4, 5-9 and so on
// to 100+. As published, its people add up to 100,035.
func WHO() frame.Frame {
	return population("WHO World Standard", everyFifth(0, 100),
		8860, 8690, 8600, 8470, 8220, 7930, 7610, 7150, 6590, 6040, 5370, 4550, 3720, 2960, 2210, 1520, 910, 440, 150, 40, 5)
}

func population(name string, ages []int, people ...float64) frame.Frame {
	f := frame.New(frame.Column("age", ages), frame.Column("population", people))
	f.Notes = f.Notes.State("%s", name)
	return f
}

func everyFifth(first, last int) (ages []int) {
	for age := first; age <= last; age += 5 {
		ages = append(ages, age)
	}
	return ages
}
