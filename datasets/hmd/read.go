package hmd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Limits, far above any published file (the largest has 5 MB).
const (
	mostBytes  = 256 << 20
	mostGroups = 10_000
	oldestAge  = 200
)

// Read reads a file, which must be ASCII or UTF-8. name appears in errors and notes, and tells
// the country and the kind of a file that has no title.
func Read(r io.Reader, name string) (*File, error) {
	var text bytes.Buffer
	if _, err := text.ReadFrom(io.LimitReader(r, mostBytes+1)); err != nil {
		return nil, fmt.Errorf("hmd: reading %s: %w", name, err)
	}
	return Parse(text.Bytes(), name)
}

// Parse is [Read] for text that is already in memory.
func Parse(text []byte, name string) (*File, error) {
	if len(text) > mostBytes {
		return nil, fmt.Errorf("hmd: %s has over %d MB, far more than any HMD file; check that it is the right one",
			name, mostBytes>>20)
	}
	l, err := findLayout(text, name)
	if err != nil {
		return nil, fmt.Errorf("hmd: %s%w", name, err)
	}
	f := &File{
		Heading: l.heading, Name: name, columns: l.columns, values: make([][]float64, len(l.columns)),
		hasAge: slices.Contains(l.roles, ageField), hasCohort: slices.Contains(l.roles, cohortField),
	}
	if err := f.readRows(l); err != nil {
		return nil, err
	}
	if f.hasAge {
		f.settleWidths()
	}
	if err := f.checkDuplicates(); err != nil {
		return nil, err
	}
	base := path.Base(filepath.ToSlash(name))
	f.Notes = meta.From(meta.Source{Provider: f.Provider, Name: strings.TrimSuffix(base, path.Ext(base)), Release: f.Release})
	if f.Kind == Unknown {
		f.Notes = f.Notes.Warn("%s does not say what it counts, so its column is called value; "+
			"a name such as Deaths_1x1.txt would tell", base)
	}
	if f.checkEnd() != nil {
		f.Notes = f.Notes.Warn("%s stops part of the way through its last year; it may have been cut short", base)
	}
	return f, nil
}

// Detect reports whether text is laid out like an HMD file, and gives its heading. The first few
// kilobytes are enough. name is as for [Read], and may be empty.
func Detect(text []byte, name string) (Heading, bool) {
	l, err := findLayout(text[:min(len(text), 16<<10)], name)
	if err != nil {
		return Heading{}, false
	}
	return l.heading, true
}

func (f *File) readRows(l *layout) error {
	// A row takes two bytes a field at least, which bounds what blank lines can reserve.
	expected := min(bytes.Count(l.body.rest, []byte{l.body.end})+1, len(l.body.rest)/(2*len(l.roles)))
	f.rows = make([]row, 0, expected)
	for j := range f.values {
		f.values[j] = make([]float64, 0, expected)
	}
	groups := map[surface.Identity]int32{}
	var fields [][]byte
	for lines := l.body; lines.next(); {
		fields = split(fields[:0], lines.text, l.separator)
		if skipped(fields) {
			continue
		}
		if err := f.addRow(l, fields, lines.number, groups); err != nil {
			return fmt.Errorf("hmd: %s, line %d: %w", f.Name, lines.number, err)
		}
	}
	if len(f.rows) == 0 {
		return fmt.Errorf("hmd: %s has a header but no rows; download it again", f.Name)
	}
	return nil
}

func (f *File) addRow(l *layout, fields [][]byte, line int, groups map[surface.Identity]int32) error {
	if len(fields) > len(l.roles) && blank(fields[len(l.roles):]) {
		fields = fields[:len(l.roles)]
	}
	if len(fields) != len(l.roles) {
		return fmt.Errorf("there are %d fields where %d are expected; correct the line, or download the file again",
			len(fields), len(l.roles))
	}
	var (
		r      = row{line: int32(line)}
		id     surface.Identity
		column int
		err    error
	)
	for i, field := range fields {
		switch l.roles[i] {
		case valueField:
			var v float64
			if v, err = number(field, l.decimalComma); err != nil {
				err = fmt.Errorf("%s %w", l.columns[column], err)
			}
			f.values[column] = append(f.values[column], v)
			column++
		case yearField:
			err = r.setYear(field)
		case lastYearField:
			err = r.setLastYear(field)
		case ageField:
			err = r.setAge(field)
		case cohortField:
			err = r.setCohort(field)
		case areaField:
			id.Country = string(field)
		case sexField:
			id.Sex, err = sexOf(field)
		case ignoredField:
		}
		if err != nil {
			return err
		}
	}
	if l.grouped {
		group, seen := groups[id]
		if !seen {
			if len(groups) == mostGroups {
				return errors.New("the file names too many populations; split it")
			}
			group = int32(len(groups))
			groups[id], f.groups = group, append(f.groups, id)
		}
		r.group = group
	}
	f.rows = append(f.rows, r)
	return nil
}
