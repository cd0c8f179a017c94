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
