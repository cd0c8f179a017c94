package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
)

// HeaderWithin is how many rows are searched for the header.
const HeaderWithin = 100

// header finds the header among the first rows, and says whether it was find that did so.
func (s *Sheet) header(find func([][]string) (top, end int)) (top, end int, recognised bool) {
	head := s.rows[:min(len(s.rows), HeaderWithin)]
	if find != nil {
		rows := make([][]string, len(head))
		for i, r := range head {
			rows[i] = s.cells(r)
		}
		if top, end = find(rows); end > 0 {
			return top, end, true
		}
	}
	width, _ := s.usualWidth()
	top = slices.IndexFunc(head, func(r row) bool { return r.filled >= width })
	return top, top + 1, false
}

// usualWidth is the commonest width among the first rows, and how many have it.
func (s *Sheet) usualWidth() (width int32, rows int) {
	counts := map[int32]int{}
	for _, r := range s.rows[:min(len(s.rows), HeaderWithin)] {
		if counts[r.filled]++; counts[r.filled] >= rows {
			width, rows = r.filled, counts[r.filled]
		}
	}
	return width, rows
}

// Table finds the header, and the rows of data below it.
func (s *Sheet) Table(name string, opts *Options) (*Table, error) {
	if len(s.rows) == 0 {
		return nil, fmt.Errorf("%s: it is empty; save or export the table again", name)
	}
	top, end, recognised := s.header(opts.Header)
	if first := s.rows[0]; opts.Plain && first.filled == first.width && !s.Typed && s.delimiter != ' ' &&
		!slices.ContainsFunc(s.rows, func(r row) bool { return r.width != first.width }) {
		top, end = 0, 1
	}
	t := &Table{Name: name, Sheet: s.Name, Recognised: recognised, Notes: s.Notes, sheet: s, rows: s.rows[end:], opts: *opts}
	if s.delimiter != 0 {
		t.Notes = t.Notes.State("columns are separated by %s", cmp.Or(delimiterNames[s.delimiter], Quote(string(s.delimiter))))
	}
	for _, r := range s.rows[:top] {
		t.Title = append(t.Title, s.cells(r))
	}
	t.takeHead(s.rows[top:end])
	if opts.Header != nil && !recognised {
		return t, nil // the caller's complaint about the header matters more than any about the rows
	}
	if t.dropAsides(); t.Len() == 0 && !opts.Plain {
		return nil, fmt.Errorf("%s: there are no rows of data below the header; export the table again", name)
	}
	if named := int32(len(t.Header)); s.delimiter != ',' && !s.Typed && t.Len() > 0 && t.rows[0].filled == named+1 &&
		t.Cell(0, 0) == "1" && t.width == named && len(t.Head) == 1 {
		t.Header, t.width = slices.Insert(t.Header, 0, ""), named+1 // R's write.table numbers its rows
		t.Head[0] = slices.Clone(t.Header)
	}
	if err := unpack.CheckExtent(t.Len(), len(t.Header)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if recognised {
		return t, nil
	}
	t.TakeUnits()
	return t, t.CheckWidths()
}

func (t *Table) takeHead(rows []row) {
	s := t.sheet
	for _, r := range rows {
		cells := s.cells(r)
		t.Header, t.width = append(t.Header, make([]string, max(len(cells)-len(t.Header), 0))...), max(t.width, r.width)
		for j, cell := range cells {
			cells[j], t.selective = strings.Clone(clean(cell)), t.selective || cell != "" && !s.quoted(r, j)
			if t.Header[j] != cells[j] {
				t.Header[j] = strings.TrimSpace(t.Header[j] + " " + cells[j])
			}
		}
		t.Head = append(t.Head, cells)
	}
	if first, last := rows[0].line, rows[len(rows)-1].line; first < last {
		t.Notes = t.Notes.State("the header takes %ss %d to %d", s.unit(), first, last)
	} else if t.Title != nil && first > 0 {
		t.Notes = t.Notes.State("the header is on %s %d", s.unit(), first)
	}
}

var footnote = regexp.MustCompile(`(?i)^((sources?|(foot)?notes?|quelle|fuente)( ?:|$)|[*†©#] )`)

// dropAsides leaves out footnotes, comments and repeats of the header.
func (t *Table) dropAsides() {
	end := t.Len()
	for ; end > 0; end-- {
		first := t.Cell(end-1, 0)
		_, form := spelling(first)
		last := t.rows[end-1]
		alone := last.filled == 1 && len(t.Header) > 1 && form == notDate && !IsNumber(first) &&
			(last.width == 1 || strings.Contains(first, " "))
		if !alone && !footnote.MatchString(first) || t.isData(end-1) {
			break
		}
	}
	lines := t.Drop(func(i int) bool {
		if t.isData(i) {
			return false
		}
		first := t.Cell(i, 0)
		comment := strings.HasPrefix(first, "#") && (strings.HasPrefix(first, "# ") || t.rows[i].filled == 1)
		blank := Missing(first) && !slices.ContainsFunc(t.Row(i), func(c string) bool { return !Missing(c) })
		return i >= end || comment || blank || t.repeatsHead(i)
	})
	if lines != "" {
		t.Notes = t.Notes.State("left out as notes, blanks or repeated headers: %s", lines)
	}
}

// repeatsHead reports whether row i is a row of the header again, as where two files were joined. A row
// with one cell may head a section, and is left for the caller.
func (t *Table) repeatsHead(i int) bool {
	first := t.Cell(i, 0)
	return slices.ContainsFunc(t.Head, func(head []string) bool {
		return head[0] == first && (len(t.Head) == 1 || Filled(head) > 1) && slices.Equal(t.Row(i), head)
	})
}

// Filled counts the cells that are not empty.
func Filled(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// isData protects the rows of a plain table that are whole, or whose quotes show that they are meant.
func (t *Table) isData(i int) bool {
	r := t.rows[i]
	if !t.opts.Plain || len(t.Header) > 1 && t.repeatsHead(i) {
		return false
	}
	whole := t.sheet.Typed || int(r.width) >= len(t.Header)
	return whole && (r.filled > 1 || len(t.Header) == 1 || t.literal(i, 0))
}

var unitWithDigits = regexp.MustCompile(`(?i)\b(per|pour|je) ?10*\b|^\(?'?000s\)?$`)

// TakeUnits sets aside a first row that has words wherever the second has numbers.
func (t *Table) TakeUnits() {
	if t.Len() < 2 {
		return
	}
	words := 0
	for j := range t.Header {
		switch first := t.Cell(0, j); {
		case strings.ContainsAny(first, "0123456789") && !unitWithDigits.MatchString(first):
			return
		case t.opts.Plain && first != "" && (!strings.ContainsAny(first[:1], "([") || t.literal(0, j) || t.literal(1, j)):
			return
		case !Missing(first) && IsNumber(t.Cell(1, j)):
			words++
		}
	}
	if words > 0 {
		t.Notes = t.Notes.State("%s belongs to the header", t.Drop(func(i int) bool { return i == 0 }))
	}
}

// CheckWidths refuses rows whose cells may be under the wrong names.
func (t *Table) CheckWidths() error {
	s, named, width := t.sheet, int32(len(t.Header)), t.width
	var short []int
	for i, r := range t.rows {
		switch {
		case r.filled > named && (s.Typed || r.filled <= width && r.width == width):
			t.Header, named = append(t.Header, make([]string, r.filled-named)...), r.filled
		case r.filled > named, r.filled < named && s.delimiter == ' ':
			way := ", or name the separator with --delimiter (Options.Delimiter)"
			if t.Recognised || i > 0 {
				way = "" // the separator has served so far
			}
			return fmt.Errorf("%s, %s: there are %d values for %d columns; give every column one value, with quotes round "+
				"any that holds the separator%s", t.Name, t.Lines(i), r.filled, named, way)
		case r.width < named && !s.Typed && (Filled(t.Row(i)) > 1 || !t.Recognised || IsNumber(t.Cell(i, 0))):
			short = append(short, i)
		}
	}
	if short != nil {
		t.Notes = t.Notes.Warn("%s: there are fewer values than columns, so the last columns are taken as missing",
			t.Lines(short...))
	}
	return nil
}
