package regress

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lexis/lexis/lib/frame"
)

// groups are the rows of a frame that share their values in some columns.
type groups struct {
	data  frame.Frame
	by    []string
	names []string // such as "country JPN, sex male"
	rows  [][]int
}

func split(f frame.Frame, by []string) (groups, error) {
	if f.Err != nil {
		return groups{}, f.Err
	}
	if f.Nrow() == 0 {
		return groups{}, errors.New("regress: the table has no rows; check the selection that made it")
	}
	keys := make([][]string, len(by))
	for j, column := range by {
		var err error
		if keys[j], err = f.Strings(column); err != nil {
			return groups{}, err
		}
	}
	g, place, parts := groups{data: f, by: by}, map[string]int{}, make([]string, len(by))
	for row := range f.Nrow() {
		for j, column := range by {
			parts[j] = column + " " + keys[j][row]
		}
		name := strings.Join(parts, ", ")
		if _, ok := place[name]; !ok {
			place[name] = len(g.names)
			g.names, g.rows = append(g.names, name), append(g.rows, nil)
		}
		g.rows[place[name]] = append(g.rows[place[name]], row)
	}
	return g, nil
}

// each works on every group, and returns the groups where that succeeded. The others are left out
// with a warning, unless all fail. work says how many rows it used.
func (g groups) each(work func(rows []int) (used int, err error)) (groups, error) {
	done := groups{data: g.data, by: g.by}
	var first error
	var failed, unused int
	for i, rows := range g.rows {
		used, err := work(rows)
		if err == nil {
			done.names, done.rows = append(done.names, g.names[i]), append(done.rows, rows)
			unused += len(rows) - used
		} else if failed++; first == nil {
			if first = err; g.names[i] != "" {
				first = fmt.Errorf("%s: %w", g.names[i], err)
			}
		}
	}
	if failed == len(g.rows) {
		return groups{}, fmt.Errorf("regress: %w", first)
	}
	if failed > 0 {
		done.data.Notes = done.data.Notes.Warn("%d of %d groups are left out, the first being %v", failed, len(g.rows), first)
	}
	if unused > 0 {
		done.data.Notes = done.data.Notes.Warn("%d of %d rows are left out, for a missing or infinite value, the logarithm of 0 or a weight of 0",
			unused, g.data.Nrow())
	}
	return done, nil
}

// keyed puts the groups' own columns before results, which has the same number of rows for each.
func (g groups) keyed(results frame.Frame) frame.Frame {
	if len(g.by) == 0 || results.Err != nil {
		return results.Noted(g.data.Notes)
	}
	first := make([]int, results.Nrow())
	for i := range first {
		first[i] = g.rows[i*len(g.rows)/len(first)][0]
	}
	out := g.data.Select(g.by...)
	out.DataFrame = out.Subset(first) // unlike Rows, this keeps the warnings of groups left out
	for _, name := range results.Names() {
		if out.Has(name) {
			return frame.Failed(fmt.Errorf("regress: the result has a column %q of its own; rename the one that you group by", name))
		}
		out = out.With(results.Col(name))
	}
	return out
}
