package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
)

const columnOption = "--column THEIRS=OURS (Options.Columns)"

// chosen is what Options.Columns calls a column: by its exact header, or else by another spelling of it.
func (j *job) chosen(header string) (ours string, ok bool) {
	if ours, ok = j.Columns[header]; !ok {
		ours, ok = j.columns[table.Key(header)]
	}
	return ours, ok
}

// label is what the options, or else the vocabulary, make of a cell in a table of counts.
func (j *job) label(text string) vocabulary.Label {
	l, ok := j.labels[text]
	if ok || text == "" {
		return l
	}
	l = vocabulary.Read(text)
	if sex, coded := j.sexCodes[codeKey(text)]; coded && !table.IsNumber(text) {
		l = vocabulary.Label{Term: vocabulary.Term{Name: vocabulary.Value}, Sex: sex}
	}
	if ours, chosen := j.chosen(text); chosen {
		l = vocabulary.Label{Term: vocabulary.Term{Name: ours}, Sex: l.Sex, Unit: l.Unit}
		if ours == "" {
			l.Name = leftOut
		} else if !l.Measured() && !slices.Contains(keyColumns, ours) {
			l.Name = kept
		}
	}
	j.labels[strings.Clone(text)] = l
	return l
}

func unrecognised(t *table.Table) error {
	way := ""
	if len(t.Header) > 1 && vocabulary.Read(t.Header[0]).Name == "age" {
		way = ", or, if all the numbers are of one such kind, with " + measureOption
	}
	return fmt.Errorf("%s: its columns seem to be %s. Counts need age with deaths, exposure, population, mx, qx or lx, or "+
		"with a column for each year; people need birth and death. Add a header, rename the columns, or say what they "+
		"are with %s%s; read.Frame reads any other table as it stands", t.Name, quoteAll(t.Header), columnOption, way)
}

// matchColumns ties Options.Columns to a table. An entry that spells a header exactly means that column
// alone, so that Lx is not lx. One that names no column is likely a slip, and is refused.
func (j *job) matchColumns(tables []*table.Table) error {
	var names []string
	for _, t := range tables {
		names = slices.Concat(names, t.Header, slices.Concat(t.Head...))
	}
	for theirs := range j.Columns {
		if slices.Contains(names, theirs) {
			delete(j.columns, table.Key(theirs))
			clear(j.labels)
		} else if theirs != groupColumn && !slices.ContainsFunc(names, func(name string) bool { return table.Key(name) == table.Key(theirs) }) {
			return fmt.Errorf("%s: there is no column %q; correct %s to one of %s", tables[0].Name, theirs, columnOption,
				quoteAll(tables[0].Header))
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
		return 0, fmt.Errorf("%s: columns %d (%s) and %d (%s) mean the same; rename or remove one, or leave it out with %s and nothing for OURS",
			t.Name, a+1, table.Quote(t.Header[a]), b+1, table.Quote(t.Header[b]), columnOption)
	}
	return columns[0], nil
}

// noteNames states the columns whose names we changed by more than case.
func noteNames(t *table.Table, ours map[int]string) {
	var changes []string
	for column, theirs := range t.Header {
		if name, ok := ours[column]; ok && table.Key(theirs) != table.Key(name) {
			if change := table.Quote(theirs) + " is " + name; theirs == "" {
				changes = append(changes, fmt.Sprintf("column %d is %s", column+1, name))
			} else if !slices.Contains(changes, change) {
				changes = append(changes, change)
			}
		}
	}
	if changes != nil {
		t.Notes = t.Notes.State("columns: %s", strings.Join(changes, ", "))
	}
}

// A coded column has few distinct values. The zero one gives the zero value for every row.
type coded[T any] struct {
	at     []int32
	values []T
}

func (c coded[T]) get(row int) (value T) {
	if c.at == nil {
		return value
	}
	return c.values[c.at[row]]
}

// decode maps a column through parse, which sees each distinct cell once, with its first row.
func decode[T any](t *table.Table, column int, parse func(cell string, row int) (T, error)) (coded[T], error) {
	c, seen, last := coded[T]{at: make([]int32, t.Len())}, map[string]int32{}, ""
	for i := range c.at {
		cell := t.Cell(i, column)
		if i > 0 && cell == last {
			c.at[i] = c.at[i-1]
			continue
		}
		code, ok := seen[cell]
		if last = cell; !ok {
			value, err := parse(strings.Clone(cell), i) // so that the value does not keep the whole file in memory
			if err != nil {
				return c, err
			}
			code, c.values = int32(len(c.values)), append(c.values, value)
			seen[cell] = code
		}
		c.at[i] = code
	}
	return c, nil
}

func mapped[From, To any](values []From, f func(From) To) []To {
	out := make([]To, len(values))
	for i, v := range values {
		out[i] = f(v)
	}
	return out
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
