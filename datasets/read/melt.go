package read

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/internal/unpack"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

// sectionColumn stands among the kept columns for the headings of sections.
const sectionColumn = -1

// fill files every number under its cell. This is what turns wide tables, stacked measures, tables side by
// side and many sheets alike into one long table.
func (j *job) fill(parts []*part) (*counts, error) {
	c := &counts{job: j, index: map[schedule]int32{}, numbers: map[string]*measure{}}
	size := 0
	for _, p := range parts {
		size += len(p.slots) * p.table.Len()
	}
	if err := unpack.CheckExtent(size, 1); err != nil {
		return nil, fmt.Errorf("%s: in long form, %w", j.name, err)
	}
	c.cells = make([]cell, 0, size)
	var shape string
	for k, p := range parts {
		p.settleWhole()
		names := p.keptNames()
		first := p.scheduleAt(0, p.slots[0], p.sectionAt(0))
		own := fmt.Sprint(names, first.country != "", first.sex != "" || p.has("sex"), first.year != 0, first.cohort != 0)
		if k == 0 {
			c.kept, shape = names, own
		} else if own != shape && p.table != parts[0].table {
			return nil, fmt.Errorf("%s: sheets %s and %s are not divided up alike; %w", j.name,
				table.Quote(parts[0].table.Sheet), table.Quote(p.table.Sheet), errSheets)
		} else if len(names) != len(c.kept) {
			return nil, fmt.Errorf("%s: the tables side by side are not divided up alike; save each by itself", p.table.Name)
		}
		if err := c.add(p); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// add reads all of a part's numbers at once, so that one column can settle another's decimal mark.
func (c *counts) add(p *part) error {
	t, columns := p.table, p.numberColumns()
	t.Unflag = vocabulary.Number
	read, err := t.Numbers(columns...)
	if err != nil {
		return err
	}
	valuesOf := func(column int) []float64 {
		at, _ := slices.BinarySearch(columns, column)
		return read[at]
	}
	p.doubtCounts(valuesOf)
	for _, s := range p.slots {
		from := source{part: p, slot: s}
		if n := len(c.sources); n > 0 {
			from.first = c.sources[n-1].first + int32(c.sources[n-1].table.Len())
		}
		c.sources = append(c.sources, from)
		own := mapped(p.values[s], func(column int) *pouring {
			return &pouring{heading: p.columns[column], values: valuesOf(column)}
		})
		var last schedule
		id := int32(-1)
		for i := range t.Len() {
			age := s.age
			if !s.hasAge {
				if age = p.ageAt(i); age == (vocabulary.Span{}) && t.Cell(i, p.keys["age"]) == "" {
					if p.blank(i) {
						continue
					}
					return t.Errorf(i, p.keys["age"], "is empty; fill in the age on every row")
				}
			}
			if next := p.scheduleAt(i, s, p.sectionAt(i)); id < 0 || next != last {
				last, id = next, c.schedule(next)
			}
			row := c.row(cell{id, age.First, max(cmp.Or(p.ageWidth.get(i), p.ageWidths(age)), p.openEnded.get(i))})
			for _, column := range own {
				c.pour(p, column, i, row, from.first+int32(i))
			}
		}
	}
	if p.unmeasured != nil {
		c.notes = c.notes.Warn("%s: these numbers are shares, or nothing says what they are, and they are left out", t.Lines(p.unmeasured...))
	}
	if len(c.numbers) == 0 {
		return fmt.Errorf("%s: its numbers are shares, or nothing says what they are; export counts or rates", t.Name)
	}
	return nil
}

// A pouring is a column of numbers on its way into a measure.
type pouring struct {
	heading
	values []float64

	name       string          // the measure and the unit of the last row,
	size       vocabulary.Unit // for which the rest were worked out
	into       *measure
	times, per float64
}

func (c *counts) pour(p *part, column *pouring, i, row int, origin int32) {
	name, size := column.Name, cmp.Or(column.unit, p.sizes.get(i))
	if p.sections != nil {
		name, size = p.sectionAt(i).applied(&column.heading, size)
	}
	if p.stack >= 0 {
		h := p.stacked[p.table.Cell(i, p.stack)]
		if name, size = h.Name, cmp.Or(h.unit, size); name == "" {
			return
		}
	}
	if size.Per != 0 && size != column.unit || name == vocabulary.Value { // a row's unit may show that it holds no count
		h := heading{Term: vocabulary.Term{Name: name}}
		if h.takeUnit(size); !h.named() {
			p.unmeasured = append(p.unmeasured, i)
			return
		}
		name = h.Name
	}
	if column.into == nil || name != column.name || size != column.size {
		column.name, column.size, column.into, column.times, column.per = name, size, c.measure(name), 1, 1
		if rate := name == "mx" || name == "qx"; !rate && size.Times != 0 {
			column.times = size.Times
			c.notes = c.notes.State("%s is given in units of %.0f, and is multiplied by that", name, size.Times)
		} else if per := cmp.Or(c.Per, size.Per); rate && per != 0 {
			if column.per, column.into.based = per, true; per != 1 {
				c.notes = c.notes.State("%s is given per %.0f, and is divided by that", name, per)
			}
		}
	}
	if m := column.into; m.origins[row] >= 0 {
		c.repeats = append(c.repeats, [2]int32{m.origins[row], origin})
	} else {
		m.values[row], m.origins[row] = scaled(column.values[i], column.times/column.per), origin
	}
}

// scaled multiplies by a power of ten, and rounds away the error of doing so in binary.
func scaled(value, by float64) float64 {
	if by == 1 {
		return value
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value*by, 'e', 14, 64), 64) // it is a number
	return value
}

// measure has room for as many rows as there can be. Those that are not used are cut off later.
func (c *counts) measure(name string) *measure {
	if c.numbers[name] == nil {
		c.numbers[name] = &measure{values: slices.Repeat([]float64{nan}, cap(c.cells)), origins: slices.Repeat([]int32{-1}, cap(c.cells))}
	}
	return c.numbers[name]
}

func (c *counts) schedule(s schedule) int32 {
	id, ok := c.index[s]
	if !ok {
		id = int32(len(c.schedules))
		c.index[s], c.schedules, c.members = id, append(c.schedules, s), append(c.members, nil)
		if id > 0 { // most are as long as the one before
			c.members[id] = make([]int32, 0, len(c.members[id-1]))
		}
	}
	return id
}

// row finds a cell's row, or adds one.
func (c *counts) row(wanted cell) int {
	order := func(row int32, wanted cell) int {
		return cmp.Or(int(c.cells[row].age-wanted.age), int(wanted.width-c.cells[row].width)) // wider groups first
	}
	rows := c.members[wanted.schedule]
	at, found := len(rows), false
	if at > 0 && order(rows[at-1], wanted) >= 0 {
		at, found = slices.BinarySearchFunc(rows, wanted, order)
	}
	if found {
		return int(rows[at])
	}
	c.members[wanted.schedule], c.cells = slices.Insert(rows, at, int32(len(c.cells))), append(c.cells, wanted)
	return len(c.cells) - 1
}

// settleWhole keeps of the title what no column or header says, and puts that in the account.
func (p *part) settleWhole() {
	t, first := p.table, p.slots[0]
	if p.has("country") || first.country != "" {
		p.whole.country = ""
	}
	if p.has("sex") || first.sex != "" {
		p.whole.sex = ""
	}
	if y := p.whole.year; p.has("year") || p.has("cohort") || first.year.First != 0 {
		p.whole.year = vocabulary.Span{}
	} else if p.Year != 0 && !p.several && y.First != 0 { // the option labels the table instead
		if p.whole.year = (vocabulary.Span{}); p.Year < int(y.First) || p.Year > int(max(y.First, y.Last)) {
			t.Notes = t.Notes.Warn("the year is taken as %d, though the title or the sheet's name says %d", p.Year, y.First)
		}
	}
	if p.whole.sex != "" && !p.several {
		t.Notes = t.Notes.State("the sex is %s, by the title or the sheet's name", p.whole.sex)
	}
	if p.whole.year.First != 0 && !p.several {
		t.Notes = t.Notes.State("the year is %d, by the title or the sheet's name", p.whole.year.First)
	}
	for _, year := range append([]vocabulary.Span{first.year, p.sectionAt(0).year}, p.year.values...) {
		if year.Month == 12 {
			p.counted = yearEnd
		} else if year.Month >= 4 && year.Month <= 10 {
			p.counted = midYear
		}
	}
	// A section's sex or year overrides that of the header only if the header has just one.
	for k := range p.sections {
		s := &p.sections[k]
		if slices.ContainsFunc(p.slots, func(other slot) bool { return other.sex != first.sex }) {
			s.sex = ""
		}
		if p.has("year") || p.has("cohort") || slices.ContainsFunc(p.slots, func(other slot) bool { return other.year != first.year }) {
			s.year = vocabulary.Span{}
		}
	}
}

// scheduleAt joins what a row, its section, a slot and the title say.
func (p *part) scheduleAt(i int, s slot, section section) schedule {
	out := schedule{country: p.country.get(i), sex: p.sex.get(i), cohort: p.cohort.get(i).First, yearWidth: p.yearWidth.get(i)}
	if p.country.at == nil {
		out.country = cmp.Or(s.country, p.whole.country)
	}
	if p.sex.at == nil {
		out.sex = string(cmp.Or(section.sex, s.sex, p.whole.sex))
	}
	year := p.year.get(i)
	if p.year.at == nil {
		year = cmp.Or(section.year, s.year, p.whole.year)
	}
	if out.year = year.First; p.yearEnd.at != nil {
		out.yearWidth = max(p.yearEnd.get(i).First-year.First+1, 1)
	} else if out.yearWidth == 0 && year.First != 0 {
		out.yearWidth = p.yearWidths(year)
	} else if out.yearWidth == 0 {
		out.yearWidth = p.yearWidths(p.cohort.get(i))
	}
	if s.group != "" || p.grouped {
		out.kept = s.group + "\x00"
	}
	for _, column := range p.required {
		if column == sectionColumn {
			out.kept += section.group + "\x00"
		} else {
			out.kept += p.table.Cell(i, column) + "\x00"
		}
	}
	return out
}

func (p *part) keptNames() []string {
	taken := slices.Concat(keyColumns, vocabulary.Measures)
	reserved := len(taken)
	if p.grouped = slices.ContainsFunc(p.slots, func(s slot) bool { return s.group != "" }); p.grouped {
		name, _ := p.chosen(groupColumn)
		taken = append(taken, cmp.Or(name, groupColumn))
	}
	for _, column := range p.required {
		if column == sectionColumn {
			taken = append(taken, "section")
		} else {
			taken = append(taken, p.keptName(p.table, column, taken))
		}
	}
	return taken[reserved:]
}

// findFurtherKeys keeps a column that we did not know, such as a cause of death, if cells repeat
// throughout and it tells the rows apart.
func (p *part) findFurtherKeys() {
	t := p.table
	label := func(column int) func(int) string {
		if column == sectionColumn {
			return func(i int) string { return p.sectionAt(i).group }
		}
		return func(i int) string { return t.Cell(i, column) }
	}
	// groups divide the rows by the further keys alone, and cells by every key.
	groups, cells := make([]int32, t.Len()), make([]int32, t.Len())
	refine(cells, func(i int) schedule { return p.scheduleAt(i, p.slots[0], p.sectionAt(i)) })
	n := refine(cells, p.ageAt)
	if p.stack >= 0 {
		n = refine(cells, label(p.stack))
	}
	for _, column := range p.required {
		refine(groups, label(column))
	}
	for _, column := range append(slices.Clone(p.others), sectionColumn) {
		if 5*(t.Len()-n) < 2*t.Len() && (n == t.Len() || !p.textual(column)) {
			continue
		}
		finerGroups, finerCells := slices.Clone(groups), slices.Clone(cells)
		if refine(finerGroups, label(column)) > t.Len()/2 && (p.has("age") && len(p.slots) == 1 || !p.textual(column)) {
			continue
		}
		// A column that settles a few repeats must settle them all, and be no mere remark.
		if more := refine(finerCells, label(column)); more > n && (5*(t.Len()-n) >= 2*t.Len() || more == t.Len() && p.required != nil) {
			groups, cells, n, p.required = finerGroups, finerCells, more, append(p.required, column)
			p.others = slices.DeleteFunc(p.others, func(other int) bool { return other == column })
			if column != sectionColumn {
				t.Notes = t.Notes.State("column %s tells populations apart, and is kept", table.Quote(t.Header[column]))
			}
			if p.Measure != "" && p.stack < 0 && p.columns[p.numberColumns()[0]].guessed {
				t.Notes = t.Notes.Warn("all the numbers are taken as %s; check that %s and the labels like it do not name different measures",
					p.Measure, table.Quote(label(column)(t.Len()-1)))
			}
			if column != sectionColumn && p.columns[column].Name == "week" {
				t.Notes = t.Notes.Warn("the data are weekly; sum them to years before making rates")
			}
		}
	}
}

// textual reports whether a column holds words, and so can be a label but not a count or a row's number.
func (p *part) textual(column int) bool {
	return column == sectionColumn || p.columns[column].Name != vocabulary.Note &&
		strings.ContainsFunc(p.table.Cell(0, column), func(r rune) bool { return r > '9' })
}

// refine splits groups of rows by a further key, and returns how many there now are.
func refine[T comparable](groups []int32, key func(row int) T) int {
	type pair struct {
		group int32
		key   T
	}
	finer := map[pair]int32{}
	for i, group := range groups {
		k := pair{group, key(i)}
		id, ok := finer[k]
		if !ok {
			id = int32(len(finer))
			finer[k] = id
		}
		groups[i] = id
	}
	return len(finer)
}
