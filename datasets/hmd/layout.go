package hmd

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/lexis/lexis/lib/surface"
)

// A role is what a field of every row holds.
type role int

const (
	ignoredField role = iota
	valueField
	yearField
	lastYearField
	ageField
	cohortField
	areaField
	sexField
)

// A layout is how to read the rows of a file.
type layout struct {
	heading      Heading
	body         lines // positioned before the first row
	separator    byte
	decimalComma bool
	roles        []role
	columns      []string // the names of the value fields
	grouped      bool     // whether rows name their population
}

const mostTitleLines = 30

var separators = []byte{'\t', ';', ',', '|', spaces}

// findLayout looks for the header among the first lines. Its errors continue the file's name.
func findLayout(text []byte, name string) (*layout, error) {
	if err := checkText(text[:min(len(text), 1024)]); err != nil {
		return nil, err
	}
	var title []string
	for at := linesOf(text); at.number < mostTitleLines; {
		before := at
		if !at.next() || len(at.text) > 4096 {
			break
		}
		for _, separator := range separators {
			fields := split(nil, at.text, separator)
			l := fromHeader(fields)
			if l != nil {
				l.body = at
			} else if l = fromFirstRow(fields, title, name); l != nil {
				l.body = before
			} else {
				continue
			}
			if l.separator = separator; separator == '\t' && padded(l.body) && fromHeader(split(nil, at.text, spaces)) != nil {
				l = fromHeader(split(nil, at.text, spaces))
				l.body, l.separator = at, spaces
			}
			l.finish(strings.Join(title, " "), name)
			return l, nil
		}
		if line := strings.Trim(string(at.text), " \t\r\",;|#"); line != "" {
			title = append(title, line)
		}
	}
	return nil, errors.New(" has no header such as \"Year Age Female Male Total\" or \"Year Age mx qx ax lx dx Lx Tx ex\" " +
		"in its first lines; check that it is a file of the Human Mortality Database")
}

// padded reports whether the first row has no cell before its year, as where runs of spaces became tabs.
// Each row may then start with a tab or not, whatever the header does.
func padded(body lines) bool {
	indented := bytes.HasPrefix(body.text, []byte("\t"))
	for body.next() {
		if fields := split(nil, body.text, spaces); !skipped(fields) {
			var r row
			return r.setYear(fields[0]) == nil && (indented || body.text[0] == '\t')
		}
	}
	return false
}

// checkText recognises what people save in place of a data file.
func checkText(head []byte) error {
	start := bytes.ToLower(bytes.TrimSpace(bytes.TrimPrefix(head, []byte("\uFEFF"))))
	switch {
	case len(start) == 0 && len(head) < 1024:
		return errors.New(" is empty; download it again")
	case bytes.HasPrefix(start, []byte("<")) || bytes.Contains(start, []byte("<html")):
		return errors.New(" is a saved web page, probably the login page, and not data; " +
			"log in at mortality.org, open the file there and save it as text")
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return errors.New(" is a zip archive or a workbook; use 'lexis data import' or 'lexis read'")
	case bytes.IndexByte(head, 0) >= 0:
		return errors.New(" is binary or UTF-16, not plain text; save it as UTF-8, or use 'lexis read'")
	}
	return nil
}

var (
	keyRoles = map[string]role{
		"year": yearField, "age": ageField, "cohort": cohortField, "sex": sexField,
		"popname": areaField, "country": areaField,
		"": ignoredField, "x": ignoredField, "...1": ignoredField, "unnamed: 0": ignoredField, // row numbers
		"openinterval": ignoredField,
	}
	sexColumns = map[string]string{
		"female": "female", "females": "female", "male": "male", "males": "male", "total": "total",
	}
	tableColumns = map[string]string{"mx": "mx", "qx": "qx", "ax": "ax", "lx": "lx", "dx": "dx", "tx": "Tx", "ex": "ex"}
)

// fromHeader reads a line of column names, or returns nil if it is not an HMD header.
func fromHeader(fields [][]byte) *layout {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	l := &layout{}
	var bySex, functions int
	for i, field := range fields {
		name := strings.ToLower(string(field))
		r, isKey := keyRoles[name]
		switch {
		case isKey && (r == ignoredField || !slices.Contains(l.roles, r)):
			l.roles = append(l.roles, r)
			continue
		case sexColumns[name] != "":
			name = sexColumns[name]
			bySex++
		case tableColumns[name] != "":
			name = tableColumns[name]
			// Only case tells Lx from lx. Where it was lost, the second is Lx.
			survivorsFollow := slices.ContainsFunc(fields[i+1:], func(f []byte) bool { return string(f) == "lx" })
			if name == "lx" && (slices.Contains(l.columns, "lx") || string(field) == "Lx" && survivorsFollow) {
				name = "Lx"
			}
			functions++
		default:
			return nil
		}
		if slices.Contains(l.columns, name) {
			return nil
		}
		l.roles, l.columns = append(l.roles, valueField), append(l.columns, name)
	}
	counts := bySex >= 2 && functions == 0 && !slices.Contains(l.roles, sexField)
	table := functions >= 6 && bySex == 0 && slices.Contains(l.roles, ageField)
	if !slices.Contains(l.roles, yearField) || !counts && !table {
		return nil
	}
	return l
}

// fromFirstRow recognises a file without a header by its first row, or returns nil.
func fromFirstRow(fields [][]byte, title []string, name string) *layout {
	var r row
	if len(fields) < 5 || r.setYear(fields[0]) != nil {
		return nil
	}
	keys, columns := []role{yearField, ageField}, ""
	switch kind := readHeading(strings.Join(title, " "), name).Kind; {
	case len(fields) == 14 && r.setLastYear(fields[1]) == nil && addToOne(fields[7], fields[8]):
		// The HMD's unrounded life tables.
		keys, columns = []role{yearField, lastYearField, ageField}, "exposure deaths mx ax qx px lx dx Lx Tx ex"
	case len(fields) == 10 && kind == LifeTable:
		columns = "mx qx ax lx dx Lx Tx ex"
	case len(fields) == 5 && kind != Unknown && kind != LifeTable && addUp(fields[2], fields[3], fields[4], kind):
		columns = "female male total"
	default:
		return nil
	}
	l := &layout{columns: strings.Fields(columns)}
	l.roles = append(keys, slices.Repeat([]role{valueField}, len(l.columns))...)
	return l
}

func addToOne(a, b []byte) bool { return addUp(a, b, []byte("1"), Unknown) }

// addUp reports whether total is the sum of a and b, or for rates lies between them.
func addUp(a, b, total []byte, kind Kind) bool {
	x, errX := number(a, false)
	y, errY := number(b, false)
	z, errZ := number(total, false)
	if errors.Join(errX, errY, errZ) != nil {
		return false
	}
	if kind == Rates {
		return min(x, y) <= z && z <= max(x, y)
	}
	return math.Abs(x+y-z) < 0.02
}

// finish settles what the header alone does not say.
func (l *layout) finish(title, name string) {
	l.heading = readHeading(title, name)
	l.grouped = slices.Contains(l.roles, areaField) || slices.Contains(l.roles, sexField)
	if slices.Contains(l.columns, "qx") || slices.Contains(l.columns, "mx") || slices.Contains(l.columns, "ex") {
		l.heading.Kind = LifeTable
	} else if l.heading.Sex = ""; l.heading.Kind == LifeTable {
		l.heading.Kind = Unknown
	}
	if slices.Contains(l.roles, cohortField) {
		l.heading.Axis = surface.Period // Lexis triangles are by calendar year
	}
	rows := 0
	for at := l.body; rows < 200 && at.next(); {
		fields := split(nil, at.text, l.separator)
		if skipped(fields) {
			continue
		}
		if rows++; rows == 1 && l.numbered(fields) {
			l.roles = slices.Insert(l.roles, 0, ignoredField)
		}
		for i, field := range fields[:min(len(fields), len(l.roles))] {
			if l.roles[i] == valueField && l.heading.Kind == Births && groupedByPoints().Match(field) ||
				l.roles[i] == valueField && bytes.IndexByte(field, ',') >= 0 && !groupedByCommas().Match(field) {
				l.decimalComma = true
			}
		}
	}
}

// numbered reports whether a first row starts with a row number that has no name in the header,
// as R's write.table leaves it.
func (l *layout) numbered(fields [][]byte) bool {
	var r row
	return len(fields) == len(l.roles)+1 && l.roles[0] == yearField && r.setYear(fields[1]) == nil
}

// The HMD prints no number to three decimals, so three digits after a mark are thousands.
var (
	groupedByCommas = lazy(`^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	groupedByPoints = lazy(`^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
)

// lazy compiles a pattern when it is first used, since every notebook cell runs the initialisers.
func lazy(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
