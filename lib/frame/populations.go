package frame

import (
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/lexis/lexis/lib/meta"
)

// rows keeps some rows of f, and the warnings of the populations in them.
func (f Frame) rows(indices []int) Frame {
	if indices == nil {
		indices = []int{}
	}
	return f.narrower()(f.Subset(indices))
}

// narrower returns a function that makes a frame of some of f's rows. A warning leaves only if f has
// rows of its population and the new frame has none, so relabelling a population never loses one.
func (f Frame) narrower() func(dataframe.DataFrame) Frame {
	had := f.census()
	return func(rows dataframe.DataFrame) Frame {
		kept := f.holding(rows)
		has := kept.census()
		lost := func(k meta.Key) bool { return had(k) && !has(k) }
		kept.Notes = f.Notes.Without(func(k meta.Key) bool {
			for i := range k.Columns { // also for one that was passed over, and never had rows
				if lost(meta.Key{Columns: k.Columns[i : i+1], Values: k.Values[i : i+1]}) {
					return true
				}
			}
			return lost(k)
		})
		return kept
	}
}

// census returns a test of whether f has rows of a population. It reads each set of columns once.
func (f Frame) census() func(meta.Key) bool {
	present := map[string]map[string]bool{}
	return func(k meta.Key) bool {
		columns := strings.Join(k.Columns, "\x00")
		if present[columns] == nil {
			present[columns] = map[string]bool{}
			var values [][]string
			for _, name := range k.Columns {
				column, err := f.Strings(name)
				if err != nil {
					return false
				}
				values = append(values, column)
			}
			row := make([]string, len(values))
			for i := range f.Nrow() {
				for j := range row {
					row[j] = values[j][i]
				}
				present[columns][strings.Join(row, "\x00")] = true
			}
		}
		return present[columns][strings.Join(k.Values, "\x00")]
	}
}

// boundNotes joins the notes of frames that are being stacked. If they are of different countries or
// sexes, the warnings of each are tied to its own.
func boundNotes(frames []Frame) meta.Notes {
	keys := make([]meta.Key, len(frames))
	if slices.ContainsFunc(frames, func(f Frame) bool { return len(f.Notes.Warnings) > 0 }) {
		for i, f := range frames {
			keys[i] = f.population()
		}
	}
	differ := slices.ContainsFunc(keys, func(k meta.Key) bool { return k.String() != keys[0].String() })
	var notes meta.Notes
	for i, f := range frames {
		if differ {
			f.Notes = f.Notes.About(keys[i])
		}
		notes = notes.With(f.Notes)
	}
	return notes
}

// population is the country and the sex of f, each if all its rows share one.
func (f Frame) population() (k meta.Key) {
	for _, column := range []string{"country", "sex"} {
		if values, err := f.Strings(column); err == nil && len(slices.Compact(values)) == 1 {
			k = meta.Key{Columns: append(k.Columns, column), Values: append(k.Values, values[0])}
		}
	}
	return k
}
