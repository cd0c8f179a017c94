// Package fiveyear projects a population in five-year steps from paths of life expectancy, as the
// UN's probabilistic projections do (Ševčíková, Li, Kantorová, Gerland and Raftery 2016).
//
// [Fit] extends the death rates of both sexes to age 130 and finds their pattern of decline.
// [FromBounds] or package doublelogistic gives paths of life expectancy at birth, e0.
// [Model.Project] turns each e0 into death rates and carries the people now alive forward.
// There are no births and no migration: the package serves questions about the old.
//
// A five-year period is named by its first year, so 2020 is 2020–2025, and an age group by its
// first age.
package fiveyear

// step is the length of a period, and the width of an age group from age 5, in years.
const step = 5

// Death rates are for the groups 0, 1–4, 5–9, …, 125–129 and 130+. People are counted in the same
// groups, except that the first two are one.
const (
	openAge     = 130
	rateGroups  = openAge/step + 2
	countGroups = rateGroups - 1
)

// The sexes, as indices in the order of surface.Sexes.
const (
	women = iota
	men
)

// A curve has one value for each age group of the death rates.
type curve [rateGroups]float64

// A pyramid has one value for each age group of the population.
type pyramid [countGroups]float64

// group is the index in a curve of the group that starts at an age of 5 or more.
func group(age int) int { return age/step + 1 }

// rateAges lists the first ages of the groups of a curve.
func rateAges() []int {
	ages := []int{0, 1}
	for age := step; age <= openAge; age += step {
		ages = append(ages, age)
	}
	return ages
}
