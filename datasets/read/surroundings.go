package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// heedSurroundings amends headings by what stands round them: the row above, the units below, and
// what the column holds.
func (j *job) heedSurroundings(t *table.Table, headings []heading) {
	for column := range headings {
		h := &headings[column]
		if h.name == "population" && h.rank > 0 && h.slot == (slot{}) && !startsWithNumbers(t, column) {
			h.meaning = meaning{"country", len(countWords)}
		}
		if h.name == "deaths" && h.rank > 0 && table.Key(t.Header[column]) == "totaldeaths" && hasSexes(headings) {
			h.sex = "total"
		}
		if column < len(t.Units) {
			*h = h.in(unitIn(t.Units[column]))
		}
	}
	if len(t.Title) > 0 {
		j.heedRowAbove(t, headings)
	}
}

// joinRowBelow reads a header of two rows whose upper row names the ages: then the lower has
// nothing under the ages, and a measure, a sex or a year under the rest.
func (j *job) joinRowBelow(t *table.Table) {
	lower := t.Units
	if lower == nil {
		lower = t.Row(0)
	}
	upper, joined, filled := j.headings(t.Header), slices.Clone(t.Header), 0
	for column, cell := range lower[:min(len(lower), len(upper))] {
		if cell == "" {
			continue
		}
		if h := j.heading(cell); !h.measured() || h.hasAge || slices.Contains(keyColumns, upper[column].name) {
			return
		}
		joined[column], filled = cell, filled+1
	}
	if filled < 2 || t.Len() < 2 {
		return
	}
	if t.Units == nil {
		t.Drop(func(i int) bool { return i == 0 })
	}
	t.Title, t.Header, t.Units = append(t.Title, t.Header), joined, nil
	t.Notes = t.Notes.State("the header takes two rows")
}

func hasSexes(headings []heading) bool {
	return slices.ContainsFunc(headings, func(h heading) bool { return h.sex != "" })
}

func startsWithNumbers(t *table.Table, column int) bool {
	for i := range t.Len() {
		if cell := table.Fold(t.Cell(i, column)); !table.Missing(cell) {
			return strings.Trim(cell, "0123456789.,' eE+-") == ""
		}
	}
	return false
}

// heedRowAbove reads a header of two rows, whose upper cells, such as Women and Men, each span the
// columns up to the next.
func (j *job) heedRowAbove(t *table.Table, headings []heading) {
	above := t.Title[len(t.Title)-1]
	groups := make([]heading, len(headings))
	named := 0
	for column := range groups {
		if column < len(above) && above[column] != "" {
			if groups[column] = j.heading(above[column]); groups[column].measured() && headings[column].measured() {
				named++
			}
		} else if column > 0 {
			groups[column] = groups[column-1]
		}
	}
	if named < 2 {
		return
	}
	for column, group := range groups {
		if h := &headings[column]; h.measured() && group.measured() {
			h.sex, h.year = cmp.Or(h.sex, group.sex), cmp.Or(h.year, group.year)
			if h.name == unnamed {
				h.meaning = group.meaning
			}
			*h = h.in(group.unit)
		}
	}
	t.Notes = t.Notes.State("the row above the header groups its columns")
}

// nameMeasure settles what unnamed numbers are, by the option or else by the title or the file's name.
func (j *job) nameMeasure(t *table.Table, headings []heading) error {
	first := slices.IndexFunc(headings, func(h heading) bool { return h.name == unnamed })
	if first < 0 {
		return nil
	}
	named := slices.ContainsFunc(headings, func(h heading) bool { return h.measured() && h.name != unnamed })
	measure, size := j.Measure, unit{}
	for _, place := range [][2]string{{"title", strings.Join(slices.Concat(t.Title...), " ")}, {"name", t.Name}} {
		size = cmp.Or(size, unitIn(place[1]))
		if measure == "" && !named {
			if measure = measureIn(place[1]); measure != "" {
				t.Notes = t.Notes.State("the numbers are %s, by the file's %s; if not, give --measure (Options.Measure)",
					measure, place[0])
			}
		}
	}
	if measure == "" && !named {
		return fmt.Errorf("%s: nothing says what the numbers under %s are; give --measure (Options.Measure) as deaths, "+
			"exposure, population, mx or qx", t.Name, table.Quote(t.Header[first]))
	}
	for column, h := range headings {
		if h.name == unnamed && measure == "" {
			headings[column] = heading{} // beside named measures, it is just another column
		} else if h.name == unnamed {
			headings[column].name, headings[column].unit = measure, cmp.Or(h.unit, size)
		}
	}
	return nil
}

// measureIn finds the one measure that a title speaks of, if there is just one.
func measureIn(title string) string {
	words := table.Words(title)
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(wanted, w) })
	}
	deaths, rate := has("deaths", "death", "dxt"), has("rate", "rates") || unitIn(title).per != 0
	chance := has("qx", "probability", "probabilities")
	var found []string
	for measure, is := range map[string]bool{
		"qx":         chance,
		"mx":         has("mx", "mxf", "mxm", "cmx") || rate && (deaths || has("central")) && !chance,
		"deaths":     deaths && !rate && !chance,
		"exposure":   has("exposure", "exposures", "cexposures"),
		"population": has("population", "pop") && !rate,
	} {
		if is {
			found = append(found, measure)
		}
	}
	if len(found) != 1 || has("log", "ln") {
		return ""
	}
	return found[0]
}
