// Package coaledemeny has the years lived under age 5 by those who die there, in Coale and Demeny's West
// model (Preston, Heuveline and Guillot 2001, Table 3.3). Both depend on the infant death rate m0.
package coaledemeny

// high is the infant death rate from which the values are constant.
const high = 0.107

// Infant is 1a0.
func Infant(m0 float64) (female, male float64) {
	if m0 >= high {
		return 0.35, 0.33
	}
	return 0.053 + 2.8*m0, 0.045 + 2.684*m0
}

// Child is 4a1.
func Child(m0 float64) (female, male float64) {
	if m0 >= high {
		return 1.361, 1.352
	}
	return 1.522 - 1.518*m0, 1.651 - 2.816*m0
}
