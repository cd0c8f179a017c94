package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// marks is the set of decimal marks under which a cell is a number.
type marks byte

const (
	point marks = 1 << iota
	comma
)

var markNames = map[marks]string{point: "point", comma: "comma"}

// parse reads a number under each decimal mark. Thousands may be set off by the other mark, by
// spaces or by apostrophes.
func parse(cell string) (byPoint, byComma float64, valid marks) {
	if n, ok := digits(cell); ok {
		return float64(n), float64(n), point | comma
	}
	if whole, part, ok := strings.Cut(cell, "."); ok && len(cell) <= 16 && (len(part) != 3 || len(whole) > 3 || whole == "0") {
		a, isWhole := digits(whole)
		if b, isPart := digits(part); isWhole && isPart { // both terms of the ratio are exact, so it is correctly rounded
			scale := math.Pow10(len(part))
			return (float64(a)*scale + float64(b)) / scale, 0, point
		}
	}
	cell = Fold(cell)
	byPoint, ok := parseWith(cell, '.', ',')
	if ok {
		valid |= point
	}
	if byComma, ok = parseWith(cell, ',', '.'); ok {
		valid |= comma
	}
	return byPoint, byComma, valid
}

// IsNumber reports whether a cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	_, _, valid := parse(cell)
	return valid != 0
}

// Number reads a cell with the decimal mark '.' or ','. It is NaN if the cell is then no number.
func Number(cell string, decimal byte) float64 {
	switch byPoint, byComma, valid := parse(cell); {
	case decimal == '.' && valid&point != 0:
		return byPoint
	case decimal == ',' && valid&comma != 0:
		return byComma
	}
	return math.NaN()
}

// digits reads a whole number that a float holds exactly.
func digits(text string) (n int64, ok bool) {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, text != "" && len(text) <= 15
}

func parseWith(cell string, decimal, thousands byte) (float64, bool) {
	plain := make([]byte, 0, 32)
	var separator byte // of thousands, once one has been seen
	run, whole := 0, true
	for i := range len(cell) {
		switch c := cell[i]; {
		case isDigit(c):
			run++
			plain = append(plain, c)
		case whole && (c == thousands || c == ' ' || c == '\''):
			opens := separator == 0 && run >= 1 && run <= 3 && cell[i-run] != '0'
			if !opens && (c != separator || run != 3) {
				return 0, false
			}
			separator, run = c, 0
		case c == decimal || c == 'e' || c == 'E':
			if whole && separator != 0 && run != 3 {
				return 0, false
			}
			if whole = false; c == decimal {
				c = '.'
			}
			plain = append(plain, c)
		case c == '-' || c == '+':
			plain = append(plain, c)
		default:
			return 0, false
		}
	}
	if whole && separator != 0 && run != 3 {
		return 0, false
	}
	v, err := strconv.ParseFloat(string(plain), 64)
	return v, err == nil
}

// Glance gives the numbers among the first rows of column j, reading 1,234 and 1.234 alike as the smaller.
func (t *Table) Glance(j int) (values []float64) {
	for i := range min(t.Len(), 3*HeaderWithin) {
		switch byPoint, byComma, valid := parse(t.Cell(i, j)); valid {
		case point:
			values = append(values, byPoint)
		case comma:
			values = append(values, byComma)
		case point | comma:
			values = append(values, min(byPoint, byComma))
		}
	}
	return values
}

// Numbers reads columns as numbers, NaN where missing. A cell such as "1,234" is settled by the rest
// of its column, or else by the other columns given.
func (t *Table) Numbers(columns ...int) ([][]float64, error) {
	scans := make([]scan, len(columns))
	var shown marks
	for k, j := range columns {
		var err error
		if scans[k], err = t.scan(j, false); err != nil {
			return nil, err
		}
		shown |= scans[k].mark
	}
	values := make([][]float64, len(columns))
	var flagged []int
	for k, s := range scans {
		if err := t.settle(columns[k], &s, shown); err != nil {
			return nil, err
		}
		values[k], flagged = s.values, append(flagged, s.flagged...)
	}
	if flagged != nil {
		t.Notes = t.Notes.State("%s: flags after numbers, such as p for provisional, are left out", t.Lines(flagged...))
	}
	return values, nil
}

// settle reads the open cells of column j, given the marks that other columns show.
func (t *Table) settle(j int, s *scan, shown marks) error {
	if len(s.open) > 0 && s.mark == 0 {
		for _, r := range t.dropped { // a total such as 1.234.567 shows the mark too
			if _, _, valid := parse(t.sheet.cell(r, j)); shown == 0 && valid != point|comma && len(t.sheet.cell(r, j)) > len("1.234.56") {
				shown = valid
			}
		}
		if s.mark = t.presume(shown, s.commas); s.mark != point && s.mark != comma {
			i := s.open[0].row
			return t.Errorf(i, j, "may be %v or %v; say which mark is the decimal one with "+
				"--decimal point or --decimal comma (Options.Decimal)", s.values[i], s.open[0].byComma)
		}
	}
	if s.mark == comma {
		for _, cell := range s.open {
			s.values[cell.row] = cell.byComma
		}
	}
	if s.mark == comma || s.commas {
		t.Notes = t.Notes.State("numbers have a decimal %s", markNames[s.mark])
	}
	return nil
}

// presume gives the mark of a column that does not show its own, from those that the others show.
func (t *Table) presume(shown marks, commas bool) marks {
	switch {
	case t.sheet.Typed && !commas:
		return shown | point // beside text with decimal commas, 1.234 may be text too, or a stored number
	case shown == 0 && t.sheet.delimiter == ',':
		return point
	}
	return shown
}

// A scan is a column of numbers whose open cells have, for now, been read with a decimal point.
type scan struct {
	values  []float64
	open    []openCell
	mark    marks // the one that the column shows, if any
	flagged []int // the rows whose numbers carry a flag
	commas  bool  // whether an open cell has a comma
}

type openCell struct {
	row     int
	byComma float64
}

func (t *Table) scan(j int, unbounded bool) (scan, error) {
	s := scan{values: make([]float64, t.Len()), mark: map[byte]marks{'.': point, ',': comma}[t.opts.Decimal]}
	given, stored := s.mark != 0, false
	for i := range s.values {
		cell := t.Cell(i, j)
		if t.opts.Plain {
			cell = clean(cell)
		}
		byPoint, byComma, valid := parse(cell)
		if valid == 0 && t.Unflag != nil && !Missing(cell) {
			cell = t.Unflag(cell)
			if byPoint, byComma, valid = parse(cell); valid != 0 {
				s.flagged = append(s.flagged, i)
			}
		}
		if t.sheet.Typed && given && valid == point && !strings.Contains(cell, ",") {
			s.values[i], stored = byPoint, true // the option is for numbers typed in as text
			continue
		}
		switch s.values[i] = byPoint; {
		case valid == 0 && Missing(cell):
			s.values[i] = math.NaN()
		case valid == 0 && unbounded && infinite(cell) != 0:
			s.values[i] = infinite(cell)
		case valid == 0:
			return s, t.Errorf(i, j, "is not a number; correct it, or leave it empty if it is unknown")
		case valid == point|comma:
			if byPoint != byComma {
				s.open, s.commas = append(s.open, openCell{i, byComma}), s.commas || strings.Contains(cell, ",")
			}
		case s.mark != 0 && s.mark != valid && given:
			return s, t.Errorf(i, j, "is not a number with a decimal %s; correct it, or --decimal (Options.Decimal)",
				markNames[s.mark])
		case s.mark != 0 && s.mark != valid:
			return s, t.Errorf(i, j, "has a decimal %s, but numbers above it have a decimal %s; use one mark throughout",
				markNames[valid], markNames[s.mark])
		default:
			if s.mark = valid; valid == comma {
				s.values[i] = byComma
			}
		}
	}
	if stored { // so this column's 1.234 is a stored number too
		s.open = slices.DeleteFunc(s.open, func(c openCell) bool { return !strings.Contains(t.Cell(c.row, j), ",") })
	}
	return s, nil
}
