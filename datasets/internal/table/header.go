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

// header finds the header among the first rows, and says whether isHeader accepted it.
func (s *Sheet) header(isHeader func([]string) bool) (index int, recognised bool) {
	head := s.rows[:min(len(s.rows), HeaderWithin)]
	if isHeader != nil {
		if i := slices.IndexFunc(head, func(r row) bool { return isHeader(s.cells(r)) }); i >= 0 {
			return i, true
		}
	}
	width, _ := s.usualWidth()
	return slices.IndexFunc(head, func(r row) bool { return r.filled >= width }), false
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
	at, recognised := s.header(opts.IsHeader)
	if first := s.rows[0]; opts.Plain && first.filled == first.width && !s.Typed && s.delimiter != ' ' &&
		!slices.ContainsFunc(s.rows, func(r row) bool { return r.width != first.width }) {
		at = 0
	}
	t := &Table{Name: name, Header: s.cells(s.rows[at]), Recognised: recognised, sheet: s, rows: s.rows[at+1:], opts: *opts}
	for j, name := range t.Header {
		t.Header[j], t.selective = clean(name), t.selective || name != "" && !s.quoted(s.rows[at], j)
	}
	if s.delimiter != 0 {
		t.Notes = t.Notes.State("columns are separated by %s", cmp.Or(delimiterNames[s.delimiter], Quote(string(s.delimiter))))
	}
	for _, r := range s.rows[:at] {
		t.Title = append(t.Title, s.cells(r))
	}
	if at > 0 {
		t.Notes = t.Notes.State("the header is on %s %d", s.unit(), s.rows[at].line)
	}
	if opts.IsHeader != nil && !recognised {
		return t, nil // the caller's complaint about the header matters more than any about the rows
	}
	t.dropAsides()
	if t.takeUnits(); t.Len() == 0 && opts.Plain {
		return t, nil
	} else if t.Len() == 0 {
		return nil, fmt.Errorf("%s: there are no rows of data below the header; export the table again", name)
	}
	if err := t.checkWidths(s.rows[at].width); err != nil {
		return nil, err
	}
	if err := unpack.CheckExtent(t.Len(), len(t.Header)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

var footnote = regexp.MustCompile(`(?i)^((sources?|(foot)?notes?|quelle|fuente)( ?:|$)|[*†©#] )`)

// dropAsides leaves out footnotes, comments and repeats of the header.
func (t *Table) dropAsides() {
	end := t.Len()
	for ; end > 0; end-- {
		first := t.Cell(end-1, 0)
		_, form := spelling(first)
		last := t.rows[end-1]
		alone := last.filled == 1 && len(t.Header) > 1 && form == notDate && !isNumber(first) &&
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
		return i >= end || comment || blank || first == t.Header[0] && slices.Equal(t.Row(i), t.Header)
	})
	if lines != "" {
		t.Notes = t.Notes.State("left out as notes, blanks or repeated headers: %s", lines)
	}
}

// isData protects the rows of a plain table that are whole, or whose quotes show that they are meant.
func (t *Table) isData(i int) bool {
	r := t.rows[i]
	if !t.opts.Plain || t.Cell(i, 0) == t.Header[0] && len(t.Header) > 1 && slices.Equal(t.Row(i), t.Header) {
		return false
	}
	whole := t.sheet.Typed || int(r.width) >= len(t.Header)
	return whole && (r.filled > 1 || len(t.Header) == 1 || t.literal(i, 0))
}

var unitWithDigits = regexp.MustCompile(`(?i)\b(per|pour|je) ?10*\b|^\(?'?000s\)?$`)

// takeUnits sets aside a first row that has words wherever the second has numbers.
func (t *Table) takeUnits() {
	if t.Len() < 2 {
		return
	}
	words := 0
	for j := range t.Header {
		switch first := t.Cell(0, j); {
		case strings.ContainsAny(first, "0123456789") && !unitWithDigits.MatchString(first):
			return
		case t.opts.Plain && first != "" && !strings.ContainsAny(first[:1], "(["):
			return
		case !Missing(first) && isNumber(t.Cell(1, j)):
			words++
		}
	}
	if words > 0 {
		t.Units = t.Row(0)
		t.Notes = t.Notes.State("%s belongs to the header", t.Drop(func(i int) bool { return i == 0 }))
	}
}

// checkWidths refuses rows whose cells may be under the wrong names.
func (t *Table) checkWidths(width int32) error {
	s, named := t.sheet, int32(len(t.Header))
	if s.delimiter != ',' && !s.Typed && t.rows[0].filled == named+1 && t.Cell(0, 0) == "1" && width == named {
		t.Header, named, width = slices.Insert(t.Header, 0, ""), named+1, width+1 // R's write.table numbers its rows
	}
	var short []int
	for i, r := range t.rows {
		switch {
		case r.filled > named && (s.Typed || r.filled <= width && r.width == width):
			t.Header, named = append(t.Header, make([]string, r.filled-named)...), r.filled
		case r.filled > named, r.filled < named && s.delimiter == ' ':
			return fmt.Errorf("%s, %s: there are %d values for %d columns; give every column one value, with quotes round "+
				"any that holds the separator, or name the separator with --delimiter (Options.Delimiter)",
				t.Name, t.Lines(i), r.filled, named)
		case r.width < named && !s.Typed:
			short = append(short, i)
		}
	}
	if short != nil {
		t.Notes = t.Notes.Warn("%s: there are fewer values than columns, so the last columns are taken as missing",
			t.Lines(short...))
	}
	return nil
}
