package frame

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/go-gota/gota/series"
)

// keys returns for each row a text that is equal where the columns are.
func (f Frame) keys(columns []string) ([]string, error) {
	if err := f.check(columns...); err != nil {
		return nil, err
	}
	keys := make([]string, f.Nrow())
	for _, name := range columns {
		for i, text := range texts(f.Col(name)) {
			keys[i] += text + "\x00"
		}
	}
	return keys, nil
}

// groupRows returns the row numbers of each group, groups in order of first appearance.
func (f Frame) groupRows(by []string) ([][]int, error) {
	keys, err := f.keys(by)
	var groups [][]int
	place := map[string]int{}
	for row, key := range keys {
		g, ok := place[key]
		if !ok {
			g, place[key] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[g] = append(groups[g], row)
	}
	return groups, err
}

// Groups splits f by the values of some columns, in order of first appearance.
func (f Frame) Groups(by ...string) ([]Frame, error) {
	groups, err := f.groupRows(by)
	frames, narrow := make([]Frame, len(groups)), f.narrower()
	for g, rows := range groups {
		frames[g] = narrow(f.Subset(rows))
	}
	return frames, err
}

// keyed has one row for each group: the columns that define it, if any, and then the given ones.
func (f Frame) keyed(groups [][]int, by []string, columns ...series.Series) Frame {
	if len(by) == 0 {
		return f.holding(New(columns...).DataFrame)
	}
	first := make([]int, len(groups))
	for g, rows := range groups {
		first[g] = rows[0]
	}
	return f.holding(f.Select(by...).Subset(first)).With(columns...)
}

// Summarise reduces a column to one number in each group, for instance with [Mean] or [Sum].
func (f Frame) Summarise(column string, reduce func([]float64) float64, by ...string) Frame {
	values, err := f.Floats(column)
	groups, groupErr := f.groupRows(by)
	if err := cmp.Or(err, groupErr); err != nil {
		return Failed(err)
	}
	reduced := make([]float64, len(groups))
	for g, rows := range groups {
		group := make([]float64, len(rows))
		for i, row := range rows {
			group[i] = values[row]
		}
		reduced[g] = reduce(group)
	}
	return f.keyed(groups, by, Column(column, reduced))
}

// Sum adds the values; it is NaN if any is missing.
func Sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}

// Mean averages the values; it is NaN if any is missing.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }

// Bind stacks frames. A column that one of them lacks is missing in its rows. If each is for one
// country or sex, its warnings are named for it and leave when its rows do.
func Bind(frames ...Frame) Frame {
	if len(frames) == 0 {
		return Failed(errors.New("frame: there are no frames to bind"))
	}
	out := Frame{Notes: boundNotes(frames), labels: map[string]string{}}
	var names []string
	for _, f := range frames {
		if f.Err != nil {
			return f
		}
		maps.Copy(out.labels, f.labels)
		for _, name := range f.Names() {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	columns := make([]series.Series, len(names))
	for i, name := range names {
		columns[i] = stack(frames, name)
	}
	return out.holding(New(columns...).DataFrame)
}

// stack joins one column of several frames, in the narrowest type that holds them all.
func stack(frames []Frame, name string) series.Series {
	var all growing
	for _, f := range frames {
		i := slices.Index(f.Names(), name)
		if i < 0 || f.Nrow() == 0 {
			continue
		}
		wasNumeric := all.kind == series.Int || all.kind == series.Float
		if !all.become(f.Types()[i]) {
			if all.kind = series.String; wasNumeric && f.Numeric(name) {
				all.kind = series.Float
			}
		}
	}
	for _, f := range frames {
		switch text := all.kind == series.String || all.kind == series.Bool; {
		case text && f.Has(name):
			all.texts = append(all.texts, texts(f.Col(name))...)
		case text:
			all.texts = append(all.texts, make([]string, f.Nrow())...)
		case f.Has(name):
			all.numbers = append(all.numbers, f.Col(name).Float()...)
		default:
			all.numbers = append(all.numbers, slices.Repeat([]float64{math.NaN()}, f.Nrow())...)
		}
	}
	return all.series(name)
}

// Join adds other's columns to the rows of f that match one of its rows on the given columns,
// by default all those that the two share. If they share none, every row is paired with every other.
func (f Frame) Join(other Frame, on ...string) Frame {
	if len(on) == 0 {
		on = slices.DeleteFunc(f.Names(), func(name string) bool { return !other.Has(name) })
	}
	left, err := f.keys(on)
	right, rightErr := other.keys(on)
	if err := cmp.Or(err, rightErr); err != nil {
		return Failed(err)
	}
	matches := map[string][]int{}
	for row, key := range right {
		matches[key] = append(matches[key], row)
	}
	var leftRows, rightRows []int
	for row, key := range left {
		for _, match := range matches[key] {
			leftRows, rightRows = append(leftRows, row), append(rightRows, match)
		}
	}
	added := other.rows(rightRows)
	joined := f.rows(leftRows).Noted(added.Notes)
	for _, name := range other.Names() {
		if slices.Contains(on, name) {
			continue
		}
		if f.Has(name) {
			return Failed(fmt.Errorf("frame: both frames have a column %q; rename or drop one, or join on it", name))
		}
		joined = joined.With(added.Col(name)).Labelled(name, other.Label(name))
	}
	return joined
}

// Longer stacks columns into one, named values, beside a column, named names, of their names.
func (f Frame) Longer(names, values string, columns ...string) Frame {
	if err := f.check(columns...); err != nil {
		return Failed(err)
	}
	if names == values || f.Has(names) && !slices.Contains(columns, names) {
		return Failed(errTaken(names))
	}
	parts := make([]Frame, len(columns))
	for i, column := range columns {
		others := slices.Delete(slices.Clone(columns), i, i+1)
		parts[i] = f.Drop(others...).Rename(values, column).
			With(Column(names, slices.Repeat([]string{column}, f.Nrow())))
	}
	return Bind(parts...)
}

// Wider spreads the numbers in values over one column for each entry of names. The remaining
// columns identify a row.
func (f Frame) Wider(names, values string) Frame {
	ids := slices.DeleteFunc(f.Names(), func(name string) bool { return name == names || name == values })
	numbers, err := f.Floats(values)
	headings, nameErr := f.Strings(names)
	groups, groupErr := f.groupRows(ids)
	if err := cmp.Or(err, nameErr, groupErr); err != nil {
		return Failed(err)
	}
	var order []string
	spread := map[string][]float64{}
	for g, rows := range groups {
		for _, row := range rows {
			heading := headings[row]
			if spread[heading] == nil {
				order = append(order, heading)
				spread[heading] = slices.Repeat([]float64{math.NaN()}, len(groups))
			}
			if !math.IsNaN(spread[heading][g]) {
				return Failed(fmt.Errorf("frame: row %d is a second value for %s = %s; summarise first", row+1, names, heading))
			}
			spread[heading][g] = numbers[row]
		}
	}
	columns := make([]series.Series, len(order))
	for i, heading := range order {
		if slices.Contains(ids, heading) {
			return Failed(errTaken(heading))
		}
		columns[i] = Column(heading, spread[heading])
	}
	return f.keyed(groups, ids, columns...)
}

func errTaken(name string) error {
	return fmt.Errorf("frame: cannot add %q, since another column has that name; rename one of them", name)
}
