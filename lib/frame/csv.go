package frame

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/spelt"
)

// WriteCSV writes f with a header, every float to full precision and missing values empty.
// Text that a spreadsheet would run as a formula gets a leading apostrophe. Simulated data get a
// last column, simulated_data, so that the mark stays with every row.
func (f Frame) WriteCSV(w io.Writer) error { return f.writeCSV(w, false) }

// SaveCSV writes f to a file as [Frame.WriteCSV] does, whole or not at all. It also quotes text that
// looks like numbers or like a footnote, so that read.Frame gives the same table back.
func (f Frame) SaveCSV(path string) error {
	return atomicfile.WriteWith(path, func(w io.Writer) error { return f.writeCSV(w, true) })
}

func (f Frame) writeCSV(w io.Writer, guard bool) error {
	if f.Err != nil {
		return f.Err
	}
	names, types, ending := f.Names(), f.Types(), "\n"
	if f.Notes.Simulated() && !f.Has(spelt.SimulatedColumn) {
		names, ending = append(names, spelt.SimulatedColumn), ",true\n"
	}
	var line []byte
	for j, name := range names {
		line = appendText(append(line, ","[:min(j, 1)]...), name, false)
	}
	out := bufio.NewWriter(w)
	_, err := out.Write(append(line, '\n'))
	quoted := make([]bool, len(types))
	for j, kind := range types {
		quoted[j] = guard && kind == series.String && (len(types) == 1 || f.passesForNumbers(j))
	}
	for i := 0; i < f.Nrow() && err == nil; i++ {
		line = line[:0]
		for j, kind := range types {
			line = append(line, ","[:min(j, 1)]...)
			switch cell := f.Elem(i, j); {
			case j == 0 && guard && (kind == series.String || cell.IsNA()) && f.emptyAfterFirst(i):
				line = appendText(line, cellText(cell), true)
			case cell.IsNA():
			case kind == series.Float:
				line = appendExact(line, cell.Float())
			case kind == series.Int:
				n, _ := cell.Int() // it is one
				line = strconv.AppendInt(line, int64(n), 10)
			default:
				line = appendText(line, cell.String(), quoted[j])
			}
		}
		line = append(line, ending...)
		_, err = out.Write(line)
	}
	return out.Flush() // which repeats any error of a write
}

func cellText(cell series.Element) string {
	if cell.IsNA() {
		return ""
	}
	return cell.String()
}

func appendExact(line []byte, v float64) []byte {
	if v >= 1e-4 && v < 1e15 { // most numbers, without making a string of each
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return append(line, exact(v)...)
}

// passesForNumbers reports whether a column of text has nothing that shows it to be text.
func (f Frame) passesForNumbers(j int) bool {
	for i := range f.Nrow() {
		cell := strings.TrimSpace(cellText(f.Elem(i, j)))
		numeric := strings.Trim(strings.TrimPrefix(cell, "+"), "0123456789.,' eE-") == "" && !strings.Contains(cell[min(1, len(cell)):], "-")
		if i == 0 && (strings.HasPrefix(cell, "(") || strings.HasPrefix(cell, "[")) {
			return true // as a unit above numbers
		}
		if _, err := strconv.ParseFloat(cell, 64); err != nil && !numeric && !spelt.Missing(cell) &&
			!slices.Contains([]string{"true", "false"}, strings.ToLower(cell)) {
			return false
		}
	}
	return true
}

func (f Frame) emptyAfterFirst(i int) bool {
	for j := 1; j < f.Ncol(); j++ {
		if cell := f.Elem(i, j); !cell.IsNA() && (cell.Type() != series.String || cell.String() != "") {
			return false
		}
	}
	return true
}

// appendText adds a cell as RFC 4180 has it, in quotes if it needs them or quote is set.
func appendText(line []byte, cell string, quote bool) []byte {
	cell = spelt.Inert(cell)
	first, _ := utf8.DecodeRuneInString(cell)
	last, _ := utf8.DecodeLastRuneInString(cell)
	if !quote && !strings.ContainsAny(cell, ",\"\r\n") && !unicode.IsSpace(first) && !unicode.IsSpace(last) {
		return append(line, cell...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}
