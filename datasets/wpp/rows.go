package wpp

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const fetchAgain = "the file may be cut short or edited, so fetch it again"

// A header says which column holds what. The age is at −1 if there is none.
type header struct {
	columns         []string
	code, name, age int
	years, yearAt   []int
}

type row struct {
	line, code, age int
	name            string
	values          []float64
}

var yearOrPeriod = regexp.MustCompile(`^(\d{4})(-\d{4})?$`)

func fields(line string) []string {
	cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `" `)
	}
	return cells
}

// readHeader ignores columns that it does not know, such as last.observed and Source.
func readHeader(line string) (header, error) {
	h := header{columns: fields(strings.TrimPrefix(line, "\ufeff")), code: -1, name: -1, age: -1}
	for i, column := range h.columns {
		switch column {
		case "country_code":
			h.code = i
		case "name", "country":
			h.name = i
		case "age":
			h.age = i
		}
		if match := yearOrPeriod.FindStringSubmatch(column); match != nil {
			year, _ := strconv.Atoi(match[1]) // four digits
			if n := len(h.years); n > 0 && year <= h.years[n-1] {
				return h, fmt.Errorf("the column %s follows %s; years must rise", column, h.columns[h.yearAt[n-1]])
			}
			h.years, h.yearAt = append(h.years, year), append(h.yearAt, i)
		}
	}
	if h.code < 0 || h.name < 0 || len(h.years) == 0 {
		return h, errors.New("the header needs country_code, name, and years such as 2020 or 2015-2020, separated by tabs")
	}
	return h, nil
}

func (h header) readRow(line string, number int) (r row, err error) {
	cells := fields(line)
	if len(cells) != len(h.columns) {
		return r, fmt.Errorf("there are %d cells under %d columns; %s", len(cells), len(h.columns), fetchAgain)
	}
	r = row{line: number, name: cells[h.name], values: make([]float64, len(h.years))}
	if r.code, err = strconv.Atoi(cells[h.code]); err != nil {
		return r, fmt.Errorf("country_code is %q; it must be a whole number", cells[h.code])
	}
	if h.age >= 0 {
		first, _, _ := strings.Cut(strings.TrimSuffix(cells[h.age], "+"), "-")
		if r.age, err = strconv.Atoi(first); err != nil {
			return r, fmt.Errorf("age is %q; write it as 5, 5-9 or 100+", cells[h.age])
		}
	}
	for j, i := range h.yearAt {
		if cells[i] == "" || cells[i] == "NA" {
			r.values[j] = math.NaN()
		} else if r.values[j], err = strconv.ParseFloat(cells[i], 64); err != nil || math.IsInf(r.values[j], 0) {
			return r, fmt.Errorf("the column %s holds %q; it must be a number, or empty if missing", h.columns[i], cells[i])
		}
	}
	return r, nil
}
