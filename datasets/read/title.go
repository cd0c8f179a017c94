package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

const measureOption = "--measure (Options.Measure)"

// heedTitle takes from the title, the captions and the sheet's name what the header leaves unsaid.
func (p *part) heedTitle(block []int, captions []caption) error {
	lines := mapped(p.table.Title, func(cells []string) string { return strings.TrimSpace(strings.Join(cells, " ")) })
	for _, c := range captions {
		switch lines = append(lines, c.text); c.key {
		case "country":
			p.whole.country = c.text
		case "sex":
			p.whole.sex, _ = p.sexOf(c.text)
		}
	}
	p.takeSexAndYear(lines)
	p.title, p.derived = strings.Join(lines, " ; "), vocabulary.ReadTitle(lines...).Derived
	for _, column := range block {
		h := &p.columns[column]
		if h.Name != "mx" && h.Name != "qx" || h.unit.Per != 0 {
			continue
		}
		// "qx x 1000", or a line of the title about this measure, counts only if the numbers need it.
		base := h.unit.Times
		for _, line := range lines {
			if title := vocabulary.ReadTitle(line); title.Measure == h.Name {
				base = cmp.Or(base, title.Unit.Per)
			}
		}
		if base != 0 && slices.ContainsFunc(p.table.Glance(column), func(v float64) bool { return v > 2 }) {
			h.unit = vocabulary.Unit{Per: base}
		}
	}
	return p.nameMeasure(block, lines)
}

func (p *part) takeSexAndYear(lines []string) {
	title, sheet := vocabulary.ReadTitle(lines...), vocabulary.ReadTitle(p.table.Sheet)
	if len(lines) > 0 { // the last line may head the first of several sections
		last := p.label(lines[len(lines)-1])
		if last.Name == vocabulary.Value {
			title.Sex, title.Year = cmp.Or(last.Sex, title.Sex), cmp.Or(last.Year, title.Year)
		}
	}
	if sex, _ := vocabulary.Sex(p.table.Sheet); sex != surface.Total || p.several {
		sheet.Sex = cmp.Or(sheet.Sex, sex)
	}
	// INSEE names the sheet of 2017-2019 "2019", but a title of 1950-2020 is that of the whole workbook.
	if y := title.Year; sheet.Year.First != 0 && (sheet.Year.First < y.First || sheet.Year.First > max(y.First, y.Last) || y.Last-y.First > 4) {
		title.Year = sheet.Year
	}
	p.whole.sex, p.whole.year = cmp.Or(p.whole.sex, title.Sex, sheet.Sex), title.Year
}

// A moment is the time of year at which a population was counted.
type moment int

const (
	unsaid moment = iota
	midYear
	yearEnd
)

// heedBasis takes the basis from the title, and then from the columns that are read.
func (p *part) heedBasis(block []int) {
	p.takeBasis(p.title)
	for _, column := range block {
		if !slices.Contains(p.others, column) || p.columns[column].key() {
			p.takeBasis(p.table.Header[column])
		}
	}
}

// doubtCounts warns of counts that may be rates or thousands, under a unit in words that we do not know.
func (p *part) doubtCounts(read func(column int) []float64) {
	t, numbers := p.table, p.numberColumns()
	bySection := slices.ContainsFunc(p.sections, func(s section) bool { return s.quantity != quantity{} })
	counts := slices.DeleteFunc(slices.Clone(numbers), func(column int) bool { return !p.columns[column].count() })
	sized := len(counts) == len(numbers) && !bySection && vocabulary.MentionsSize(p.title)
	unread := false // whether a column of units has one that was not understood
	for _, column := range p.others {
		if p.columns[column].Name == "unit" {
			unread = unread || slices.ContainsFunc(distinct(t, column, table.HeaderWithin), func(unit string) bool {
				return p.label(unit).Unit == vocabulary.Unit{} && (vocabulary.MentionsSize(unit) || vocabulary.Mentions(vocabulary.Topic, "rate", unit))
			})
		}
	}
	if slices.ContainsFunc(numbers, func(column int) bool { return p.columns[column].guessed }) && !bySection && p.derived {
		t.Notes = t.Notes.Warn("the title speaks of shares, changes or other derived numbers; check that the numbers are what they are taken for")
	}
	for _, column := range counts {
		h, values := p.columns[column], read(column)
		if h.unit.Times != 0 || p.sizes.at != nil && !unread {
			continue
		}
		values = values[:min(len(values), 3*table.HeaderWithin)]
		fractions := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !(math.Mod(v, 0.5) > 0) }) // a mean may end in a half
		thousandths := math.Abs(resolution(fractions)-0.001) < 1e-9                                                   // as of whole people in thousands
		if sized || unread || vocabulary.MentionsSize(t.Header[column]) || (h.guessed || h.loose || thousandths) && h.Name != "exposure" && 2*len(fractions) > len(values) {
			t.Notes = t.Notes.Warn("%s is taken as plain counts, but the file's words or fractions suggest rates or thousands; if so, write "+
				`"per 1000" or "(thousands)" in its title or header`, h.Name)
		}
	}
}

// takeBasis notes how a text says that ages are counted, and when people are.
func (p *part) takeBasis(text string) {
	p.agesReached = p.agesReached || vocabulary.Mentions(vocabulary.Basis, "reached", text)
	if vocabulary.Mentions(vocabulary.Basis, "middle", text) {
		p.counted = midYear
	} else if vocabulary.Mentions(vocabulary.Basis, "end", text) {
		p.counted = yearEnd
	}
}

// nameMeasure settles what unnamed numbers are: by a column that says so for each row, by the option, or
// else by the title or a name.
func (p *part) nameMeasure(block []int, lines []string) error {
	t := p.table
	unnamed := slices.DeleteFunc(slices.Clone(block), func(column int) bool { return p.columns[column].Name != vocabulary.Value })
	named := slices.ContainsFunc(block, func(column int) bool { return p.columns[column].named() })
	if len(unnamed) == 0 {
		return nil
	}
	measure, size := p.Measure, vocabulary.Unit{}
	if !named {
		said, err := p.findStack()
		if err != nil {
			return err
		}
		measure, size = cmp.Or(measure, said.Name), said.unit
	}
	percent := func(column int) bool { return p.columns[column].unit.Percent }
	marked := slices.ContainsFunc(unnamed, percent) && slices.Contains(mapped(unnamed, percent), false) // the shares stand beside the counts
	places := []string{"the file's title", "the sheet's name", "the file's name"}
	for k, title := range []vocabulary.Title{vocabulary.ReadTitle(lines...), vocabulary.ReadTitle(t.Sheet), vocabulary.ReadTitle(p.name)} {
		if title.SharesOf != "" && marked {
			title.Measure, title.Unit = title.SharesOf, vocabulary.Unit{}
		}
		if size = cmp.Or(size, title.Unit); measure == "" && !named && p.stack < 0 && title.Measure != "" {
			measure, t.Notes = title.Measure, t.Notes.State("the numbers are %s, by %s; if not, give %s", title.Measure, places[k], measureOption)
		}
	}
	bySection := !named && p.headsMeasures()
	if measure == "" && !named && p.stack < 0 && !bySection {
		if p.derived {
			return fmt.Errorf("%s: its title speaks of shares or other derived numbers, and not of counts or plain rates; export those, "+
				"or take the table as it stands with read.Frame", t.Name)
		}
		return fmt.Errorf("%s: nothing says what the numbers under %s are; if they are all of one kind, give %s as %s", t.Name,
			table.Quote(t.Header[unnamed[0]]), measureOption, measureChoices)
	}
	for _, column := range unnamed {
		switch h := &p.columns[column]; {
		case p.stack >= 0:
		case measure == "" && bySection:
			h.guessed = true
		case measure == "": // beside named measures, it is just another column
			h.Name, p.others = "", append(p.others, column)
		case h.unit.Percent && measure != "mx" && measure != "qx":
			h.Name, p.others = vocabulary.Other, append(p.others, column)
		default:
			h.Name, h.guessed = measure, true
			if h.takeUnit(h.unit); !h.named() {
				p.others = append(p.others, column)
			}
			h.unit = cmp.Or(h.unit, size)
		}
	}
	return nil
}

// findStack looks for a column that says what each row's numbers are. If all rows are of one measure,
// that is returned instead.
func (p *part) findStack() (only heading, err error) {
	const mostLabels = 200
	t := p.table
	for _, column := range p.others {
		labels := distinct(t, column, mostLabels)
		p.inferStacked(column, labels)
		best, names := map[string]string{}, map[string]bool{}
		for _, text := range labels {
			l := p.label(text)
			names[l.Name] = true
			count := isCount(l.Name) // "Exposure to smoke" is a cause of death
			if rival, ok := best[l.Name]; l.Measured() && l.Name != vocabulary.Value && len(text) > 1 && (!l.Loose || !count) &&
				(!ok || l.Rank < p.label(rival).Rank) {
				best[l.Name] = text
			}
		}
		switch first := p.label(append(labels, "")[0]); {
		case p.columns[column].Name == "unit":
		case len(names) == 1 && first.Measured() && first.Name != vocabulary.Value && len(labels[0]) > 1:
			only = heading{Term: first.Term}
			if only.takeUnit(first.Unit); !only.named() {
				only = heading{}
			} else if p.takeBasis(labels[0]); p.Measure == "" {
				t.Notes = t.Notes.State("the numbers are %s, by column %s; if not, give %s", only.Name, table.Quote(t.Header[column]), measureOption)
			}
		case len(best) > 1 || len(best) == 1 && (p.Measure == "" || best[p.Measure] != "" || p.columns[column].Name == "indicator"):
			p.stack, p.stacked = column, map[string]heading{}
			p.others = slices.DeleteFunc(p.others, func(other int) bool { return other == column })
			p.takeStack(labels, best)
			return heading{}, nil
		case p.columns[column].Name == "indicator" && len(labels) > 1:
			if p.Measure == "" && only.Name == "" {
				return only, fmt.Errorf("%s: column %s names several measures that Lexis does not know, %s; write %s in their place",
					t.Name, table.Quote(t.Header[column]), quoteAll(labels), measureChoices)
			}
			t.Notes = t.Notes.Warn("the numbers are taken as one measure, though column %s has %s", table.Quote(t.Header[column]), quoteAll(labels))
		}
	}
	return only, nil
}

func (p *part) takeStack(labels []string, best map[string]string) {
	t := p.table
	taken := slices.DeleteFunc(slices.Clone(labels), func(text string) bool { return best[p.label(text).Name] != text })
	headings := mapped(taken, func(text string) heading {
		l := p.label(text)
		h := heading{Term: l.Term, symbol: l.Symbol}
		h.takeUnit(l.Unit)
		return h
	})
	var said []string
	if !slices.ContainsFunc(headings, func(h heading) bool { return h.Name == "lx" || h.Name == "qx" || h.Name == "mx" }) {
		settleSymbols(nil, headings)
	}
	for k, text := range taken {
		if headings[k].named() {
			p.stacked[text], said = headings[k], append(said, table.Quote(text)+" is "+headings[k].Name)
			p.takeBasis(text)
		}
	}
	t.Notes = t.Notes.State("column %s names the measures: %s", table.Quote(t.Header[p.stack]), strings.Join(said, ", "))
	if labels = slices.DeleteFunc(labels, func(text string) bool { return p.stacked[text].named() }); len(labels) > 0 {
		t.Notes = t.Notes.Warn("rows left out, since they measure something else: %s", quoteAll(labels))
	}
}

// distinct gives a column's labels in rows that are more than a remark, or nil if there are more than most.
func distinct(t *table.Table, column, most int) (labels []string) {
	seen := map[string]bool{"": true}
	for i := range t.Len() {
		if cell := t.Cell(i, column); !seen[cell] {
			if seen[cell] = true; table.Filled(t.Row(i)) == 1 {
				continue
			}
			if labels = append(labels, strings.Clone(cell)); len(labels) > most {
				return nil
			}
		}
	}
	return labels
}
