package read

import (
	"math"
	"slices"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/read/internal/vocabulary"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

func (p *people) frame(j *job) (frame.Frame, error) {
	t := p.table
	var columns []column
	release(t.Len())
	used := map[int]bool{}
	for _, name := range []string{"id", "country", "sex", "birth", "death"} {
		at, ok := p.columns[name]
		if !ok {
			continue
		}
		c := column{name: name, kind: series.String}
		switch used[at] = true; name {
		case "sex":
			sexes, err := j.sexes(t, at)
			if c.text = sexes.get; err != nil {
				return frame.Frame{}, err
			}
		case "birth":
			c.text = packed(t.Len(), func(i int) string { return p.birth[i].String() })
			p.birth = nil
			release(t.Len())
		case "death":
			c.text = packed(t.Len(), func(i int) string { return p.death[i].String() })
		default:
			c.text = packed(t.Len(), func(i int) string { return t.Cell(i, at) })
		}
		columns = append(columns, c)
	}
	if columns = append(columns, numbers("age", p.age)); p.alive != nil {
		columns = append(columns, passed(frame.Column("alive", p.alive)))
	}
	if at, ok := p.columns["age"]; ok && p.stated != nil && p.restates(at) {
		used[at] = true
	}
	taken := mapped(columns, func(c column) string { return c.name })
	for at, header := range t.Header {
		if ours, chosen := j.chosen(header); !used[at] && (!chosen || ours != "") && !t.Filler(at) {
			taken = append(taken, j.keptName(t, at, taken))
			columns = append(columns, passed(p.kept(at, taken[len(taken)-1])))
		}
	}
	if p.entry != nil && !slices.Contains(taken, "ltrunc") {
		columns = append(columns, numbers("ltrunc", p.entry))
	}
	rows, notes := t.Len(), t.Notes.State("read as a list of %d people", t.Len())
	*p = people{} // so that the file's cells can be freed
	f := build(rows, columns)
	return f.Noted(notes), f.Err
}

// restates reports whether a column says no more than our ages do.
func (p *people) restates(column int) bool {
	values, err := p.table.Numbers(column)
	return err == nil && slices.EqualFunc(values[0], p.age, func(a, b float64) bool {
		return math.IsNaN(a) || math.Abs(a-b) < 1e-9
	})
}

// kept passes a column on. Bounds of truncation beside an age in days are in days too, and become years.
func (p *people) kept(column int, name string) series.Series {
	_, inDays := p.columns["days"]
	if bound := name[:min(len(name), len("ltrunc"))]; inDays && (bound == "ltrunc" || bound == "rtrunc") {
		if values, err := p.table.Numbers(column); err == nil && slices.ContainsFunc(values[0], func(v float64) bool { return v > vocabulary.MaxAge }) {
			if name == bound+"1" && p.table.Index(bound) < 0 {
				name = bound
			}
			p.table.Notes = p.table.Notes.State("the bounds of truncation are in days, and are divided by 365.25")
			return frame.Column(name, mapped(values[0], func(v float64) float64 { return v / lifetimes.DaysPerYear }))
		}
	}
	kept, _ := p.table.Series(column, name)          // numbers in doubt stay text
	if k := slices.Index(p.status, column); k >= 0 { // a status left missing would be a death at the age of Options.AsOf
		for _, row := range p.unmarked {
			kept.Elem(row).Set(statusColumns[k] != "event")
		}
	}
	return kept
}
