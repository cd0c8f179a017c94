package hmd

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/surface"
)

// Column lays one column out by year and age: "female", "male" or "total", or a life table's
// function, such as "mx" or "Lx". The file must hold one population by single years. Of a year
// counted twice it gives the current territory. Cells without a row are NaN, but a file that stops
// part of the way through its last year is an error.
func (f *File) Column(name string) (surface.Grid, []float64, error) {
	j := slices.Index(f.columns, name)
	if j < 0 {
		return surface.Grid{}, nil, fmt.Errorf("hmd: %s has no column %q; it has %s", f.Name, name, strings.Join(f.columns, ", "))
	}
	g, err := f.grid()
	if err != nil {
		return g, nil, err
	}
	values := slices.Repeat([]float64{math.NaN()}, g.Size())
	for i, r := range f.rows {
		if !r.former {
			values[g.Index(int(r.age), int(r.year))] = f.values[j][i]
		}
	}
	return g, values, nil
}

func (f *File) grid() (surface.Grid, error) {
	g := surface.Grid{Axis: f.Axis}
	g.FirstYear, g.LastYear = f.Years()
	if !f.hasAge || f.hasCohort || len(f.groups) > 1 || slices.ContainsFunc(f.rows, func(r row) bool { return r.yearWidth > 1 }) {
		return g, fmt.Errorf("hmd: %s is not one population by age and single year; use a file such as Deaths_1x1.txt", f.Name)
	}
	g.Ages = f.ages()
	for _, r := range f.rows {
		if int(r.age) == g.Ages[len(g.Ages)-1] {
			g.LastWidth = r.width()
			break
		}
	}
	return g, f.checkEnd()
}

// ages lists the first age of every group, rising.
func (f *File) ages() []int {
	var seen [oldestAge + 1]bool
	for _, r := range f.rows {
		seen[r.age] = true
	}
	var ages []int
	for age, ok := range seen {
		if ok {
			ages = append(ages, age)
		}
	}
	return ages
}

// checkEnd reports a file whose last row is younger than the last row of the year before it, as
// when a download was cut short.
func (f *File) checkEnd() error {
	last := f.rows[len(f.rows)-1]
	for _, r := range slices.Backward(f.rows) {
		if r.year == last.year {
			continue
		}
		if r.year < last.year && r.ageWidth == open && last.ageWidth != open {
			return fmt.Errorf("hmd: %s, line %d: the file stops at age %d of %d; it was cut short, so download it again",
				f.Name, last.line, last.age, last.year)
		}
		break
	}
	return nil
}

// settleWidths gives a width to ages written as bare numbers. A last age of 110 is open, as in
// every HMD file, and the ages 0, 1, 5, 10, ... are the groups of an abridged table.
func (f *File) settleWidths() {
	ages := f.ages()
	abridged := len(ages) > 3 && ages[0] == 0 && ages[1] == 1 &&
		!slices.ContainsFunc(ages[2:], func(age int) bool { return age%5 != 0 })
	var widths [oldestAge + 1]int16
	for i, age := range ages {
		last := i == len(ages)-1
		switch {
		case last && (age == 110 || abridged):
			widths[age] = open
		case abridged:
			widths[age] = int16(ages[i+1] - age)
		default:
			widths[age] = 1
		}
	}
	for i, r := range f.rows {
		if r.ageWidth == unstated {
			f.rows[i].ageWidth = widths[r.age]
		}
	}
}

// checkDuplicates reports two rows for one cell.
func (f *File) checkDuplicates() error {
	rows := f.rows
	if !slices.IsSortedFunc(rows, compareRows) {
		rows = slices.Clone(rows)
		slices.SortStableFunc(rows, compareRows)
	}
	for i := 1; i < len(rows); i++ {
		if a, b := rows[i-1], rows[i]; compareRows(a, b) == 0 {
			cell := fmt.Sprintf("%v %d", f.Axis, b.year)
			if f.hasAge {
				cell += fmt.Sprintf(", age %d", b.age)
			}
			return fmt.Errorf("hmd: %s, line %d: %s is also on line %d; keep one of them", f.Name, b.line, cell, a.line)
		}
	}
	return nil
}

// compareRows is the order of published files.
func compareRows(a, b row) int {
	return cmp.Or(int(a.group-b.group), cmp.Compare(a.place(), b.place()))
}

func (r row) place() int64 {
	place := int64(r.year)<<40 | int64(r.age)<<16 | int64(math.MaxInt16-r.cohort)
	if !r.former {
		place |= 1 << 32
	}
	return place
}

// identity is the population of a row, whose own columns overrule the heading.
func (f *File) identity(r row, sex surface.Sex) surface.Identity {
	var own surface.Identity
	if len(f.groups) > 0 {
		own = f.groups[r.group]
	}
	return surface.Identity{Country: cmp.Or(own.Country, f.Country, f.Area), Sex: cmp.Or(own.Sex, sex)}
}
