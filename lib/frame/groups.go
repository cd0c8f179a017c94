package frame

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/series"
)

// Grouped is a frame whose rows are in groups, as [Frame.By] makes it. Its methods return plain frames.
type Grouped struct {
	frame Frame
	by    []string
	rows  [][]int
}

// By groups the rows that agree in some columns, groups in order of first appearance. With no
// columns, all rows are one group. It is the twin of gota's GroupBy.
func (f Frame) By(columns ...string) Grouped {
	rows, err := f.groupRows(columns)
	if err != nil {
		f = Failed(err)
	}
	return Grouped{f, columns, rows}
}

// Frame is the frame that was grouped.
func (g Grouped) Frame() Frame { return g.frame }

// Summarise has a row for each group, with the columns that define it and then the summaries.
func (g Grouped) Summarise(summaries ...Summary) Frame {
	if g.frame.Err != nil {
		return g.frame
	}
	taken, columns := slices.Clone(g.by), make([]series.Series, len(summaries))
	for i, s := range summaries {
		if slices.Contains(taken, s.name) {
			return Failed(fmt.Errorf("frame: a summary would replace the column %q; give it a name of its own, "+
				"as in By(%[1]q).Summarise(frame.Count(\"n\"))", s.name))
		}
		var err error
		if columns[i], err = s.of(g); err != nil {
			return Failed(err)
		}
		taken = append(taken, s.name)
	}
	return g.frame.keyed(g.rows, g.by, columns...)
}

// Transform adds the column name, worked out within each group from another column: by [Lag], [Diff],
// [CumSum] or any function that returns as many values as it is given. It goes by the order of the rows,
// so sort them first, and knows nothing of a year that has no row.
func (g Grouped) Transform(name, column string, transform func([]float64) []float64) Frame {
	values, err := g.frame.Floats(column)
	if err != nil {
		return Failed(err)
	}
	for _, rows := range g.rows {
		changed := transform(pick(values, rows))
		if len(changed) != len(rows) {
			return Failed(fmt.Errorf("frame: a group of %d rows was transformed into %d values; for one value, use Summarise",
				len(rows), len(changed)))
		}
		for i, row := range rows {
			values[row] = changed[i]
		}
	}
	return g.frame.With(Column(name, values))
}

// Highest keeps each group's row with the highest value in a column, the first if several tie.
// Missing values are passed over, and so is a group that has no other.
func (g Grouped) Highest(column string) Frame { return g.extreme(column, 1) }

// Lowest is [Grouped.Highest] for the lowest value.
func (g Grouped) Lowest(column string) Frame { return g.extreme(column, -1) }

func (g Grouped) extreme(column string, sign float64) Frame {
	values, err := g.frame.Floats(column)
	if err != nil {
		return Failed(err)
	}
	var kept []int
	for _, rows := range g.rows {
		best := slices.MaxFunc(rows, func(i, j int) int { return cmp.Compare(sign*values[i], sign*values[j]) }) // NaN is least
		if !math.IsNaN(values[best]) {
			kept = append(kept, best)
		}
	}
	return g.frame.rows(kept)
}

// Summarise reduces a column to one number in each group, for instance with [Mean] or [Sum].
// For several summaries, or one under another name, see [Grouped.Summarise].
func (f Frame) Summarise(column string, reduce func([]float64) float64, by ...string) Frame {
	return f.By(by...).Summarise(Stat(column, column, reduce))
}

// Distinct keeps the named columns, by default all, and the first of any rows that are then alike.
func (f Frame) Distinct(columns ...string) Frame {
	if len(columns) == 0 {
		columns = f.Names()
	}
	return f.By(columns...).Summarise()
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

// groupRows returns the row numbers of each group, groups in order of first appearance.
func (f Frame) groupRows(by []string) ([][]int, error) {
	if err := f.check(by...); err != nil {
		return nil, err
	}
	return rowsOf(f.Nrow(), f.columns(by)), nil
}

// rowsOf groups n rows by their values in some columns. Missing values are alike.
func rowsOf(n int, columns []series.Series) [][]int {
	ids, count := make([]int, n), min(n, 1)
	for _, column := range columns {
		if column.Type() == series.String {
			count = refine(ids, texts(column))
			continue
		}
		bits := make([]uint64, n)
		for i, v := range column.Float() {
			if math.IsNaN(v) {
				v = math.NaN()
			}
			bits[i] = math.Float64bits(v + 0) // adding 0 turns −0 into 0
		}
		count = refine(ids, bits)
	}
	sizes, groups, room := make([]int, count), make([][]int, count), make([]int, n)
	for _, id := range ids {
		sizes[id]++
	}
	for id, size := range sizes {
		groups[id], room = room[:0:size], room[size:]
	}
	for row, id := range ids {
		groups[id] = append(groups[id], row)
	}
	return groups
}

// refine splits the numbered groups by further values, and returns how many there then are.
func refine[T comparable](ids []int, values []T) int {
	type key struct {
		id    int
		value T
	}
	numbers := map[key]int{}
	for row, value := range values {
		k := key{ids[row], value}
		id, ok := numbers[k]
		if !ok {
			id = len(numbers)
			numbers[k] = id
		}
		ids[row] = id
	}
	return len(numbers)
}

// keyed has one row for each group: the columns that define it, if any, and then the given ones.
func (f Frame) keyed(groups [][]int, by []string, columns ...series.Series) Frame {
	first := make([]int, len(groups))
	for g, rows := range groups {
		first[g] = rows[0]
	}
	keys := f.columns(by)
	for i := range keys {
		keys[i] = keys[i].Subset(first)
	}
	return f.holding(New(append(keys, columns...)...).DataFrame)
}

func (f Frame) columns(names []string) []series.Series {
	columns := make([]series.Series, len(names))
	for i, name := range names {
		columns[i] = f.Col(name)
	}
	return columns
}

func pick(values []float64, rows []int) []float64 {
	picked := make([]float64, len(rows))
	for i, row := range rows {
		picked[i] = values[row]
	}
	return picked
}
