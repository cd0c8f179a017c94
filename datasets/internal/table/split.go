package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/lexis/lexis/datasets/internal/unpack"
)

// Separators in order of preference: a file with semicolons may well hold commas and spaces too.
const delimiters = "\t;|, "

var delimiterNames = map[byte]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas", ' ': "spaces"}

// excelHint is a first line such as "sep=;".
var excelHint = regexp.MustCompile(`^"?sep=([[:punct:]\t])"?[,;]*\n`)

// Parse finds the table in text that [Decode] gave.
func Parse(text, name string, opts *Options) (*Table, error) {
	s, err := Split(text, name, opts)
	if err != nil {
		return nil, err
	}
	return s.Table(name, opts)
}

// Split divides text into cells.
func Split(text, name string, opts *Options) (*Sheet, error) {
	delimiter := opts.Delimiter
	if hint := excelHint.FindStringSubmatch(text[:min(len(text), 256)]); hint != nil {
		if text = text[len(hint[0])-1:]; delimiter == 0 {
			delimiter = hint[1][0]
		}
	}
	if delimiter == 0 {
		delimiter = detect(text, opts.Header)
	}
	s := &Sheet{delimiter: delimiter, plain: opts.Plain}
	lines := min(strings.Count(text, "\n")+1, unpack.MaxRows)
	s.text.Grow(len(text))
	s.rows = make([]row, 0, lines)
	s.ends = make([]uint32, 0, min(lines+strings.Count(text, string(delimiter)), 16*lines))
	if line, err := s.split(text, math.MaxInt); err != nil {
		return nil, fmt.Errorf("%s, line %d: %w", name, line, err)
	}
	return s, nil
}

// detect picks the separator under which the header is recognised, or else the one that gives most
// rows the same width.
func detect(text string, find func([][]string) (top, end int)) byte {
	best, bestRows := byte(','), 0
	for _, delimiter := range []byte(delimiters) {
		s := &Sheet{delimiter: delimiter}
		_, _ = s.split(text, HeaderWithin) // a wrong separator may well fail; the right one is split again
		width, rows := s.usualWidth()
		if _, _, ok := s.header(find); ok && (delimiter != ' ' || width > 1 && rows >= bestRows || bestRows < 2) { // spaces make a header of any title
			return delimiter
		}
		if width > 1 && rows > bestRows {
			best, bestRows = delimiter, rows
		}
	}
	return best
}

// split adds up to limit rows of text to s. An error comes with its line.
func (s *Sheet) split(text string, limit int) (line int, err error) {
	var cells []string
	for line = 1; text != "" && len(s.rows) < limit; {
		var rest string
		if cells, rest, err = s.record(text, cells[:0]); err == nil {
			err = s.Add(line, cells)
		}
		if err != nil {
			return line, err
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text = rest
	}
	return line, nil
}

// record appends the cells of text's first row, as RFC 4180 has them, but allows blanks round quotes.
func (s *Sheet) record(text string, cells []string) (_ []string, rest string, err error) {
	blank := func(c byte) bool { return c == ' ' || c == '\t' && s.delimiter != '\t' }
	ends := func(c byte) bool { return c == s.delimiter || c == '\n' || c == '\t' && s.delimiter == ' ' }
	const widestSheet = 1 << 14 // a spreadsheet may pad its rows this far
	for i := 0; len(cells) <= widestSheet; i++ {
		for i < len(text) && blank(text[i]) {
			i++
		}
		quoted := ""
		if i < len(text) && text[i] == '"' {
			n := closingQuote(text[i+1:])
			if n < 0 {
				return nil, "", errors.New("a quotation mark opens here and never closes; remove it or close it")
			}
			if s.plain {
				s.inQuotes = append(s.inQuotes, len(cells))
			}
			quoted, i = strings.ReplaceAll(text[i+1:i+1+n], `""`, `"`), i+n+2
		}
		start := i
		for i < len(text) && !ends(text[i]) {
			i++
		}
		cell := text[start:i]
		if quoted != "" {
			if strings.TrimSpace(cell) != "" && strings.Contains(quoted, "\n") {
				return nil, "", errors.New("a quotation mark opens here and swallows the next lines; remove it or close it")
			}
			cell = quoted + cell
		}
		if cells = append(cells, cell); i == len(text) || text[i] == '\n' {
			return cells, text[min(i+1, len(text)):], nil
		}
	}
	return nil, "", unpack.CheckExtent(1, len(cells))
}

// closingQuote finds the first quotation mark that is not doubled, or gives −1.
func closingQuote(text string) int {
	for i := 0; ; i += 2 {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			return -1
		}
		if i += n; i+1 == len(text) || text[i+1] != '"' {
			return i
		}
	}
}
