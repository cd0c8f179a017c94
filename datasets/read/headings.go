package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/surface"
)

var keyColumns = []string{"country", "sex", "year", "year_width", "year_end", "cohort", "age", "age_end", "age_width", "age_open"}

// The names of columns that Options.Columns leaves out, or keeps under a name of the user's own.
const leftOut, kept = "left out", "kept"

// A slot is what a header says of the numbers below it besides what they measure: "2018" and
// "deaths_female" each have one. In a long table every slot is the zero one.
type slot struct {
	country, group string
	sex            surface.Sex
	year, age      vocabulary.Span
	hasAge         bool
}

// A heading is the meaning of one column in a table of counts.
type heading struct {
	vocabulary.Term
	slot
	symbol  string
	unit    vocabulary.Unit
	loose   bool
	guessed bool     // whether the measure is named elsewhere than above the column
	shown   bool     // whether its contents gave it its name
	summed  bool     // whether its contents showed it to be the total of the sexes
	total   bool     // whether it is a sum over something other than sexes
	cells   []string // what stands above the column in each row of the header, spanning cells included
}

func (h heading) measured() bool { return vocabulary.Label{Term: h.Term}.Measured() }
func (h heading) named() bool    { return slices.Contains(vocabulary.Measures, h.Name) }
func (h heading) count() bool    { return isCount(h.Name) }
func (h heading) key() bool      { return slices.Contains(keyColumns, h.Name) }

func isCount(name string) bool { return name == "deaths" || name == "exposure" || name == "population" }

// A header is the rows above a table of counts, melted into a heading for each column.
type header struct {
	*job
	rows, body [][]string // body is a sample
	anchor     int
	columns    []heading
	captions   []caption
	guessed    bool // whether the ages are under a name that we do not know, or are bare numbers under none
}

// A caption is an upper row that says one thing of every column, as "Geography, Canada" does.
type caption struct{ key, text string }

func (j *job) header(rows, body [][]string) *header {
	h := &header{job: j, rows: rows, body: body}
	anchor, named := j.anchor(rows)
	h.anchor = max(anchor, 0)
	h.columns = make([]heading, len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })))
	h.nameKeys(named || len(rows) == 1)
	h.inferKeys()
	h.spread()
	above := make([]rowOfLabels, len(rows))
	for r := range rows {
		above[r] = h.survey(r)
	}
	for column := range h.columns {
		if c := &h.columns[column]; !c.key() {
			h.melt(c, column, above)
		}
	}
	h.pairSymbols()
	h.inferFunctions()
	h.inferValues()
	h.inferTotals()
	h.reconcile()
	return h
}

func (h *header) find(name string) int {
	return slices.IndexFunc(h.columns, func(c heading) bool { return c.Name == name })
}

func (h *header) count(is func(heading) bool) (n int) {
	for _, c := range h.columns {
		if is(c) {
			n++
		}
	}
	return n
}

func (h *header) usable() bool {
	across := h.count(func(c heading) bool { return c.hasAge })
	return h.find("age") >= 0 && h.count(heading.measured) > 0 || across > 1 && across < len(h.columns) && h.listsAges(h.rows[h.anchor])
}

// lead is the number of columns before the numbers can start.
func (h *header) lead() int {
	if age := h.find("age"); age >= 0 {
		return age + 1
	}
	return max(slices.IndexFunc(h.rows[h.anchor], func(cell string) bool { return h.label(cell).HasAge }), 1)
}

// nameKeys finds the columns of keys by their names. A plain name in the anchor is trusted, and any
// other must fit what stands below it.
func (h *header) nameKeys(trusted bool) {
	across := h.listsAges(h.rows[h.anchor])
	for column := range h.columns {
		spans := slices.ContainsFunc(h.rows[h.anchor+1:], func(row []string) bool {
			l := h.label(cellOf(row, column))
			return l.Sex != "" || l.Year.First != 0 || l.HasAge
		})
		for k := range h.rows {
			r := (h.anchor + k) % len(h.rows)
			l := h.label(cellOf(h.rows[r], column))
			if k == 0 && trusted && (l.Measured() || l.Name == leftOut || l.Name == kept) {
				break
			}
			if !slices.Contains(keyColumns, l.Name) || l.Name == "country" && r < h.anchor {
				continue
			}
			plain := k == 0 && trusted && l.Rank < vocabulary.WorkedOut && !spans && (!across || l.Name != "age") &&
				(l.Name != "year" || len(h.rows) == 1) // or it may be the unit of ex
			if cells := columnOf(h.body, column); plain || h.fits(l.Name, cells) > 0.5 && !(across && l.Name == "age" && h.fits("age", cells) < 1) {
				h.columns[column].Term = l.Term
				break
			}
		}
	}
}

// spread lets a cell span the columns up to the next in its row, and sets captions aside.
func (h *header) spread() {
	for column := range h.columns {
		h.columns[column].cells = make([]string, len(h.rows))
	}
	starts := make([]bool, len(h.columns)) // where a span starts in a row further up
	for r, row := range h.rows {
		if r < h.anchor && h.takeCaption(row) {
			continue
		}
		carried := ""
		for column, c := range h.columns {
			cell := cellOf(row, column)
			if cell != "" && cell != carried || cell == "" && starts[column] {
				starts[column], carried = true, cell
			}
			if l := h.label(cell); cell != "" && c.key() && (r >= h.anchor || !l.Measured() && l.Sex == "" && l.Year.First == 0) {
				carried = ""
			}
			if cell != "" || slices.ContainsFunc(h.rows[r+1:], func(lower []string) bool { return cellOf(lower, column) != "" }) {
				c.cells[r] = cmp.Or(cell, carried)
			}
		}
	}
}

func (h *header) takeCaption(row []string) bool {
	last := len(row) - 1
	if last < h.lead() {
		return false
	}
	c := caption{text: row[last]}
	for column, cell := range row[:last] {
		switch {
		case cell != "" && h.namesKey(cell) && c.key == "":
			c.key = h.label(cell).Name
		case cell != "", c.key == "" && !h.columns[column].key() && slices.ContainsFunc(columnOf(h.body, column), table.IsNumber) &&
			h.label(cellOf(h.rows[h.anchor], column)).Measured():
			return false
		}
	}
	h.captions = append(h.captions, c)
	return true
}

// A rowOfLabels is what the cells of one row of the header have among them.
type rowOfLabels struct {
	key                               string // what the row says that it lists
	sexes, ages, axis, named, unknown bool
}

func (h *header) survey(r int) (row rowOfLabels) {
	for _, c := range h.columns {
		l := h.label(c.cells[r])
		if c.key() {
			if r != h.anchor && !l.Loose {
				row.key = cmp.Or(l.Name, row.key)
			}
			continue
		}
		row.sexes, row.axis = row.sexes || l.Sex != "", row.axis || l.HasAge || l.Year.First != 0
		row.ages = row.ages || l.HasAge
		row.named = row.named || l.Measured() && l.Name != vocabulary.Value
		row.unknown = row.unknown || c.cells[r] != "" && l == vocabulary.Label{}
	}
	return row
}

// inherited is the penalty of rank for a measure that is named only above a label that we do not know.
const inherited = 10 * vocabulary.WorkedOut

// melt joins the labels above a column, from the lowest up.
func (h *header) melt(c *heading, column int, above []rowOfLabels) {
	strange, amongMeasures := false, false // whether a label below is unknown, and stands beside known measures
	for r, text := range slices.Backward(c.cells) {
		l, row := h.label(text), above[r]
		if text == "" {
			continue
		}
		if l.Sex != "" && c.sex == surface.Total && c.named() {
			c.sex = "" // the b of "Lives b" was a footnote
		}
		c.sex, c.year, c.unit = cmp.Or(c.sex, l.Sex), cmp.Or(c.year, l.Year), cmp.Or(c.unit, l.Unit)
		if l.HasAge && !c.hasAge {
			c.age, c.hasAge = l.Age, true
		}
		total := l.Total || l.Name == "deaths" && strings.HasPrefix(table.Key(text), "total")
		switch own := text == cellOf(h.rows[r], column); {
		case row.sexes && l.Sex == "" && !l.HasAge && h.summary(text) == "unknown":
			c.Term = vocabulary.Term{Name: vocabulary.Other} // those of unknown sex
			return
		case row.key == "country":
			c.country = text
			continue
		case total && (row.sexes && !row.ages || row.key == "sex"):
			c.sex = cmp.Or(c.sex, surface.Total)
		case total && row.axis && l.Name == vocabulary.Value && l.Year.First == 0:
			c.Term = vocabulary.Term{Name: vocabulary.Note} // the sum of the other columns
			return
		case l.Total && (row.unknown || r == h.anchor):
			c.total, strange = true, strange || row.unknown
		case amongMeasures && !own && l.Measured():
			continue
		}
		switch {
		case l.Name == leftOut, l.Name == kept:
			c.Term = l.Term
			return
		case l.Name == "" || slices.Contains(keyColumns, l.Name):
			if strange = strange || l == (vocabulary.Label{}); c.Name == "" && r < h.anchor && (l.Sex != "" || l.Year.First != 0) {
				c.Name = vocabulary.Value
			}
			amongMeasures = amongMeasures || row.named && l.Name == ""
		case l.Name == vocabulary.Value && c.Name != "", c.Name == vocabulary.Other:
		case c.Name == "", !c.named() && l.Measured(), c.Name == vocabulary.Value && l.Name == vocabulary.Other,
			l.Measured() && l.Symbol != "" && c.symbol == "":
			if c.Term, c.symbol, c.loose = l.Term, l.Symbol, l.Loose; strange {
				c.Rank += inherited
			}
		}
	}
}

// reconcile settles each heading by the others.
func (h *header) reconcile() {
	firm := h.count(func(c heading) bool { return c.named() && !c.loose }) > 0
	long := h.count(func(c heading) bool { return c.named() && c.slot == slot{} }) > 0
	allTotals := h.count(func(c heading) bool { return c.measured() && !c.total }) == 0 && h.find("sex") < 0 && len(h.rows) == 1
	for column := range h.columns {
		c := &h.columns[column]
		cells := columnOf(h.body, column)
		empty := len(cells) == 0 && len(h.body) > 0
		cells = slices.DeleteFunc(cells, func(cell string) bool { return table.Missing(vocabulary.Number(cell)) })
		if c.Rank == 0 && c.named() && (long || h.find("sex") >= 0) {
			c.slot = slot{} // Options.Columns has said all that the name means
		}
		switch {
		case !c.measured():
		case c.hasAge && h.find("age") >= 0, c.year.First != 0 && h.find("year") >= 0, c.loose && c.count() && firm:
			*c = heading{cells: c.cells}
		case c.Name == "population" && c.Rank > 0 && c.Rank < vocabulary.WorkedOut && c.slot == slot{} &&
			(empty || len(cells) > 0 && !table.IsNumber(vocabulary.Number(cells[0]))):
			c.Term = vocabulary.Term{Name: "country", Rank: inherited}
		case c.Rank > 0 && len(cells) > 0 && (c.Rank >= vocabulary.WorkedOut || len(h.rows) > 1 && len(cells[0]) < 3) &&
			!slices.ContainsFunc(cells, func(cell string) bool { return table.IsNumber(vocabulary.Number(cell)) }):
			c.Name = vocabulary.Note // the flags beside a column of numbers, or text
		case c.total && allTotals:
			c.sex = surface.Total
		}
		c.takeUnit(c.unit)
	}
	// Columns that we do not know hold the measure that the option names, if no other can.
	for column := h.lead(); h.Measure != "" && h.find("age") >= 0 && h.count(func(c heading) bool { return c.measured() && c.Rank != inherited }) == 0 &&
		column < len(h.columns); column++ {
		if c := &h.columns[column]; c.Name == "" && slices.ContainsFunc(columnOf(h.body, column), table.IsNumber) {
			c.Term = vocabulary.Term{Name: vocabulary.Value, Rank: inherited}
		}
	}
}

// takeUnit gives a heading a unit. Deaths per 1,000 are a rate, and a count in per cent is a share,
// which is nothing that we know.
func (h *heading) takeUnit(u vocabulary.Unit) {
	switch h.unit = u; {
	case u.Per == 0:
	case h.Name == "deaths" && !u.Percent:
		h.Term = vocabulary.Term{Name: "mx", Rank: inherited}
	case h.count():
		h.Name = vocabulary.Other
	}
}
