package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

// A section is the rows from a line on, under a heading of their own such as "Males", "2020/22" or "Per 1,000".
type section struct {
	line int
	slot
	quantity
}

// A quantity is what the heading of a section says that its numbers are.
type quantity struct {
	measure string // of the numbers that the header does not name
	unit    vocabulary.Unit
	counted bool // whether it says only "Number", and leaves the rest to the title
}

// applied gives the measure and the unit of a column's numbers within the section.
func (q quantity) applied(column *heading, unit vocabulary.Unit) (string, vocabulary.Unit) {
	switch {
	case column.guessed && q.measure != "" && q.measure != column.Name:
		return q.measure, q.unit
	case column.guessed && q.counted && column.Name == "mx":
		return "deaths", q.unit
	}
	return column.Name, cmp.Or(q.unit, unit)
}

func (p *part) sectionAt(i int) section {
	if p.sections == nil {
		return section{}
	}
	at, _ := slices.BinarySearchFunc(p.sections, p.table.Line(i), func(s section, line int) int { return s.line - line })
	if at == 0 {
		return section{}
	}
	return p.sections[at-1]
}

// quantityIn reads the heading of a section. One such as "Exposure to smoke" names no quantity.
func (j *job) quantityIn(text string) quantity {
	l := j.label(text)
	q := quantity{unit: l.Unit, counted: l.Name == vocabulary.Value && l.Rank > 0 && l.Rank < vocabulary.WorkedOut && l.Unit.Per == 0}
	if slices.Contains(vocabulary.Measures, l.Name) && (!l.Loose || !isCount(l.Name)) {
		q.measure = l.Name
	}
	return q
}

// headsMeasures reports whether the first rows of data stand under a heading that names their measure.
func (p *part) headsMeasures() bool {
	for i := 0; i < p.table.Len() && table.Filled(p.table.Row(i)) == 1; i++ {
		if p.quantityIn(strings.Join(p.table.Row(i), "")).measure != "" {
			return true
		}
	}
	return false
}

// takeSections sets aside the rows without an age or a number, and notes what they say of those below.
func (b body) takeSections() {
	t, totals := b.table, b.sexTotals()
	var current section
	b.drop("left out as headings or remarks: %s", func(i int) bool {
		text, isTotal := totals[i]
		if !isTotal && (b.hasNumbers(i) || b.keyed(i)) {
			return false
		}
		text = cmp.Or(text, strings.TrimSpace(strings.Join(t.Row(i), " ")))
		title := vocabulary.ReadTitle(text)
		if sex, ok := b.sexOf(text); ok {
			title.Sex = sex
		}
		said := b.quantityIn(text)
		current.quantity = cmp.Or(said, current.quantity)
		switch {
		case title.Sex != "":
			current.sex = title.Sex
		case title.Year.First == 0 && said == (quantity{}):
			// Right below another heading it divides that. After rows that had no such heading, it may replace it.
			if current.group == "" && i > 0 && b.keyed(i-1) && (current.sex != "" || current.quantity != quantity{}) {
				t.Notes = t.Notes.Warn("%s: Lexis does not know the heading %s, so its rows keep the sex, the measure and the unit of those above",
					t.Lines(i), table.Quote(text))
			}
			current.group = text
		}
		current.line, current.year = t.Line(i), cmp.Or(title.Year, current.year)
		b.sections = append(b.sections, current)
		return true
	})
}

// sexTotals finds the labels of rows that give a sex's total in place of an age, and head its ages. Each
// must be followed by an age, and there must be one for each sex, or they only sum up the table.
func (b body) sexTotals() map[int]string {
	t, labels, sexes := b.table, map[int]string{}, map[surface.Sex]bool{}
	for i := 0; len(b.ages) > 0 && !b.has("sex") && i+1 < t.Len(); i++ {
		if cell := t.Cell(i, b.ages[0]); cell != "" && !startsWithDigit(cell) && !b.keyed(i) && b.keyed(i+1) && b.hasNumbers(i) {
			if sex := b.label(cell).Sex; sex != "" {
				labels[i], sexes[sex] = cell, true
			}
		}
	}
	if !sexes[surface.Female] || !sexes[surface.Male] {
		return nil
	}
	return labels
}
