package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

// Options settle what a file leaves open. By default each is worked out from the file.
type Options struct {
	Encoding  string // of text without a byte-order mark, such as "windows-1250" or "shift_jis"
	Delimiter string // "tab", "space" or the character itself
	Decimal   string // "point" or "comma"
	DateOrder string // "dmy" or "mdy"

	// Columns maps the file's column names to ours, as in {"Sterbefälle": "deaths"}. A column mapped
	// to "" is left out, and one mapped to any other name is kept under it.
	Columns  map[string]string
	SexCodes map[string]surface.Sex // such as {"1": surface.Male, "2": surface.Female}
	Measure  string                 // what a wide table's cells are: "deaths", "exposure", "population", "mx", "qx", "lx" and so on
	Per      float64                // the base of mx and qx, such as 1000; by default 1, or as the header says
	AsOf     string                 // the date, as "2014-01-01", on which people without a date of death were alive

	// Country, Sex and Year keep only the rows that match, or label the rows of a file without that column.
	Country string
	Sex     surface.Sex
	Year    int

	// Excel opens workbooks. Set it to xlsx.Open, from the package datasets/read/xlsx, which stands
	// apart so that only the programs and cells that need Excel take the time to link it.
	Excel  func(data []byte) (Workbook, error)
	Sheet  string // of a workbook, or a file in a zip; by default all the sheets with a table that Lexis knows
	Object string // of an .rda file; by default its only table

	Simulated bool // whether the file's numbers are invented, so that every result says so
}

func newJob(name string, o Options) (*job, error) {
	j := &job{Options: o, name: name, columns: map[string]string{}, sexCodes: map[string]surface.Sex{},
		labels: map[string]vocabulary.Label{}, summaries: map[string]string{}}
	wrong := func(flag, field string, value any, want string) error {
		return fmt.Errorf("--%s (Options.%s) is %q; give %s", flag, field, fmt.Sprint(value), want)
	}
	var ok bool
	if o.Encoding != "" {
		label := strings.ToLower(o.Encoding)
		var err error
		if j.layout.Encoding, err = htmlindex.Get(cmp.Or(codePages[label], label)); err != nil {
			return nil, wrong("encoding", "Encoding", o.Encoding, "a name such as utf-8, windows-1250, gbk or shift_jis")
		}
	}
	if j.layout.Delimiter, ok = delimiters[o.Delimiter]; !ok {
		if len(o.Delimiter) != 1 || o.Delimiter == `"` || o.Delimiter == "\n" {
			return nil, wrong("delimiter", "Delimiter", o.Delimiter, "tab, space or one character such as ;")
		}
		j.layout.Delimiter = o.Delimiter[0]
	}
	if j.layout.Decimal, ok = decimals[o.Decimal]; !ok {
		return nil, wrong("decimal", "Decimal", o.Decimal, "point or comma")
	}
	if j.layout.DateOrder, ok = dateOrders[strings.ToLower(o.DateOrder)]; !ok {
		return nil, wrong("date-order", "DateOrder", o.DateOrder, "dmy or mdy")
	}
	if o.Measure != "" && !slices.Contains(vocabulary.Measures, o.Measure) {
		return nil, wrong("measure", "Measure", o.Measure, measureChoices)
	}
	if !(o.Per >= 0) {
		return nil, wrong("per", "Per", o.Per, "a positive number such as 1000")
	}
	if day, err := table.ParseDate(o.AsOf); o.AsOf != "" && (err != nil || !day.Full()) {
		return nil, wrong("as-of", "AsOf", o.AsOf, "a date such as 2014-01-01")
	}
	if o.Sex != "" && !o.Sex.Valid() {
		return nil, wrong("sex", "Sex", o.Sex, "female, male or total")
	}
	for code, sex := range o.SexCodes {
		if sex != "" && !sex.Valid() {
			return nil, wrong("sex-codes", "SexCodes", sex, "female, male or total for each code")
		}
		j.sexCodes[codeKey(code)] = sex
	}
	for theirs, ours := range o.Columns {
		j.columns[table.Key(theirs)] = ours
	}
	return j, nil
}

const measureChoices = "deaths, exposure, population, mx, qx, lx, dx or ex"

var (
	delimiters = map[string]byte{"": 0, "tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';'}
	decimals   = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}
	dateOrders = map[string]table.DateOrder{"": 0, "dmy": table.DayFirst, "mdy": table.MonthFirst}
	codePages  = map[string]string{ // Windows' own names, where the web's differ
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
		"latin-1": "latin1", "macroman": "macintosh",
	}
)

// choose keeps, or labels, the country, sex and year that the options name.
func (o *Options) choose(f frame.Frame, name string) (frame.Frame, error) {
	var err error
	if o.Year != 0 {
		f, err = narrow(f, "year", o.Year)
	}
	if o.Sex != "" && err == nil {
		f, err = narrow(f, "sex", string(o.Sex))
	}
	if o.Country != "" && err == nil {
		f, err = narrow(f, "country", o.Country)
	}
	if err != nil {
		return f, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

func narrow[T int | string](f frame.Frame, column string, value T) (frame.Frame, error) {
	if !f.Has(column) {
		return f.Tag(column, value), nil
	}
	if kept := f.Where(column, value); kept.Err == nil && kept.Nrow() > 0 {
		return kept, nil
	}
	held, _ := f.Strings(column) // the column is there
	slices.Sort(held)
	return f, fmt.Errorf("no row has the %s %v; choose from %s", column, value, quoteAll(slices.Compact(held)))
}

// quoteAll lists a file's names or values in a message.
func quoteAll(texts []string) string {
	const shown = 12
	var quoted []string
	for _, text := range texts[:min(len(texts), shown)] {
		quoted = append(quoted, table.Quote(text))
	}
	if len(texts) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-shown))
	}
	return strings.Join(quoted, ", ")
}
