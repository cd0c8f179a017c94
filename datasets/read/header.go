package read

import (
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// findHeader finds the header of counts or of people among the first rows of a sheet, as rows[top:end].
func (j *job) findHeader(rows [][]string) (top, end int) {
	if top, end = j.countsHeader(rows); end == 0 && j.seekAges(rows) {
		top, end = j.countsHeader(rows)
	}
	for i, row := range rows {
		switch {
		case end > 0 && i >= end:
			return top, end
		case len(row) == 1 && (end > 0 || strings.ContainsAny(row[0], ",;\t|")): // a title, or the wrong separator
		case j.listsPeople(row), end == 0 && j.listsCounts(row): // the rows below it are wrong, and an error will say how
			return i, i + 1
		}
	}
	return top, end
}

// countsHeader finds the first row of numbers above which stands enough to make counts of them.
func (j *job) countsHeader(rows [][]string) (top, end int) {
	for first := 1; first < len(rows); first++ {
		if !j.holdsData(rows[first]) {
			continue
		}
		if top, end = j.headerAbove(rows, first); end == 0 {
			continue
		}
		next := rows[first:min(first+5, len(rows))]
		h := j.header(rows[top:end], rows[first:])
		age := h.find("age")
		if h.usable() && (age < 0 || j.fits("age", columnOf(next, age)) > 0 && !j.namesAge(columnOf(next[:min(2, len(next))], age))) {
			return top, end
		}
	}
	return 0, 0
}

// listsCounts reports whether one row of names is enough for counts.
func (j *job) listsCounts(names []string) bool { return j.header([][]string{names}, nil).usable() }

// holdsData tells a row of data from one of a header, whose only numbers may be years.
func (j *job) holdsData(row []string) bool {
	years, total := false, false
	for column, cell := range row {
		switch l := j.label(cell); {
		case l.Year.First != 0 && (column > 0 || table.Filled(row) == 1):
			years = years || table.IsNumber(cell)
		case l.HasAge && !years, table.IsNumber(vocabulary.Number(cell)) && l.Unit == vocabulary.Unit{}:
			return true
		default:
			total = total || l.Total && !years
		}
	}
	return years && total && row[0] != ""
}

// headerAbove gives the rows that head the data starting at a row. They reach up and down from the anchor.
func (j *job) headerAbove(rows [][]string, first int) (top, end int) {
	const deepest = 8
	top = first
	for top > max(first-deepest, 0) && (j.namesAges(rows[top-1]) || !j.holdsData(rows[top-1])) {
		if top--; j.namesAges(rows[top]) {
			break
		}
	}
	at, _ := j.anchor(rows[top:first])
	if at < 0 {
		return 0, 0
	}
	top += at
	lead := j.header(rows[top:first], rows[first:]).lead()
	for end = first; end > top+1 && len(rows[end-1]) <= lead && !slices.ContainsFunc(rows[end-1], j.namesKey); {
		end-- // it heads the first section
	}
	for top > 0 && end-top < deepest {
		wrapped := top > 1 && table.Filled(rows[top-1]) > 2 && !j.holdsData(rows[top-1]) && j.namesAges(rows[top-2]) && table.Filled(rows[top-2]) > 2
		if !wrapped && !j.groupsColumns(rows[top-1], lead) { // long names may be wrapped over rows
			break
		}
		top--
	}
	return top, end
}

// anchor finds the row of a header that names the ages or lists them, and reports whether there is one.
// Failing that it gives the last row that reaches past the first column and is no step of a stair of headings, or −1.
func (j *job) anchor(rows [][]string) (row int, named bool) {
	row = -1
	for r, cells := range slices.Backward(rows) {
		if j.namesAges(cells) {
			return r, true
		} else if len(cells) > 1 && (row < 0 || table.Filled(rows[row]) == 1 && len(cells) > len(rows[row])) {
			row = r
		}
	}
	return row, false
}

func (j *job) namesAges(row []string) bool {
	numbered := func(cell string) bool { return table.IsNumber(cell) && j.label(cell).Year.First == 0 }
	return table.Filled(row) > 1 && j.namesAge(row) && !slices.ContainsFunc(row, numbered) || j.listsAges(row)
}

func (j *job) namesAge(row []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool { return j.label(cell).Name == "age" })
}

func (j *job) namesKey(cell string) bool {
	l := j.label(cell)
	return !l.Loose && (slices.Contains(keyColumns, l.Name) || l.Name == "unit" || l.Name == "indicator")
}

// listsAges reports whether a row is a header with ages across it, and not one of small numbers.
func (j *job) listsAges(row []string) bool {
	ages, worded, rising, last := 0, 0, 0, vocabulary.Span{First: -1}
	for _, cell := range row {
		switch l := j.label(cell); {
		case l.HasAge:
			if ages++; l.Age.First > last.First {
				rising++
			}
			if last = l.Age; !table.IsNumber(cell) {
				worded++
			}
		case table.IsNumber(cell):
			return false
		}
	}
	return ages > 1 && (worded > 2 || slices.ContainsFunc(row, j.namesKey) && (!j.namesAge(row) || ages > 2) ||
		row[0] == "" && ages > 4 && rising == ages)
}

// groupsColumns tells an upper row of the header from a title. Over the lead columns of keys it has
// nothing, or the name of what it lists; or else it gives several sexes, years or measures.
func (j *job) groupsColumns(row []string, lead int) bool {
	lead = min(lead, len(row))
	if !slices.ContainsFunc(row[:lead], func(cell string) bool { return cell != "" && !j.namesKey(cell) }) {
		return !slices.ContainsFunc(row, func(cell string) bool { return table.IsNumber(cell) && j.label(cell).Year.First == 0 })
	}
	if table.Filled(row) == len(row) { // tables side by side have gaps between their titles
		row = row[lead:]
	}
	var sexes, years, named int
	for _, cell := range row {
		switch l := j.label(cell); {
		case l.Sex != "":
			sexes++
		case l.Year.First != 0:
			years++
		case l.Measured():
			named++
		}
	}
	return max(sexes, years, named) > 1
}

func cellOf(row []string, column int) string {
	if column < len(row) {
		return row[column]
	}
	return ""
}

// columnOf gives the cells of a column that are not empty, in rows that are more than a remark.
func columnOf(rows [][]string, column int) (cells []string) {
	for _, row := range rows {
		if cell := cellOf(row, column); cell != "" && table.Filled(row) > 1 {
			cells = append(cells, cell)
		}
	}
	return cells
}

// fits gives the share of cells that can be read as a key of that name.
func (j *job) fits(name string, cells []string) float64 {
	n := 0
	for _, cell := range cells {
		ok := true
		switch l := j.label(cell); name {
		case "age":
			ok = l.HasAge || vocabulary.Summary(cell) != "" || vocabulary.PartOfYear(cell)
		case "year", "cohort":
			ok = l.Year.First != 0 && l.Name == vocabulary.Value || l.Total
		case "sex":
			_, ok = j.sexOf(cell)
		}
		if ok {
			n++
		}
	}
	return float64(n) / float64(max(len(cells), 1))
}
