package frame

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/go-gota/gota/series"
)

// Join adds other's columns to the rows of f that match one of its rows on the given columns,
// by default all those that the two share. If they share none, every row is paired with every other.
// Any further column that both have is added with the ending _2. It is the twin of gota's InnerJoin.
func (f Frame) Join(other Frame, on ...string) Frame { return f.join(other, on, false, false) }

// JoinLeft is [Frame.Join], but keeps the rows of f that match nothing, with other's columns missing.
// It is the twin of gota's LeftJoin.
func (f Frame) JoinLeft(other Frame, on ...string) Frame { return f.join(other, on, true, false) }

// JoinFull is [Frame.JoinLeft] followed by the rows of other that match nothing. It is the twin of
// gota's OuterJoin.
func (f Frame) JoinFull(other Frame, on ...string) Frame { return f.join(other, on, true, true) }

func (f Frame) join(other Frame, on []string, allLeft, allRight bool) Frame {
	if len(on) == 0 {
		on = slices.DeleteFunc(f.Names(), func(name string) bool { return !other.Has(name) })
	}
	if err := cmp.Or(f.check(on...), other.check(on...)); err != nil {
		return Failed(err)
	}
	keys := make([]series.Series, len(on))
	for i, name := range on {
		keys[i] = stack([]Frame{f, other}, name)
	}
	left, right := match(rowsOf(f.Nrow()+other.Nrow(), keys), f.Nrow(), other.Nrow(), allLeft, allRight)
	joined, added := f.padded(left), other.padded(right)
	var columns []series.Series
	if allRight {
		either := slices.Clone(left)
		for i := range either {
			if left[i] == f.Nrow() {
				either[i] += right[i]
			}
		}
		for _, key := range keys {
			columns = append(columns, key.Subset(either))
		}
	}
	for _, name := range other.Names() {
		if slices.Contains(on, name) {
			continue
		}
		column := added.Col(name)
		for n := 2; f.Has(column.Name) || column.Name != name && other.Has(column.Name); n++ {
			column.Name = fmt.Sprintf("%s_%d", name, n)
		}
		if columns = append(columns, column); other.Label(name) != name {
			joined = joined.Labelled(column.Name, other.Label(name))
		}
	}
	return joined.With(columns...).Noted(added.Notes)
}

// match pairs the rows of two frames, given the groups of their stacked keys. A row without a partner
// is paired with the row after the other frame's last.
func match(groups [][]int, nLeft, nRight int, allLeft, allRight bool) (left, right []int) {
	partners := make([][]int, nLeft)
	var alone []int
	for _, rows := range groups {
		n, _ := slices.BinarySearch(rows, nLeft)
		for _, row := range rows[:n] {
			partners[row] = rows[n:]
		}
		if n == 0 && allRight {
			alone = append(alone, rows...)
		}
	}
	for row, matches := range partners {
		for _, partner := range matches {
			left, right = append(left, row), append(right, partner-nLeft)
		}
		if len(matches) == 0 && allLeft {
			left, right = append(left, row), append(right, nRight)
		}
	}
	slices.Sort(alone)
	for _, row := range alone {
		left, right = append(left, nLeft), append(right, row-nLeft)
	}
	return left, right
}

// padded is some rows of f, the one after its last being all missing.
func (f Frame) padded(rows []int) Frame {
	if slices.Contains(rows, f.Nrow()) {
		columns := f.columns(f.Names())
		for i := range columns {
			columns[i].Append(nil)
		}
		f = f.holding(New(columns...).DataFrame)
	}
	return f.rows(rows)
}
