package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/infer"
)

// groupColumns are the columns of l's data that separate its rows into series.
func (l layer) groupColumns(facets [2]string) []string {
	columns := []string{facets[0], facets[1], l.by, l.dashBy, l.each}
	if (l.mark == lineMark || l.mark == stepMark || l.mark == bandMark) && l.fit == nil {
		for _, name := range []string{"country", "sex", "path"} {
			if name != l.x && name != l.y {
				columns = append(columns, name)
			}
		}
	}
	return present(l.data, columns...)
}

// present lists those of the names that f has, each once.
func present(f frame.Frame, names ...string) []string {
	var kept []string
	for _, name := range names {
		if f.Has(name) && !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// summarised returns l with exactly the numbers that are drawn: the columns that it uses, or the
// bins of a histogram, the quantiles of boxes, or a trend.
func (l layer) summarised(c *Chart) (layer, error) {
	if l.mark == ruleMark {
		return l, nil
	}
	used := slices.DeleteFunc(append([]string{l.x, l.y}, l.more...), func(name string) bool { return name == "" })
	for _, name := range used {
		if err := l.data.Select(name).Err; err != nil {
			return l, err
		}
	}
	if l.x == "" || l.y == "" && l.mark != histogramMark && l.mark != uprightMark || slices.Contains(l.more, "") {
		return l, fmt.Errorf("chart: a column's name is empty; the columns are %v", l.data.Names())
	}
	if l.by == "" && !l.grey && l.mark != heatMark {
		l.by = l.impliedColour(c.facets)
	}
	groups := l.groupColumns(c.facets)
	l.data = l.data.Select(present(l.data, slices.Concat(groups, used)...)...)
	if l.fit != nil {
		return l.fit(l, groups, c.x.log, c.y.log)
	}
	switch l.mark {
	case histogramMark:
		return l.binned(groups)
	case boxMark:
		return l.boxed(groups)
	}
	return l, nil
}

// impliedColour is the column to colour by when none was given: sex if that varies or the mark has
// no name, or else country if that varies within a panel.
func (l layer) impliedColour(facets [2]string) string {
	free := func(column string) bool {
		return !slices.Contains([]string{facets[0], facets[1], l.each, l.dashBy, l.x, l.y}, column) && varies(l.data, column)
	}
	switch {
	case free("sex"):
		return "sex"
	case l.name != "":
		return ""
	case free("country") && (l.mark == lineMark || l.mark == bandMark) && !l.faint && l.fit == nil:
		return "country"
	case l.data.Has("sex"):
		return "sex"
	}
	return ""
}

// varies reports whether f has the column, with more than one value in it.
func varies(f frame.Frame, column string) bool {
	if !f.Has(column) {
		return false
	}
	values, _ := f.Strings(column) // the column is there
	return slices.ContainsFunc(values, func(v string) bool { return v != values[0] })
}

// perGroup stacks a summary of each group, followed by the columns that define the group.
func perGroup(f frame.Frame, by []string, summary func(frame.Frame) frame.Frame) frame.Frame {
	groups, err := f.Groups(by...)
	if err != nil {
		return frame.Failed(err)
	}
	for i, group := range groups {
		groups[i] = summary(group)
		for _, name := range slices.Backward(by) {
			groups[i] = groups[i].With(group.Col(name).Subset(make([]int, groups[i].Nrow())))
		}
	}
	return frame.Bind(groups...).Noted(f.Notes)
}

func finiteColumn(f frame.Frame, name string) ([]float64, error) {
	values, err := f.Floats(name)
	return slices.DeleteFunc(values, func(v float64) bool { return !finite(v) }), err
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (l layer) binned(groups []string) (layer, error) {
	all, err := finiteColumn(l.data, l.x)
	if err != nil || len(all) == 0 {
		return l, cmp.Or(err, fmt.Errorf("chart: column %q has no numbers to draw", l.x))
	}
	low, high := slices.Min(all), slices.Max(all)
	width := roundStep(cmp.Or(high-low, 1) / min(max(1.5*math.Sqrt(float64(len(all))), 8), 60))
	if !slices.ContainsFunc(all, func(v float64) bool { return v != math.Trunc(v) }) {
		width = max(width, 1)
	}
	low = width * math.Floor(low/width)
	bin := func(v float64) int { return int((v-low)/width + 1e-9) }
	l.data = perGroup(l.data, groups, func(group frame.Frame) frame.Frame {
		values, _ := finiteColumn(group, l.x) // read without error above
		counts := make([]float64, bin(high)+1)
		for _, v := range values {
			counts[bin(v)]++
		}
		b := frame.NewBuilder("from", "to", "density")
		for i, count := range counts {
			b.Add(low+float64(i)*width, low+float64(i+1)*width, count/float64(len(values))/width)
		}
		return b.Frame()
	}).Labelled("from", l.data.Label(l.x))
	l.x, l.y, l.more = "from", "density", []string{"to"}
	return l, l.data.Err
}

func (l layer) boxed(groups []string) (layer, error) {
	if _, err := l.data.Floats(l.y); err != nil {
		return l, err
	}
	l.data = perGroup(l.data, present(l.data, append(groups, l.x)...), func(group frame.Frame) frame.Frame {
		values, _ := finiteColumn(group, l.y) // read without error above
		q := infer.Quantiles(values, 0.5, 0.025, 0.25, 0.75, 0.975)
		b := frame.NewBuilder("median", "lower95", "lower50", "upper50", "upper95")
		b.Add(q[0], q[1], q[2], q[3], q[4])
		return b.Frame()
	}).Labelled("median", l.data.Label(l.y)).Labelled(l.x, l.data.Label(l.x))
	l.y, l.more = "median", []string{"lower95", "lower50", "upper50", "upper95"}
	return l, l.data.Err
}

// Frame holds the numbers that the chart draws. Where there are several, the columns panel and
// series say which chart of a grid and which mark a row belongs to.
func (c *Chart) Frame() frame.Frame {
	if err := c.check(); err != nil {
		return frame.Failed(err)
	}
	var frames []frame.Frame
	for i, part := range c.parts {
		frames = append(frames, tagged(part.Frame(), "panel", cmp.Or(part.title, fmt.Sprint(i+1))))
	}
	layers := slices.DeleteFunc(slices.Clone(c.layers), func(l layer) bool { return l.mark == ruleMark })
	for _, l := range layers {
		l, err := l.summarised(c)
		if err != nil {
			return frame.Failed(err)
		}
		if len(layers) > 1 {
			l.data = tagged(l.data, "series", cmp.Or(l.name, l.y))
		}
		frames = append(frames, l.data)
	}
	return frame.Bind(frames...).Noted(c.notes)
}

// tagged adds a first column, under a longer name if f has one of that name.
func tagged(f frame.Frame, column, value string) frame.Frame {
	for f.Has(column) {
		column = "chart_" + column
	}
	return f.Tag(column, value)
}

// check reports a mistake that shows without looking at the data's values.
func (c *Chart) check() error {
	if c == nil || c.err == nil && len(c.layers)+len(c.parts) == 0 {
		return errNoChart
	}
	err := c.err
	for _, part := range c.parts {
		err = cmp.Or(err, part.check())
	}
	wanted := []string{c.facets[0], c.facets[1]}
	for _, l := range c.layers {
		err, wanted = cmp.Or(err, l.data.Err), append(wanted, l.by, l.dashBy, l.each)
	}
	for _, name := range wanted {
		if err == nil && name != "" && !slices.ContainsFunc(c.layers, func(l layer) bool { return l.data.Has(name) }) {
			err = fmt.Errorf("chart: there is no column %q to group by; the columns are %v", name, c.layers[0].data.Names())
		}
	}
	return err
}
