package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// A part is one table of counts. A file has several if they stand side by side or on several sheets.
type part struct {
	*job
	table   *table.Table
	columns []heading

	keys     map[string]int // the columns of country, sex, year, age and so on
	slots    []slot
	values   map[slot][]int // the columns of numbers
	others   []int          // columns that we do not know
	required []int          // those of them that are kept

	unmeasured []int // the rows whose numbers turn out to be of no measure

	title    string
	derived  bool // whether the title speaks of shares or the like
	whole    slot // what the title says of every row
	stack    int  // the column that names each row's measure, or −1
	stacked  map[string]heading
	sections []section
	grouped  bool // whether some slot has a group
	rowKeys
}

// partsOf says where a table keeps what.
func (j *job) partsOf(t *table.Table) ([]*part, error) {
	const sampled = 120
	var body [][]string
	for i := 0; i < t.Len(); i += 1 + min(i/sampled, 1)*t.Len()/sampled {
		body = append(body, t.Row(i))
	}
	for _, row := range t.Head {
		j.noteLearnt(t, row)
		if err := j.pairInitials(t, row); err != nil {
			return nil, err
		}
	}
	h := j.header(t.Head, body)
	for column, name := range t.Header {
		if _, ok := j.chosen(name); ok && len(t.Head) > 1 {
			h.columns[column].Term = j.label(name).Term
		}
	}
	if !h.usable() {
		return nil, unrecognised(t)
	}
	if age := h.find("age"); age >= 0 {
		j.noteLearnt(t, distinct(t, age, 2*vocabulary.MaxAge))
	}
	if sex := h.find("sex"); sex >= 0 {
		if err := j.pairInitials(t, columnOf(body, sex)); err != nil {
			return nil, err
		}
	}
	h.noteShown(t)
	settleSymbols(t, h.columns)
	heedUN(t, h.columns)
	var parts []*part
	for _, block := range blocks(h.columns) {
		p := &part{job: j, table: t, columns: h.columns, keys: map[string]int{}, values: map[slot][]int{}, stack: -1}
		if err := p.chooseKeys(block, body); err != nil {
			return nil, err
		}
		if parts != nil { // the first table's keys serve those that lack them
			for name, column := range parts[0].keys {
				if _, ok := p.keys[name]; !ok {
					p.keys[name] = column
				}
			}
		}
		if err := p.heedTitle(block, h.captions); err != nil {
			return nil, err
		}
		if err := p.chooseValues(block); err != nil {
			return nil, err
		}
		p.heedBasis(block)
		parts = append(parts, p)
	}
	names := map[int]string{}
	for _, p := range parts {
		for name, column := range p.keys {
			names[column] = name
		}
		for _, column := range p.values[p.slots[0]] {
			if c := p.columns[column]; c.named() && (c.slot == slot{} || c.loose) {
				names[column] = c.Name
			}
		}
	}
	noteNames(t, names)
	return parts, nil
}

// blocks divides the columns where a column of ages comes again after numbers.
func blocks(columns []heading) (all [][]int) {
	var block []int
	age, afterNumbers := -1, 0
	for column, h := range columns {
		again := h.Name == "age" && age >= 0 && afterNumbers > age && h.Rank == columns[age].Rank
		if again && !slices.ContainsFunc(columns[column:], heading.measured) {
			columns[column].Name = vocabulary.Note // repeated at the right edge, to guide the eye
		} else if again {
			at := slices.Index(block, afterNumbers-1) + 1
			all, block, age = append(all, block[:at:at]), slices.Clone(block[at:]), -1
		}
		if block = append(block, column); h.Name == "age" && age < 0 {
			age = column
		} else if h.measured() {
			afterNumbers = column + 1
		}
	}
	return append(all, block)
}

// chooseKeys takes a column for each key. Of a code and its label, it takes the one that can be read.
func (p *part) chooseKeys(block []int, body [][]string) error {
	for _, name := range keyColumns {
		rivals := slices.DeleteFunc(slices.Clone(block), func(column int) bool { return p.columns[column].Name != name })
		rank := func(column int) int {
			if len(rivals) > 1 && p.fits(name, columnOf(body, column)) < 0.9 {
				return p.columns[column].Rank + 10*inherited
			}
			return p.columns[column].Rank
		}
		if n := len(rivals); n == 2 && rank(rivals[0]) == rank(rivals[1]) && p.agree(name, body, rivals[0], rivals[1]) {
			rivals = rivals[1:]
		}
		column, err := best(p.table, rivals, rank)
		if err != nil {
			return err
		} else if column >= 0 {
			p.keys[name] = column
		}
	}
	for _, column := range block {
		switch h := p.columns[column]; {
		case h.Name == kept:
			p.required = append(p.required, column)
		case h.key() && p.keys[h.Name] != column, !h.key() && !h.measured() && h.Name != leftOut && !p.table.Filler(column):
			p.others = append(p.others, column)
		}
	}
	return nil
}

// agree reports whether two columns of keys say the same, as a code and its label do.
func (p *part) agree(name string, body [][]string, a, b int) bool {
	return !slices.ContainsFunc(body, func(row []string) bool {
		x, y := p.label(cellOf(row, a)), p.label(cellOf(row, b))
		sexX, _ := p.sexOf(cellOf(row, a))
		sexY, _ := p.sexOf(cellOf(row, b))
		return x.HasAge && y.HasAge && x.Age.First != y.Age.First || x.Year.First != y.Year.First || name == "sex" && sexX != sexY
	})
}

// groupColumn is our name for what an upper row of the header tells apart, if we do not know its labels.
const groupColumn = "group"

// chooseValues takes a column for each measure in each slot.
func (p *part) chooseValues(block []int) error {
	type role struct {
		name string
		slot
	}
	rivals := map[role][]int{}
	var roles []role
	for _, column := range block {
		if h := p.columns[column]; h.measured() {
			r := role{h.Name, h.slot}
			if rivals[r] = append(rivals[r], column); len(rivals[r]) == 1 {
				roles = append(roles, r)
			}
		}
	}
	var taken []int
	for _, r := range roles {
		columns, err := p.among(rivals[r])
		if err != nil {
			return err
		}
		taken = append(taken, columns...)
	}
	for _, column := range block {
		switch h := p.columns[column]; {
		case slices.Contains(taken, column):
			if p.values[h.slot] = append(p.values[h.slot], column); len(p.values[h.slot]) == 1 {
				p.slots = append(p.slots, h.slot)
			}
		case h.measured():
			p.others = append(p.others, column)
		}
	}
	slices.Sort(p.others)
	return p.checkSlots()
}

// among picks from columns with one meaning. If the header tells them apart in words that we do not
// know, they are groups, such as nationals and foreigners, and their total is preferred.
func (p *part) among(rivals []int) ([]int, error) {
	rank := func(column int) int { return p.columns[column].Rank }
	lowest := rank(slices.MinFunc(rivals, func(a, b int) int { return rank(a) - rank(b) }))
	tied := slices.DeleteFunc(slices.Clone(rivals), func(column int) bool { return rank(column) != lowest })
	if len(tied) == 1 {
		return tied, nil
	}
	groups := mapped(tied, func(column int) string {
		var words []string
		for r, cell := range p.columns[column].cells {
			if slices.ContainsFunc(tied, func(other int) bool { return table.Key(p.columns[other].cells[r]) != table.Key(cell) }) {
				words = append(words, cell)
			}
		}
		return strings.TrimSpace(strings.Join(words, " "))
	})
	if first := p.columns[tied[0]]; len(slices.Compact(slices.Sorted(slices.Values(groups)))) < len(tied) ||
		lowest < inherited && !first.loose && (!first.guessed || len(p.table.Head) == 1) {
		_, err := best(p.table, tied, rank)
		return nil, err
	}
	total := slices.IndexFunc(tied, func(column int) bool { return p.columns[column].total })
	if _, wanted := p.chosen(groupColumn); total >= 0 && !wanted {
		p.table.Notes = p.table.Notes.Warn("of the groups %s only the total is read; keep them all with --column %s=NAME (Options.Columns)",
			quoteAll(groups), groupColumn)
		for _, column := range slices.Delete(slices.Clone(tied), total, total+1) {
			p.columns[column].Name = leftOut
		}
		return tied[total : total+1], nil
	}
	if p.columns[tied[0]].loose && len(p.table.Head) == 1 && slices.ContainsFunc(p.columns, func(h heading) bool { return h.named() && !h.loose }) {
		return nil, nil // neither is plainly the measure
	}
	if first := p.columns[tied[0]]; first.guessed {
		p.table.Notes = p.table.Notes.Warn("all the numbers are taken as %s; check that %s do not name different measures", first.Name, quoteAll(groups))
	}
	for k, column := range tied {
		p.columns[column].group = groups[k]
	}
	return tied, nil
}

// checkSlots refuses a table that is partly wide, since its columns cannot be matched up.
func (p *part) checkSlots() error {
	if len(p.slots) == 0 {
		return unrecognised(p.table)
	}
	_, hasSex := p.keys["sex"]
	_, hasAge := p.keys["age"]
	first := p.slots[0]
	var wide []string
	for _, s := range p.slots {
		if (s.sex == "") != (first.sex == "") || (s.year.First == 0) != (first.year.First == 0) || s.hasAge == hasAge || s.sex != "" && hasSex {
			return fmt.Errorf("%s: column %s does not fit the others: sex, year and age must each be either a column or "+
				"part of every header of numbers; rename it, or leave it out with %s and nothing for OURS",
				p.table.Name, table.Quote(p.table.Header[p.values[s][0]]), columnOption)
		}
	}
	for k, is := range []bool{first.country != "", first.group != "", first.sex != "", first.year.First != 0, first.hasAge} {
		if is {
			wide = append(wide, []string{"country", groupColumn, "sex", "year", "age"}[k])
		}
	}
	if wide != nil {
		p.table.Notes = p.table.Notes.State("the table is wide, with columns by %s", strings.Join(wide, " and "))
	}
	return nil
}

// numberColumns are the columns that are read as numbers, from left to right.
func (p *part) numberColumns() (columns []int) {
	for _, s := range p.slots {
		columns = append(columns, p.values[s]...)
	}
	slices.Sort(columns)
	return columns
}

// noteLeftOut names the columns that were not read. One of numbers earns a warning, as does any in a
// wide table, where it may be a misspelt year or age.
func (p *part) noteLeftOut() {
	var numbers, rest []string
	for _, column := range p.others {
		h, name := p.columns[column], cmp.Or(p.table.Header[column], fmt.Sprint("column ", column+1))
		switch values := p.table.Glance(column); {
		case !h.key() && h.Name != vocabulary.Note && h.Name != "unit_power" && 2*len(values) >= min(p.table.Len(), table.HeaderWithin) &&
			!p.repeatsKey(column):
			if !slices.Contains(numbers, name) {
				numbers = append(numbers, name)
			}
		case !slices.Contains(rest, name) && (h.Name != vocabulary.Note || len(p.table.Head) == 1):
			rest = append(rest, name)
		}
	}
	if rest != nil {
		p.table.Notes = p.table.Notes.State("columns left out: %s; keep one with %s", quoteAll(rest), columnOption)
	}
	if numbers != nil {
		p.table.Notes = p.table.Notes.Warn("columns left out: %s, which hold numbers; name or keep one with %s", quoteAll(numbers), columnOption)
	}
}

// repeatsKey reports whether a column is a code of the sex or the year: the same for each, whatever the age.
func (p *part) repeatsKey(column int) bool {
	t := p.table
	return slices.ContainsFunc([]string{"sex", "year"}, func(name string) bool {
		key, ok := p.keys[name]
		codes := map[string]string{}
		for i := 0; ok && i < min(t.Len(), 100*table.HeaderWithin); i++ {
			code, seen := codes[t.Cell(i, key)]
			ok, codes[t.Cell(i, key)] = !seen || code == t.Cell(i, column), t.Cell(i, column)
			ok = ok && !strings.ContainsAny(t.Cell(i, column), ".,")
		}
		return ok && p.has("age") && t.Len() > 2*len(codes)
	})
}
