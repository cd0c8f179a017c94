// Package hmd reads the files of the Human Mortality Database and of its relatives, the Japanese,
// Canadian and United States databases.
//
// It takes deaths, exposures, rates, populations, births, life expectancies and life tables, by
// period or cohort, in single or grouped ages and years or in Lexis triangles. A file may be as
// published or as saved again by R or a spreadsheet. Where a title and the rows disagree about
// ages or years, the rows are believed.
package hmd

import (
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// A Kind is what a file measures. Except for a life table, it names the column of [File.Frame].
type Kind string

// The kinds of file.
const (
	Deaths     Kind = "deaths"
	Exposures  Kind = "exposure"
	Rates      Kind = "mx"
	Population Kind = "population"
	Births     Kind = "births"
	Expectancy Kind = "ex" // at birth
	LifeTable  Kind = "life table"
	Unknown    Kind = "value" // neither the title nor the file's name says
)

// A Heading is what the title and the name of a file say about it. Any text may be empty.
type Heading struct {
	Title    string
	Provider string // HMD, JMD, CHMD or USMDB
	Area     string // the population as the title names it, such as "Japan"
	Country  string // its HMD code
	Release  string // the date last modified, as 2006-01-02
	Protocol string // the version of the Methods Protocol, such as "v6"
	Kind     Kind
	Sex      surface.Sex // of a life table
	Axis     surface.Axis
}

// A File is a table of numbers by year and, usually, by age.
type File struct {
	Heading
	Name  string
	Notes meta.Notes

	rows    []row
	groups  []surface.Identity // the populations that the rows name, if they name any
	columns []string           // female, male and total, or a life table's functions
	values  [][]float64        // by column, NaN where missing

	hasAge, hasCohort bool
}

// A row says which cell a line of the file describes.
type row struct {
	line, group     int32
	year, yearWidth int16
	age, ageWidth   int16 // the width is open, or unstated for a bare number
	cohort          int16 // of a Lexis triangle; 0 in the open age group
	former          bool  // counted on the territory as it was before a change on 1 January
}

const (
	open     = -1
	unstated = 0
)

func (r row) width() float64 {
	if r.ageWidth == open {
		return math.Inf(1)
	}
	return float64(r.ageWidth)
}

// Years returns the first and last year, or cohort, that the rows cover.
func (f *File) Years() (first, last int) {
	for i, r := range f.rows {
		if i == 0 || int(r.year) < first {
			first = int(r.year)
		}
		last = max(last, int(r.year+r.yearWidth-1))
	}
	return first, last
}

// Frame is the file in long form, with these columns where they apply: country, sex, year (or
// cohort), year_width, age, age_width, cohort (of a Lexis triangle), territory, and then one named
// by the file's [Kind], or those of a life table.
//
// A population file counts a year twice if the territory changed: territory is "former" in the
// rows written like 1973-, and "current" in all others.
func (f *File) Frame() frame.Frame {
	if f.Kind == LifeTable {
		table := f.keys(f.Sex)
		for j, name := range f.columns {
			table = table.With(frame.Column(name, f.values[j]))
		}
		return table.Noted(f.Notes)
	}
	var sexes []surface.Sex
	for _, name := range f.columns {
		sexes = append(sexes, surface.Sex(name))
	}
	return f.keys(sexes...).With(frame.Column(string(f.Kind), slices.Concat(f.values...))).Noted(f.Notes)
}

// keys returns the columns that identify the rows, repeated for each sex.
func (f *File) keys(sexes ...surface.Sex) frame.Frame {
	n := len(sexes)
	table := frame.New(frame.Column(f.Axis.String(), each(f, n, func(r row) int { return int(r.year) })))
	if slices.ContainsFunc(f.rows, func(r row) bool { return r.yearWidth > 1 }) {
		table = table.With(frame.Column("year_width", each(f, n, func(r row) int { return int(r.yearWidth) })))
	}
	if f.hasAge {
		table = table.With(
			frame.Column("age", each(f, n, func(r row) int { return int(r.age) })),
			frame.Column("age_width", each(f, n, row.width)))
	}
	if f.hasCohort {
		table = table.With(frame.Column("cohort", each(f, n, func(r row) float64 {
			if r.cohort == 0 {
				return math.NaN()
			}
			return float64(r.cohort)
		})))
	}
	if slices.ContainsFunc(f.rows, func(r row) bool { return r.former }) {
		table = table.With(frame.Column("territory", each(f, n, func(r row) string {
			if r.former {
				return "former"
			}
			return "current"
		})))
	}
	var countryOf, sexOf []string
	for _, sex := range sexes {
		for _, r := range f.rows {
			id := f.identity(r, sex)
			countryOf, sexOf = append(countryOf, id.Country), append(sexOf, string(id.Sex))
		}
	}
	names := table.Names()
	if slices.ContainsFunc(sexOf, nonEmpty) {
		table, names = table.With(frame.Column("sex", sexOf)), slices.Insert(names, 0, "sex")
	}
	if slices.ContainsFunc(countryOf, nonEmpty) {
		table, names = table.With(frame.Column("country", countryOf)), slices.Insert(names, 0, "country")
	}
	return table.Select(names...)
}

func nonEmpty(s string) bool { return s != "" }

// each returns a value for every row, n times over.
func each[T any](f *File, n int, value func(row) T) []T {
	values := make([]T, len(f.rows))
	for i, r := range f.rows {
		values[i] = value(r)
	}
	return slices.Repeat(values, n)
}
