// Package wpp reads the tables of the UN's World Population Prospects in the layout of the R package
// wpp2019: tab-separated text with a row for each location, or location and age group, and a column
// for each year or five-year period.
package wpp

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
)

// A Table is one file, such as mxF.txt or e0Mproj.txt. Its numbers keep the file's units, so
// populations are in thousands.
type Table struct {
	Notes     meta.Notes
	Years     []int // rising; a period is named by its first year
	Ages      []int // the first age of each group, the last being open; nil if the table has no ages
	Locations []Location
}

// A Location is a country or a region with its numbers.
type Location struct {
	Code   int // the UN's M49 code
	Name   string
	Values [][]float64 // Values[i][j] is at Ages[i] in Years[j]; there is one row if the table has no ages
}

// Country reports whether l is a country or territory, and not a group of them.
func (l Location) Country() bool { return l.Code < 900 }

// Detect reports whether the start of a file is the header of a table that [Read] takes.
func Detect(start []byte) bool {
	line, _, _ := bytes.Cut(start, []byte("\n"))
	_, err := readHeader(string(line))
	return err == nil
}

// Read reads a table. The name is for messages and notes. An empty cell or NA is missing. Rows may
// come in any order, and may be repeated unchanged, as some are in the UN's mxM.txt.
func Read(r io.Reader, name string) (*Table, error) {
	data, _, err := unpack.All(r)
	if err != nil {
		return nil, fmt.Errorf("wpp: %s: %w", name, err)
	}
	first, body, _ := strings.Cut(string(data), "\n")
	h, err := readHeader(first)
	if err != nil {
		return nil, fmt.Errorf("wpp: %s, line 1: %w", name, err)
	}
	var rows []row
	number := 1
	for line := range strings.Lines(body) {
		if number++; strings.TrimSpace(line) == "" {
			continue
		}
		next, err := h.readRow(line, number)
		if err = cmp.Or(err, unpack.CheckExtent(len(rows), len(h.columns))); err != nil {
			return nil, fmt.Errorf("wpp: %s, line %d: %w", name, number, err)
		}
		rows = append(rows, next)
	}
	t := &Table{Years: h.years, Notes: meta.From(meta.Source{Provider: "UN WPP", Name: name})}
	if err := t.gather(rows, h.age >= 0); err != nil {
		return nil, fmt.Errorf("wpp: %s: %w", name, err)
	}
	return t, nil
}

// gather groups rows by location, in order of first appearance, and requires the same ages of all.
func (t *Table) gather(rows []row, byAge bool) error {
	var codes, ages []int
	groups := map[int][]row{}
	for _, r := range rows {
		if groups[r.code] == nil {
			codes = append(codes, r.code)
		}
		groups[r.code] = append(groups[r.code], r)
	}
	if len(codes) == 0 {
		return fmt.Errorf("there are no rows under the header; %s", fetchAgain)
	}
	for _, code := range codes {
		group := groups[code]
		slices.SortStableFunc(group, func(a, b row) int { return a.age - b.age })
		l := Location{Code: code, Name: strings.Clone(group[0].name)}
		var own []int
		for i, r := range group {
			if i == 0 || r.age != group[i-1].age {
				own, l.Values = append(own, r.age), append(l.Values, r.values)
			} else if slices.Compare(r.values, group[i-1].values) != 0 {
				return fmt.Errorf("lines %d and %d give different numbers for %s; remove one", group[i-1].line, r.line, l.Name)
			}
		}
		if ages == nil {
			ages = own
		}
		if !slices.Equal(own, ages) {
			return fmt.Errorf("%s, from line %d, has the ages %v, but %s has %v; %s",
				l.Name, group[0].line, own, t.Locations[0].Name, ages, fetchAgain)
		}
		t.Locations = append(t.Locations, l)
	}
	if byAge {
		t.Ages = ages
	}
	return nil
}

// Find returns the location that has a code, such as "392", or a name, such as "Japan", in any case.
func (t *Table) Find(location string) (Location, bool) {
	for _, l := range t.Locations {
		if strconv.Itoa(l.Code) == location || strings.EqualFold(l.Name, location) {
			return l, true
		}
	}
	return Location{}, false
}

// Frame has the columns country_code, name, year, age (if the table has ages) and value. Missing
// numbers have no row.
func (t *Table) Frame() frame.Frame {
	var codes, years, ages []int
	var names []string
	var values []float64
	for _, l := range t.Locations {
		for j, year := range t.Years {
			for i, row := range l.Values {
				if math.IsNaN(row[j]) {
					continue
				}
				codes, names = append(codes, l.Code), append(names, l.Name)
				years, values = append(years, year), append(values, row[j])
				if t.Ages != nil {
					ages = append(ages, t.Ages[i])
				}
			}
		}
	}
	f := frame.New(frame.Column("country_code", codes), frame.Column("name", names), frame.Column("year", years))
	if t.Ages != nil {
		f = f.With(frame.Column("age", ages))
	}
	return f.With(frame.Column("value", values)).Noted(t.Notes)
}
