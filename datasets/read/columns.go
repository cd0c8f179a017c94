package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/surface"
)

const columnOption = "--column THEIRS=OURS (Options.Columns)"

// chosen is what Options.Columns calls a column: by its exact header, or else by another spelling of it.
func (j *job) chosen(header string) (ours string, ok bool) {
	if ours, ok = j.Columns[header]; !ok {
		ours, ok = j.columns[table.Key(header)]
	}
	return ours, ok
}

// meaningOf looks a column's name up in the options, then in v, then in v without its bracketed unit.
func (j *job) meaningOf(header string, v vocabulary) (meaning, bool) {
	if ours, ok := j.chosen(header); ok {
		return meaning{name: ours}, true
	}
	m, ok := v[table.Key(header)]
	if bracket := strings.IndexAny(header, "(["); !ok && bracket > 0 {
		m, ok = v[table.Key(header[:bracket])]
	}
	return m, ok
}

// isHeader knows a header by its having enough to make counts or people of.
func (j *job) isHeader(names []string) bool {
	const longestName = 200 // longer cells are prose, or a whole line split at the wrong separator
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(name) > longestName })
	if len(names) < 2 {
		return len(names) == 1 && !strings.ContainsAny(names[0], ",;\t|") && j.listsPeople(names)
	}
	return j.listsPeople(names) || j.listsCounts(names)
}

func unrecognised(t *table.Table) error {
	return fmt.Errorf("%s: its columns seem to be %s. Counts need age with deaths, exposure, population, mx or qx, or "+
		"with a column for each year; people need birth and death. Add a header, rename the columns, or say what they "+
		"are with %s", t.Name, quoteAll(t.Header), columnOption)
}

// matchColumns ties Options.Columns to a table. An entry that spells a header exactly means that column
// alone, so that Lx is not lx. One that names no column is likely a slip, and is refused.
func (j *job) matchColumns(t *table.Table) error {
	for theirs := range j.Columns {
		if slices.Contains(t.Header, theirs) {
			delete(j.columns, table.Key(theirs))
		} else if t.Index(theirs) < 0 {
			return fmt.Errorf("%s: there is no column %q; correct %s to one of %s", t.Name, theirs, columnOption,
				quoteAll(t.Header))
		}
	}
	return nil
}

// best picks, of the columns with one meaning, that of the lowest rank. It is −1 if there are none.
func best(t *table.Table, columns []int, rank func(column int) int) (int, error) {
	if len(columns) == 0 {
		return -1, nil
	}
	slices.SortStableFunc(columns, func(a, b int) int { return rank(a) - rank(b) })
	if len(columns) > 1 && rank(columns[0]) == rank(columns[1]) {
		a, b := columns[0], columns[1]
		return 0, fmt.Errorf("%s: columns %d (%s) and %d (%s) mean the same; rename or remove one", t.Name,
			a+1, table.Quote(t.Header[a]), b+1, table.Quote(t.Header[b]))
	}
	return columns[0], nil
}

// noteNames states the columns whose names we changed by more than case.
func noteNames(t *table.Table, ours map[int]string) {
	var changes []string
	for column, theirs := range t.Header {
		if name, ok := ours[column]; ok && table.Key(theirs) != table.Key(name) {
			changes = append(changes, table.Quote(theirs)+" is "+name)
		}
	}
	if changes != nil {
		t.Notes = t.Notes.State("columns: %s", strings.Join(changes, ", "))
	}
}

// eachDistinct maps a column through parse, which sees each distinct cell once, with its first row.
func eachDistinct[T any](t *table.Table, column int, parse func(cell string, row int) (T, error)) ([]T, error) {
	values, seen := make([]T, t.Len()), map[string]T{}
	for i := range values {
		cell := t.Cell(i, column)
		value, ok := seen[cell]
		if !ok {
			var err error
			if value, err = parse(cell, i); err != nil {
				return nil, err
			}
			seen[cell] = value
		}
		values[i] = value
	}
	return values, nil
}

// codeKey is what the spellings of a code share. 1.0 is 1, but -1 is not.
func codeKey(text string) string {
	key := table.Key(strings.TrimSuffix(text, ".0"))
	if strings.HasPrefix(text, "-") {
		return "-" + key
	}
	return key
}

func (j *job) sexOf(text string) (surface.Sex, bool) {
	if sex, ok := j.sexCodes[codeKey(text)]; ok {
		return sex, true
	}
	sex, ok := sexWords[table.Key(text)]
	return sex, ok
}

// sexes reads a column as female, male, total or, if unknown, nothing.
func (j *job) sexes(t *table.Table, column int) ([]string, error) {
	var recoded []string
	males := map[string]bool{}
	sexes, err := eachDistinct(t, column, func(cell string, i int) (string, error) {
		sex, ok := j.sexOf(cell)
		if sex == surface.Male {
			males[table.Key(cell)] = true
		}
		switch {
		case table.Missing(cell):
			return "", nil
		case !ok, males["h"] && males["m"] && len(j.sexCodes) == 0:
			return "", t.Errorf(i, column, "could stand for either sex; say what the codes mean with --sex-codes "+
				"(Options.SexCodes), as in --sex-codes 1=male,2=female")
		case table.Key(cell) != string(sex):
			recoded = append(recoded, fmt.Sprintf("%s is %s", table.Quote(cell), cmp.Or(sex, "unknown")))
		}
		return string(sex), nil
	})
	if recoded != nil {
		t.Notes = t.Notes.State("sex: %s", strings.Join(recoded[:min(len(recoded), 8)], ", "))
	}
	return sexes, err
}

// keptName is the name, new among taken, for a column that we pass on as it is.
func (j *job) keptName(t *table.Table, column int, taken []string) string {
	header := t.Header[column]
	ours, _ := j.chosen(header)
	name := cmp.Or(ours, strings.Join(table.Words(header), "_"), fmt.Sprint("column_", column+1))
	for slices.Contains(taken, name) {
		name += "_stated"
	}
	return name
}
