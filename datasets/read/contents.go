package read

import (
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

// inferKeys finds ages, sexes and years by what stands in columns that have no name that we know.
func (h *header) inferKeys() {
	anchor := h.rows[h.anchor]
	across := h.listsAges(anchor) && h.find("age") < 0
	foreign := across || h.find("age") < 0
	infer := func(name string, anyName bool, is func(column int, cells []string) bool) {
		for column := range h.columns {
			cell := cellOf(anchor, column)
			if l := h.label(cell); h.find(name) >= 0 || h.columns[column].key() || cell != "" && (!anyName || l.Name != "" && l.Name != "age") {
				continue
			}
			if cells := columnOf(h.body, column); len(cells) > 0 && is(column, cells) && h.fits(name, cells) > 0.7 {
				h.columns[column].Term, h.columns[column].shown = vocabulary.Term{Name: name, Rank: 1}, cell != ""
			}
		}
	}
	if !across {
		if year := h.find("year"); foreign && year >= 0 && h.climbs(columnOf(h.body, year)) { // "Years" of age
			h.columns[year].Name, h.columns[year].shown = "age", true
		}
		infer("age", foreign, func(_ int, cells []string) bool {
			worded := slices.ContainsFunc(cells, func(cell string) bool { return !table.IsNumber(cell) && h.label(cell).HasAge })
			h.guessed = worded && !h.climbs(cells)
			return worded
		})
		h.guessed = h.guessed && h.find("age") >= 0 && cellOf(anchor, h.find("age")) != ""
	}
	infer("sex", foreign, func(column int, cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			sex, _ := h.sexOf(cell)
			return (sex == surface.Female || sex == surface.Male) && (len(cell) > 1 || column < h.lead()) // or it may be a flag
		})
	})
	infer("sex", true, func(_ int, cells []string) bool { // two sexes in words show themselves, whatever the column is called
		has := func(want surface.Sex) bool {
			return slices.ContainsFunc(cells, func(cell string) bool { sex, _ := h.sexOf(cell); return sex == want && len(cell) > 2 })
		}
		return has(surface.Female) && has(surface.Male) && h.fits("sex", cells) == 1
	})
	if !across {
		infer("age", true, func(column int, cells []string) bool {
			h.guessed = cellOf(anchor, column) != "" && h.climbs(cells) // bare numbers may only count the rows
			return h.guessed
		})
	}
	infer("year", foreign, func(column int, cells []string) bool {
		return h.label(cells[0]).Year.First != 0 && (column < h.lead() || !table.IsNumber(cells[0]))
	})
	infer("year", h.find("cohort") < 0 && !h.headsYears(), func(_ int, cells []string) bool { return h.runsThroughYears(cells) })
	if across || h.find("age") >= 0 {
		return
	}
	// The corner of a matrix. Beside other keys, bare numbers there would only count the rows.
	infer("age", false, func(column int, cells []string) bool {
		years := h.label(cellOf(anchor, column+1)).Year.First != 0 && h.label(anchor[len(anchor)-1]).Year.First != 0
		h.guessed = !years
		return h.label(cells[0]).HasAge && column == h.count(heading.key) && !slices.ContainsFunc(anchor, h.namesKey) &&
			(years || cells[0] != "1" && len(cells) > 2)
	})
}

func (h *header) headsYears() bool {
	return slices.ContainsFunc(slices.Concat(h.rows...), func(cell string) bool { return h.label(cell).Year.First != 0 })
}

// climbs reports whether cells rise from 0 as ages do, by single years for a generation or by groups into old age.
func (j *job) climbs(cells []string) bool {
	last, steps := int16(0), 0
	for _, cell := range cells {
		switch l := j.label(cell); {
		case !l.HasAge && table.IsNumber(cell):
			return false
		case !l.HasAge, l.Age.First <= last:
		case l.Age.First == last+1, l.Age.First%5 == 0 && l.Age.First <= last+5:
			last, steps = l.Age.First, steps+1
		default:
			return steps >= 30 || last >= oldAge
		}
	}
	return steps >= 30 || last >= oldAge
}

// oldAge is higher than the weeks of a year or the months of childhood are counted.
const oldAge = 70

// runsThroughYears reports whether cells are calendar years, each of which serves several rows, as no count would.
func (j *job) runsThroughYears(cells []string) bool {
	years := slices.Compact(slices.Sorted(slices.Values(cells)))
	return 3*len(years) <= len(cells) && !slices.ContainsFunc(years, func(cell string) bool {
		l := j.label(cell)
		return l.Name != vocabulary.Value || l.Year.First < 1750 || l.Year.First > 2150
	})
}

// inferValues takes for numbers the columns whose headers give a sex or a year among unknown words, if there are no others.
func (h *header) inferValues() {
	keyed := func(c heading) bool { return c.Name == "" && (c.sex != "" || c.year.First != 0) }
	if h.find("age") < 0 || h.count(heading.measured) > 0 || h.count(keyed) < 2 {
		return
	}
	for column, c := range h.columns {
		if keyed(c) && slices.ContainsFunc(columnOf(h.body, column), table.IsNumber) {
			h.columns[column].Term, h.columns[column].shown = vocabulary.Term{Name: vocabulary.Value, Rank: inherited}, true
		}
	}
}

// inferTotals knows the total, under an unknown word, as the column next to the two sexes that is their sum.
func (h *header) inferTotals() {
	for first := 0; first+1 < len(h.columns); first++ {
		a, b := h.columns[first], h.columns[first+1]
		if !a.measured() || a.Name != b.Name || a.year != b.year || a.hasAge || a.sex == "" || b.sex == "" || a.sex == b.sex {
			continue
		}
		for _, column := range []int{first - 1, first + 2} {
			if column < 0 || column == len(h.columns) {
				continue
			}
			if c := &h.columns[column]; c.sex == "" && c.year == a.year && (c.Name == "" || c.Name == a.Name && c.Rank >= inherited) &&
				a.sex != surface.Total && b.sex != surface.Total && (h.sums(column, first, '.') || h.sums(column, first, ',')) {
				c.Term, c.unit, c.sex, c.summed = a.Term, a.unit, surface.Total, true
			}
		}
	}
}

// sums reports whether a column is the sum of the two from first on, in several rows and in all that have numbers.
func (h *header) sums(column, first int, mark byte) bool {
	const fewest = 5
	n := 0
	for _, row := range h.body {
		at := func(column int) float64 { return table.Number(cellOf(row, column), mark) }
		if off := math.Abs(at(column) - at(first) - at(first+1)); off > 1e-6*at(column) {
			return false
		} else if off >= 0 && at(column) > 0 {
			n++
		}
	}
	return n >= fewest
}

// noteShown says which columns were known by their contents.
func (h *header) noteShown(t *table.Table) {
	if age := h.find("age"); h.guessed && age >= 0 {
		t.Notes = t.Notes.Warn("column %d (%s) is taken for the ages by the look of it; if it is something else, say what with %s",
			age+1, table.Quote(t.Header[age]), columnOption)
	}
	var keys, functions []string
	doubted := false
	for column, c := range h.columns {
		switch said := table.Quote(t.Header[column]) + " is " + c.Name; {
		case c.shown && c.Name == "year":
			t.Notes = t.Notes.Warn("%s, to judge by the contents; if these are years of birth, name it cohort with %s", said, columnOption)
		case c.shown && c.Name == vocabulary.Value && !doubted:
			t.Notes, doubted = t.Notes.Warn("Lexis knows only the sex or the year in headers such as %s; check that their other words "+
				"name no measure or unit", table.Quote(t.Header[column])), true
		case c.shown && c.Name == vocabulary.Value:
		case c.summed:
			t.Notes = t.Notes.State("%s is the sum of the sexes, and is read as their total", table.Quote(t.Header[column]))
		case c.shown && c.key():
			keys = append(keys, said)
		case c.shown:
			functions = append(functions, said)
		}
	}
	if keys != nil {
		t.Notes = t.Notes.State("to judge by the contents, %s; if not, give %s", strings.Join(keys, ", "), columnOption)
	}
	if functions != nil {
		t.Notes = t.Notes.State("by the identities of a life table, %s", strings.Join(functions, ", "))
	}
}
