package surface

import (
	"fmt"
	"strings"

	"github.com/lexis/lexis/lib/frame"
)

// Sex is the sex of a population, spelt as in output tables. The zero value is "not stated".
type Sex string

// The sexes, and both together.
const (
	Female Sex = "female"
	Male   Sex = "male"
	Total  Sex = "total"
)

// Sexes returns Female and Male, to range over.
func Sexes() []Sex { return []Sex{Female, Male} }

// Valid reports whether s is Female, Male or Total.
func (s Sex) Valid() bool { return s == Female || s == Male || s == Total }

// An Identity says whose mortality a result describes. Either field may be empty.
type Identity struct {
	Country string // the HMD code, or any name
	Sex     Sex
}

// String is, for instance, "JPN female".
func (id Identity) String() string {
	if text := strings.TrimSpace(id.Country + " " + string(id.Sex)); text != "" {
		return text
	}
	return "the population"
}

// Tag puts the columns country and sex, where they are known, in front of a result's frame.
func (id Identity) Tag(f frame.Frame) frame.Frame {
	if id.Sex != "" {
		f = f.Tag("sex", id.Sex)
	}
	if id.Country != "" {
		f = f.Tag("country", id.Country)
	}
	return f
}

// Rows keeps the rows of a table that are for id, by whichever of the columns country and sex the
// table has and id states. It is an error if there are none.
func (id Identity) Rows(t frame.Table) (frame.Frame, error) {
	f := frame.From(t)
	if id.Country != "" && f.Has("country") {
		f = f.Where("country", id.Country)
	}
	if id.Sex != "" && f.Has("sex") {
		f = f.Where("sex", id.Sex)
	}
	if f.Err == nil && f.Nrow() == 0 {
		return f, fmt.Errorf("surface: the table has no rows for %v; check its columns country and sex, or drop them", id)
	}
	return f, f.Err
}

// Identify reads the identity of a table that holds one population: its columns country and sex,
// if it has them, must each have one value.
func Identify(t frame.Table) (Identity, error) {
	f := frame.From(t)
	only := func(column string) (string, error) {
		if !f.Has(column) || f.Nrow() == 0 {
			return "", f.Err
		}
		values, err := f.Strings(column)
		for _, v := range values {
			if v != values[0] {
				return "", fmt.Errorf("surface: the table mixes %s %q and %q; choose one, as in Where(%q, %q)",
					column, values[0], v, column, values[0])
			}
		}
		return values[0], err
	}
	country, err := only("country")
	if err != nil {
		return Identity{}, err
	}
	text, err := only("sex")
	if sex := Sex(text); err == nil && sex != "" && !sex.Valid() {
		err = fmt.Errorf("surface: sex is %q; write female, male or total", text)
	}
	return Identity{country, Sex(text)}, err
}

// Axis says what a surface's years are.
type Axis int

// Years are calendar years on the Period axis and years of birth on the Cohort axis.
const (
	Period Axis = iota
	Cohort
)

// String is the axis's column name: "year" or "cohort".
func (a Axis) String() string {
	if a == Cohort {
		return "cohort"
	}
	return "year"
}

// AxisOf is Cohort for a table with a column cohort and no column year.
func AxisOf(t frame.Table) Axis {
	if f := frame.From(t); f.Has("cohort") && !f.Has("year") {
		return Cohort
	}
	return Period
}
