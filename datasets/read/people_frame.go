package read

import (
	"math"
	"slices"

	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

func (p *people) frame(j *job) (frame.Frame, error) {
	t := p.table
	var columns []series.Series
	used := map[int]bool{}
	for _, name := range []string{"id", "country", "sex", "birth", "death"} {
		column, ok := p.columns[name]
		if !ok {
			continue
		}
		var cells []string
		var err error
		switch used[column] = true; name {
		case "sex":
			cells, err = j.sexes(t, column)
		case "birth":
			cells = mapped(p.birth, table.Date.String)
		case "death":
			cells = mapped(p.death, table.Date.String)
		default:
			cells = t.Column(column)
		}
		if err != nil {
			return frame.Frame{}, err
		}
		columns = append(columns, frame.Column(name, cells))
	}
	if columns = append(columns, frame.Column("age", p.age)); p.alive != nil {
		columns = append(columns, frame.Column("alive", p.alive))
	}
	if column, ok := p.columns["age"]; ok && p.stated != nil && p.restates(column) {
		used[column] = true
	}
	taken := mapped(columns, func(s series.Series) string { return s.Name })
	for column, header := range t.Header {
		if ours, chosen := j.chosen(header); !used[column] && (!chosen || ours != "") && !t.Filler(column) {
			taken = append(taken, j.keptName(t, column, taken))
			columns = append(columns, p.kept(column, taken[len(taken)-1]))
		}
	}
	t.Notes = t.Notes.State("read as a list of %d people", t.Len())
	return frame.New(columns...), nil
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
		if values, err := p.table.Numbers(column); err == nil && slices.ContainsFunc(values[0], func(v float64) bool { return v > maxAge }) {
			if name == bound+"1" && p.table.Index(bound) < 0 {
				name = bound
			}
			p.table.Notes = p.table.Notes.State("the bounds of truncation are in days, and are divided by 365.25")
			return frame.Column(name, mapped(values[0], func(v float64) float64 { return v / lifetimes.DaysPerYear }))
		}
	}
	kept, _ := p.table.Series(column, name) // numbers in doubt stay text
	return kept
}
