package read

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// A body is the rows under a header of counts, among which stand totals, headings of sections and notes.
type body struct {
	*part         // the first of those side by side
	numbers []int // the columns of numbers
	year    int   // the column of years, or −1
	ages    []int // the columns of ages; none if the ages go across
}

// trimRows leaves only the rows of data in the table of parts that stand side by side.
func trimRows(parts []*part) error {
	b := body{part: parts[0], year: -1}
	if b.has("year") {
		b.year = b.keys["year"]
	}
	for _, p := range parts {
		if b.numbers = append(b.numbers, p.numberColumns()...); p.has("age") {
			b.ages = append(b.ages, p.keys["age"])
		}
	}
	t := b.table
	b.drop("left out as the numbers of the columns: %s", func(i int) bool { return i == 0 && b.numbersColumns() })
	b.cutFooter()
	if err := t.CheckWidths(); err != nil {
		return err
	}
	b.drop("left out as totals: %s", b.marked)
	b.fillDown()
	b.takeSections()
	b.dropInfancy()
	b.drop("left out as totals: %s", func(i int) bool { return b.says(i, "total") || b.says(i, "summary") })
	if lines := t.Drop(func(i int) bool { return b.says(i, "unknown") }); lines != "" {
		t.Notes = t.Notes.Warn("left out, since the age is unknown: %s", lines)
	}
	b.dropStrangers()
	if b.stack >= 0 {
		t.Drop(func(i int) bool { return t.Cell(i, b.stack) != "" && !b.stacked[t.Cell(i, b.stack)].named() })
	}
	if t.Len() == 0 {
		return fmt.Errorf("%s: it holds only totals; export the table by age", t.Name)
	}
	for _, p := range parts {
		p.sections = b.sections
	}
	return nil
}

func (p *part) has(key string) bool {
	_, ok := p.keys[key]
	return ok
}

func (b body) drop(note string, unwanted func(i int) bool) {
	if lines := b.table.Drop(unwanted); lines != "" {
		b.table.Notes = b.table.Notes.State(note, lines)
	}
}

func startsWithDigit(cell string) bool { return cell != "" && '0' <= cell[0] && cell[0] <= '9' }

// hasNumbers reports whether a row has a number, or the mark of a missing one, where numbers belong.
func (b body) hasNumbers(i int) bool {
	for _, column := range b.numbers {
		if cell := b.table.Cell(i, column); cell != "" && (table.IsNumber(cell) || table.Missing(cell) || vocabulary.Number(cell) != cell) {
			return true
		}
	}
	return false
}

// keyed reports whether a row has an age or, if the ages go across, more than a remark.
func (b body) keyed(i int) bool {
	if b.ages == nil {
		return table.Filled(b.table.Row(i)) > 1
	}
	return slices.ContainsFunc(b.ages, func(column int) bool { return b.label(b.table.Cell(i, column)).HasAge })
}

// numbersColumns reports whether the first row only counts the columns, as 1, 2, 3 above the first age.
func (b body) numbersColumns() bool {
	t := b.table
	if len(b.ages) == 0 || t.Len() < 2 || len(b.numbers) < 2 {
		return false
	}
	own, next := b.label(t.Cell(0, b.ages[0])), b.label(t.Cell(1, b.ages[0]))
	if own.HasAge && (own.Age.First == 0 || next.HasAge && next.Age.First >= own.Age.First) {
		return false
	}
	first := table.Number(t.Cell(0, b.numbers[0]), '.') - float64(b.numbers[0])
	return first <= 1 && !slices.ContainsFunc(b.numbers, func(column int) bool {
		return table.Number(t.Cell(0, column), '.') != first+float64(column)
	})
}

// cutFooter leaves out what follows the last row of data. Footnotes may be numbered, and split at their commas.
func (b body) cutFooter() {
	t := b.table
	prose := func(i int) bool {
		return slices.ContainsFunc(t.Row(i)[min(b.numbers[0], len(t.Row(i))):], func(cell string) bool {
			return strings.Count(cell, " ") > 3
		}) && !table.IsNumber(t.Cell(i, b.numbers[0]))
	}
	end := t.Len()
	for end > 0 && (!b.keyed(end-1) || !b.hasNumbers(end-1) || prose(end-1)) {
		end--
	}
	if end == 0 {
		return
	}
	for end < t.Len() && (b.keyed(end) || b.hasNumbers(end)) && !prose(end) {
		end++
	}
	var numbered []int
	for i := end; i < t.Len(); i++ {
		if b.hasNumbers(i) && !prose(i) && !b.says(i, "summary") && !b.says(i, "total") {
			numbered = append(numbered, i)
		}
	}
	if numbered != nil {
		t.Notes = t.Notes.Warn("%s: these hold numbers but stand below the table without an age, and are left out", t.Lines(numbered...))
	}
	b.drop("left out as notes below the table: %s", func(i int) bool { return i >= end })
}

// summary is vocabulary.Summary, worked out once for each label.
func (j *job) summary(cell string) string {
	if cell == "" || startsWithDigit(cell) && cell != "999" {
		return ""
	}
	kind, ok := j.summaries[cell]
	if !ok {
		kind = vocabulary.Summary(cell)
		j.summaries[strings.Clone(cell)] = kind
	}
	return kind
}

// says reports whether a row has a word of that kind, such as "total", for its age or its year.
func (b body) says(i int, kind string) bool {
	if len(b.ages) > 0 && b.summary(b.table.Cell(i, b.ages[0])) == kind {
		return true
	}
	return b.year >= 0 && kind == "total" && b.summary(b.table.Cell(i, b.year)) == kind
}

// marked reports whether a row starts with "Total" and lacks a key, as subtotals do, or is the only
// such row and the last.
func (b body) marked(i int) bool {
	t := b.table
	partial := b.columns[0].Name == vocabulary.Note || len(b.ages) > 0 && t.Cell(i, b.ages[0]) == ""
	first := t.Cell(i, 0)
	if !partial && i < t.Len()-1 || b.summary(first) != "total" || !b.hasNumbers(i) || len(b.ages) > 0 && b.ages[0] == 0 {
		return false
	} else if partial {
		return true
	}
	bothSexes := b.columns[0].Name == "sex" && b.keyed(i)
	return i > 0 && !bothSexes && slices.Index(t.Column(0), first) == i
}

// fillDown completes the columns of labels that are written only where they change.
func (b body) fillDown() {
	t := b.table
	for column := range b.numbers[0] {
		if name := b.columns[column].Name; name == vocabulary.Note || strings.HasPrefix(name, "age_") || !b.sparse(column) {
			continue
		}
		last := ""
		for i := range t.Len() {
			if cell := t.Cell(i, column); cell != "" {
				last = cell
			} else if b.hasNumbers(i) || b.keyed(i) {
				t.Inherit(i, column, last)
			}
		}
		t.Notes = t.Notes.State("in column %d, a label holds until the next", column+1)
	}
}

func (b body) sparse(column int) bool {
	gaps, last, previous := false, "", ""
	for i := range b.table.Len() {
		cell := b.table.Cell(i, column)
		switch {
		case cell != "" && cell == previous:
			return false
		case cell != "":
			last = cell
		case b.hasNumbers(i) && !b.says(i, "total"):
			if gaps = true; last == "" {
				return false
			}
		}
		previous = cell
	}
	// Ages are left blank only to the left of a key that changes faster.
	return gaps && (b.columns[column].Name != "age" || column+1 < b.numbers[0] && b.table.Cell(b.table.Len()-1, column+1) != "")
}

// dropStrangers leaves out rows whose age is a word that we do not know, if it can be no group of ages: the
// ages run from 0 to an open group, and it stands outside them.
func (b body) dropStrangers() {
	t := b.table
	worded := false // most tables have no word for an age, and need no closer look
	for i := 0; len(b.ages) > 0 && i < t.Len() && !worded; i++ {
		worded = !startsWithDigit(t.Cell(i, b.ages[0]))
	}
	if !worded {
		return
	}
	var strangers, waiting []int // those that wait have yet to be followed by age 0
	var words []string
	outside, ended := true, false
	for i := range t.Len() {
		switch cell := t.Cell(i, b.ages[0]); {
		case cell == "":
		case b.label(cell).HasAge:
			age := b.label(cell).Age
			if waiting != nil && age.First != 0 {
				return
			}
			strangers, waiting, outside, ended = append(strangers, waiting...), nil, age.Open, ended || age.Open
		case !outside || strings.ContainsFunc(cell, unicode.IsDigit):
			return
		default:
			if waiting = append(waiting, i); !slices.Contains(words, cell) && len(words) < 12 {
				words = append(words, cell)
			}
		}
	}
	if strangers = append(strangers, waiting...); ended && strangers != nil {
		lines := t.Drop(func(i int) bool { _, is := slices.BinarySearch(strangers, i); return is })
		t.Notes = t.Notes.Warn("left out, since Lexis does not know %s as an age, and it may be a total or the unknown: %s", quoteAll(words), lines)
	}
}

// dropInfancy leaves out the weeks and months into which some life tables divide the first year, above its own row.
func (b body) dropInfancy() {
	t := b.table
	if len(b.ages) == 0 {
		return
	}
	const mostParts = 12
	until, parts := 0, map[string]bool{}
	b.drop("left out as parts of the first year: %s", func(i int) bool {
		cell := t.Cell(i, b.ages[0])
		if i < until || len(cell) < 4 {
			return i < until
		}
		is, seen := parts[cell]
		if !seen {
			is = vocabulary.PartOfYear(cell)
			parts[cell] = is
		}
		for k := i + 1; is && k < min(i+mostParts, t.Len()) && until <= i; k++ {
			if l := b.label(t.Cell(k, b.ages[0])); l.HasAge && l.Age.First == 0 {
				until = k
			}
		}
		return i < until
	})
}
