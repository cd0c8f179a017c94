// Package formats reads the formats that providers have of their own, and names those that we do not
// read. Each becomes a sheet of cells, with a title above one row of names, and is then read as any table is.
package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

var signatures = []struct{ start, refusal string }{
	{"PAR1", "this is a Parquet file, which Lexis does not read; in R, save it as CSV with write.csv(arrow::read_parquet(FILE))"},
	{"ARROW1", "this is an Arrow or Feather file, which Lexis does not read; in R, save it as CSV with write.csv(arrow::read_feather(FILE))"},
	{"<stata_dta>", stata}, {"\x71\x02\x01\x00", stata}, {"\x72\x02\x01\x00", stata}, {"\x73\x02\x01\x00", stata}, {"\x6e\x02\x01\x00", stata},
	{"$FL2", spss}, {"$FL3", spss},
	{strings.Repeat("\x00", 12) + "\xc2\xea\x81\x60", "this is a SAS file, which Lexis does not read; in R, save it as CSV with write.csv(haven::read_sas(FILE))"},
	{"SQLite format 3\x00", "this is an SQLite database, which Lexis does not read; export the table as CSV"},
	{"\xd0\xcf\x11\xe0", "this is an old .xls file or a workbook with a password; save it as .xlsx without one, or as CSV"},
	{"%PDF", "this is a PDF, not text; download the table as CSV or as a workbook"},
}

const (
	stata = "this is a Stata file, which Lexis does not read; save it as CSV, with export delimited in Stata or haven::read_dta in R"
	spss  = "this is an SPSS file, which Lexis does not read; save it as CSV, in SPSS or with haven::read_sav in R"
)

// Refuse names a binary format that we know and do not read, with the way out. Otherwise it is nil.
func Refuse(data []byte) error {
	for _, s := range signatures {
		if bytes.HasPrefix(data, []byte(s.start)) {
			return errors.New(s.refusal)
		}
	}
	return nil
}

// Read gives the cells of text that is in a provider's own format, and nil for any other text.
func Read(text string) (*table.Sheet, error) {
	start := strings.TrimSpace(text[:min(len(text), 4096)])
	first, _, _ := strings.Cut(start, "\n")
	markup := func(mark string) bool {
		return strings.HasPrefix(start, "<") && strings.Contains(strings.ToLower(start), mark)
	}
	switch {
	case markup("<xtbml"):
		return readXTbML(text)
	case markup("<html"), markup("<!doctype html"), markup("<table"):
		if markup("urn:schemas-microsoft-com:office") {
			return nil, errors.New("this is a spreadsheet saved as a web page or as XML; open it, and save it as .xlsx or CSV")
		}
		return nil, errors.New("this is a saved web page, probably a login page, and not data; log in, and download " +
			"the table itself as text, CSV or a workbook")
	case markup("<?xml"):
		return nil, errors.New("this is XML, of which Lexis reads only XTbML; download the table as CSV")
	case regexp.MustCompile(`^(\[\s*)?\{\s*"`).MatchString(start):
		return readJSONStat(text)
	case regexp.MustCompile(`^[A-Z-]+(\[[\w-]+\])?\s*=\s*["\d]`).MatchString(first) && strings.Contains(text, "VALUES"):
		return readPCAxis(text)
	case strings.HasPrefix(strings.TrimPrefix(first, `"`), "Table Name:") && strings.Contains(text, `Row\Column`):
		return readSOA(text)
	case strings.Contains(first, "Frmat") && (strings.Contains(first, "Deaths2") || strings.Contains(first, "Pop2")):
		return readWHO(text)
	}
	return nil, nil
}

// Unpack gives each of the keys that Eurostat's TSV packs into its first column, as in
// "unit,sex,age,geo\TIME_PERIOD", a column of its own. Other text is returned as it is.
func Unpack(text string) string {
	m := regexp.MustCompile(`^"?(\w+(?:,\w+)+)\\\w+"?([\t;,])`).FindStringSubmatch(text[:min(len(text), 256)])
	if m == nil {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	for line := range strings.Lines(m[1] + m[2] + text[len(m[0]):]) {
		keys, rest, found := strings.Cut(line, m[2])
		if quoted, ok := strings.CutPrefix(line, `"`); ok { // a spreadsheet has saved it again
			keys, rest, found = strings.Cut(quoted, `"`+m[2])
		}
		if out.WriteString(strings.ReplaceAll(keys, ",", m[2])); found {
			out.WriteString(m[2] + rest)
		}
	}
	return out.String()
}

// titled starts a sheet with lines of title and a header. These have no line, as they stand nowhere in the file.
func titled(format string, title, header []string) (*table.Sheet, error) {
	s := &table.Sheet{Typed: true}
	s.Notes = s.Notes.State("the file is in the format %s", format)
	for _, line := range title {
		if err := s.Add(0, []string{line}); err != nil {
			return nil, err
		}
	}
	return s, s.Add(0, header)
}

func damaged(format string, cause error) error {
	return fmt.Errorf("its %s is damaged or cut short (%w); download it again", format, cause)
}
