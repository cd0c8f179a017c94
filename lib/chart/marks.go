package chart

import (
	"errors"
	"slices"

	"github.com/lexis/lexis/lib/frame"
)

type mark int

const (
	lineMark mark = iota
	stepMark
	pointMark
	barMark
	bandMark
	rangeMark
	segmentMark
	histogramMark
	boxMark
	labelMark
	heatMark
	uprightMark
	ruleMark
)

// A layer is one mark with its data and look.
type layer struct {
	mark mark
	data frame.Frame
	x, y string
	more []string // the mark's further columns, in the order of its constructor
	rule rule

	by, dashBy, each string
	name             string
	dashed, grey     bool
	faint, labelEnds bool

	role  string // what the mark is within a fan or trend, for the legend
	inner bool   // a band that lies within another

	// fit, if set, replaces the data with their trend. As a field it is linked only into programs that call Trend.
	fit func(l layer, groups []string, logX, logY bool) (layer, error)
}

// A rule is a line across a whole panel.
type rule struct {
	direction direction
	at, to    float64 // only a shaded stretch has an end
}

type direction int

const (
	horizontal direction = iota
	vertical
	diagonal
	shaded
)

func marked(m mark, data frame.Framer, x, y string, more ...string) *Chart {
	if data == nil {
		return Failed(errors.New("chart: no data were given"))
	}
	return &Chart{layers: []layer{{mark: m, data: data.Frame(), x: x, y: y, more: more}}}
}

// Lines joins the rows in their order. An annual series along year or cohort breaks where years are missing.
func Lines(data frame.Framer, x, y string) *Chart { return marked(lineMark, data, x, y) }

// Steps holds each y until the next x.
func Steps(data frame.Framer, x, y string) *Chart { return marked(stepMark, data, x, y) }

// Points draws a dot for each row.
func Points(data frame.Framer, x, y string) *Chart { return marked(pointMark, data, x, y) }

// Bars draws a bar from zero for each row, lying down if y is text.
func Bars(data frame.Framer, x, y string) *Chart { return marked(barMark, data, x, y) }

// Ribbon draws a line in its band.
func Ribbon(data frame.Framer, x, y, lower, upper string) *Chart {
	if data == nil {
		return Lines(nil, x, y)
	}
	f := data.Frame()
	return Band(f.Labelled(lower, f.Label(y)), x, lower, upper).Add(Lines(f, x, y))
}

// Band shades the area between two columns. Where a panel has bands of several colours, they do not
// blend: the narrower lies on top, and each has its edges drawn.
func Band(data frame.Framer, x, lower, upper string) *Chart {
	return marked(bandMark, data, x, lower, upper)
}

// Ranges draws a dot with its interval for each row: an interval of y, or of x if y is text.
func Ranges(data frame.Framer, x, y, lower, upper string) *Chart {
	return marked(rangeMark, data, x, y, lower, upper)
}

// Segments draws a line from (x0, y0) to (x1, y1) for each row.
func Segments(data frame.Framer, x0, y0, x1, y1 string) *Chart {
	return marked(segmentMark, data, x0, y0, x1, y1)
}

// Histogram draws the density of a column, in bins of a round width.
func Histogram(data frame.Framer, column string) *Chart {
	return marked(histogramMark, data, column, "")
}

// Boxes draws the quartiles of y at each value of x, with whiskers to the 2.5th and 97.5th percentiles.
func Boxes(data frame.Framer, x, y string) *Chart { return marked(boxMark, data, x, y) }

// Labels writes a column beside each row's point, on the side where there is most room.
func Labels(data frame.Framer, x, y, text string) *Chart { return marked(labelMark, data, x, y, text) }

// Heat colours each cell by z, on a scale that diverges from zero if z has both signs. The most
// extreme 1% of the cells share the colours at the scale's ends, which are then drawn pointed.
func Heat(data frame.Framer, x, y, z string) *Chart { return marked(heatMark, data, x, y, z) }

// Fan draws the median and the 80% and 95% intervals of simulated paths. It needs the columns
// median, lower95, lower80, upper80 and upper95, along year, cohort or age.
func Fan(paths frame.Framer) *Chart {
	if paths == nil {
		return Lines(nil, "", "")
	}
	f, along := paths.Frame(), []string{"year", "cohort", "age", "horizon"}
	i := slices.IndexFunc(along, func(column string) bool { return varies(f, column) })
	if i < 0 {
		i = max(slices.IndexFunc(along, f.Has), 0)
	}
	x := along[i]
	f = f.Labelled("lower95", f.Label("median"))
	inner := Band(f, x, "lower80", "upper80").restyle(func(l *layer) { l.inner = true })
	return Band(f, x, "lower95", "upper95").as("95% interval").Add(inner.as("80% interval"), Lines(f, x, "median").as("median"))
}

func (c *Chart) as(role string) *Chart { return c.restyle(func(l *layer) { l.role = role }) }

// Curve draws a function from one x to another.
func Curve(f func(x float64) float64, from, to float64) *Chart {
	const steps = 200
	b := frame.NewBuilder("x", "y")
	for i := range steps + 1 {
		x := from + (to-from)*float64(i)/steps
		b.Add(x, f(x))
	}
	return Lines(b.Frame().Labelled("x", "").Labelled("y", ""), "x", "y")
}

// Text writes a remark beside a point.
func Text(x, y float64, text string) *Chart {
	b := frame.NewBuilder("x", "y", "text")
	b.Add(x, y, text)
	return Labels(b.Frame().Labelled("x", "").Labelled("y", ""), "x", "y", "text")
}

// HLine is a horizontal reference line.
func HLine(y float64) *Chart { return ruled(rule{direction: horizontal, at: y}) }

// VLine is a vertical reference line.
func VLine(x float64) *Chart { return ruled(rule{direction: vertical, at: x}) }

// VLines draws a vertical reference line for each row, so that each panel or colour can have its own.
func VLines(data frame.Framer, x string) *Chart { return marked(uprightMark, data, x, "") }

// Shade tints the panel from one x to another, as for a war or a pandemic. An end may be infinite.
func Shade(from, to float64) *Chart { return ruled(rule{shaded, from, to}) }

// Diagonal is the reference line y = x.
func Diagonal() *Chart { return ruled(rule{direction: diagonal}) }

func ruled(r rule) *Chart { return &Chart{layers: []layer{{mark: ruleMark, rule: r}}} }

func (c *Chart) restyle(change func(*layer)) *Chart {
	return c.editEach(func(c *Chart) {
		for i := range c.layers {
			change(&c.layers[i])
		}
	})
}

// By colours the marks so far by a column: on an ordered scale if it holds numbers.
func (c *Chart) By(column string) *Chart { return c.restyle(func(l *layer) { l.by = column }) }

// DashBy gives each value of a column its own dashes, or its own shape of point.
func (c *Chart) DashBy(column string) *Chart { return c.restyle(func(l *layer) { l.dashBy = column }) }

// Each draws a separate line for each value of a column, all alike.
func (c *Chart) Each(column string) *Chart { return c.restyle(func(l *layer) { l.each = column }) }

// Named enters the marks so far in the legend, with a colour of their own unless [Chart.By] sets one.
func (c *Chart) Named(name string) *Chart { return c.restyle(func(l *layer) { l.name = name }) }

// LabelEnds names the lines so far at their right-hand ends, in place of a legend of their colours.
func (c *Chart) LabelEnds() *Chart { return c.restyle(func(l *layer) { l.labelEnds = true }) }

// Dashed dashes the lines so far, and makes points hollow.
func (c *Chart) Dashed() *Chart { return c.restyle(func(l *layer) { l.dashed = true }) }

// Grey draws the marks so far without colour, as suits observations beside a model.
func (c *Chart) Grey() *Chart { return c.restyle(func(l *layer) { l.grey = true }) }

// Faint draws the marks so far thin and pale, as a background.
func (c *Chart) Faint() *Chart { return c.restyle(func(l *layer) { l.faint = true }) }
