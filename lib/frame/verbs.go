package frame

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Where keeps the rows in which a column equals one of the values, which are numbers or text.
func (f Frame) Where(column string, values ...any) Frame {
	if !f.Numeric(column) {
		wanted := make([]string, len(values))
		for i, v := range values {
			wanted[i] = fmt.Sprint(v)
		}
		kept := f.Keep(func(r Row) bool { return slices.Contains(wanted, r.Text(column)) })
		if kept.Err == nil && kept.Nrow() == 0 {
			for _, text := range texts(f.Col(column)) {
				if i := slices.IndexFunc(wanted, func(w string) bool { return strings.EqualFold(w, text) }); i >= 0 {
					return Failed(fmt.Errorf("frame: column %q has no %q; write %q", column, wanted[i], text))
				}
			}
		}
		if column == "country" && kept.Err == nil {
			kept.Notes = kept.Notes.With(f.namesForCodes(wanted))
		}
		return kept
	}
	var wanted growing
	for _, v := range values {
		if !wanted.add(v) || len(wanted.texts) > 0 {
			return Failed(fmt.Errorf("frame: column %q holds numbers, which never equal %#v; give a number", column, v))
		}
	}
	return f.Keep(func(r Row) bool { return slices.Contains(wanted.numbers, r.Float(column)) })
}

// Between keeps the rows in which a column lies from low to high, both included.
func (f Frame) Between(column string, low, high float64) Frame {
	return f.Keep(func(r Row) bool { return low <= r.Float(column) && r.Float(column) <= high })
}

// Keep keeps the rows that pass a test.
func (f Frame) Keep(test func(Row) bool) Frame {
	var kept []int
	err := f.eachRow(func(r Row) {
		if test(r) {
			kept = append(kept, r.index)
		}
	})
	if err != nil {
		return Failed(err)
	}
	return f.rows(kept)
}

// Filter is gota's Filter, keeping the notes.
func (f Frame) Filter(filters ...dataframe.F) Frame {
	return f.narrower()(f.DataFrame.Filter(filters...))
}

// Head keeps the first n rows.
func (f Frame) Head(n int) Frame { return f.Keep(func(r Row) bool { return r.index < n }) }

// Tail keeps the last n rows.
func (f Frame) Tail(n int) Frame { return f.Keep(func(r Row) bool { return r.index >= f.Nrow()-n }) }

// Rows keeps the rows at some positions, counted from 0, in the order given. It is the twin of
// gota's Subset.
func (f Frame) Rows(positions ...int) Frame {
	if i := slices.IndexFunc(positions, func(p int) bool { return p < 0 || p >= f.Nrow() }); i >= 0 && f.Err == nil {
		return Failed(fmt.Errorf("frame: there is no row %d among %d; positions start at 0", positions[i], f.Nrow()))
	}
	return f.rows(positions)
}

// Complete keeps the rows that have no missing value in the named columns, by default in any.
func (f Frame) Complete(columns ...string) Frame {
	if err := f.check(columns...); err != nil {
		return Failed(err)
	}
	if len(columns) == 0 {
		columns = f.Names()
	}
	missing := make([]bool, f.Nrow())
	for _, column := range f.columns(columns) {
		for row := range missing {
			cell := column.Elem(row)
			missing[row] = missing[row] || cell.IsNA() || column.Type() == series.String && missingText(cell.String())
		}
	}
	return f.Keep(func(r Row) bool { return !missing[r.index] })
}

// Select keeps the named columns, in that order.
func (f Frame) Select(columns ...string) Frame {
	if err := f.check(columns...); err != nil {
		return Failed(err)
	}
	return f.holding(f.DataFrame.Select(columns))
}

// Drop removes the named columns.
func (f Frame) Drop(columns ...string) Frame {
	if err := f.check(columns...); err != nil {
		return Failed(err)
	}
	return f.holding(f.DataFrame.Drop(columns))
}

// Rename renames a column. The new name comes first, as in gota and dplyr.
func (f Frame) Rename(to, from string) Frame {
	if err := f.check(from); err != nil {
		return Failed(err)
	}
	if to != from && f.Has(to) {
		return Failed(fmt.Errorf("frame: there is already a column %q; drop it first", to))
	}
	if label, ok := f.labels[from]; ok {
		f = f.Labelled(to, label)
	}
	return f.holding(f.DataFrame.Rename(to, from))
}

// With adds columns, replacing any of the same name. It is the twin of gota's Mutate and CBind.
func (f Frame) With(columns ...series.Series) Frame {
	if f.Err != nil || len(columns) == 0 {
		return f
	}
	for _, c := range columns {
		if c.Len() != f.Nrow() {
			return Failed(fmt.Errorf("frame: column %q has %d rows but the frame has %d", c.Name, c.Len(), f.Nrow()))
		}
	}
	if len(columns) == 1 {
		return f.holding(f.DataFrame.Mutate(columns[0]))
	}
	all := f.columns(f.Names()) // gota copies every column at each addition, so all are added at once
	for _, c := range columns {
		if i := slices.IndexFunc(all, func(old series.Series) bool { return old.Name == c.Name }); i >= 0 {
			all[i] = c
		} else {
			all = append(all, c)
		}
	}
	return f.holding(dataframe.New(all...))
}

// Tag adds a first column with one value, a number or text, in every row: the usual step before
// [Bind].
func (f Frame) Tag(column string, value any) Frame {
	one := NewBuilder(column)
	one.Add(value)
	tag := one.Frame()
	if err := cmp.Or(f.Err, tag.Err); err != nil {
		return Failed(err)
	}
	rest := slices.DeleteFunc(f.Names(), func(name string) bool { return name == column })
	return f.With(tag.Col(column).Subset(make([]int, f.Nrow()))).Select(append([]string{column}, rest...)...)
}

// Derive adds a column of numbers computed from each row.
func (f Frame) Derive(column string, compute func(Row) float64) Frame {
	return derive(f, column, compute)
}

// DeriveText adds a column of text computed from each row.
func (f Frame) DeriveText(column string, compute func(Row) string) Frame {
	return derive(f, column, compute)
}

func derive[T float64 | string](f Frame, column string, compute func(Row) T) Frame {
	values := make([]T, f.Nrow())
	if err := f.eachRow(func(r Row) { values[r.index] = compute(r) }); err != nil {
		return Failed(err)
	}
	return f.With(Column(column, values))
}

// Sort orders the rows by the columns, ties staying as they were. "-age" sorts age downwards.
// It is the twin of gota's Arrange.
func (f Frame) Sort(columns ...string) Frame {
	var compare []func(i, j int) int
	for _, column := range columns {
		name, descending := strings.CutPrefix(column, "-")
		if err := f.check(name); err != nil {
			return Failed(err)
		}
		if f.Numeric(name) {
			compare = append(compare, order(f.Col(name).Float(), descending))
		} else {
			compare = append(compare, order(texts(f.Col(name)), descending))
		}
	}
	indices := make([]int, f.Nrow())
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(i, j int) int {
		for _, by := range compare {
			if c := by(i, j); c != 0 {
				return c
			}
		}
		return i - j
	})
	return f.rows(indices)
}

func order[T cmp.Ordered](values []T, descending bool) func(i, j int) int {
	if descending {
		return func(i, j int) int { return cmp.Compare(values[j], values[i]) }
	}
	return func(i, j int) int { return cmp.Compare(values[i], values[j]) }
}
