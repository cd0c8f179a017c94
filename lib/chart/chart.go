// Package chart draws tidy frames in one style, on gonum/plot.
//
// A chart starts from a mark, such as [Lines] or [Fan], that names its columns. Methods return
// changed copies, so a chart can be built up and reused:
//
//	chart.Lines(rates, "age", "mx").By("year").Facet("sex").LogY()
//
// A column of text makes a categorical axis. Missing values and missing years leave gaps, and so do
// zeros on a log axis. Rows of different countries, sexes or paths are never joined, countries appear
// by name, and a sex or a country has the same colour in every chart. The data's providers are printed
// beneath, and simulated data get a banner. Warnings stay out of the picture: see [Chart.Notes]. A
// mistake, such as a misspelt column, is the error of drawing the chart.
package chart

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"gonum.org/v1/plot"

	"github.com/lexis/lexis/lib/internal/standins"
	"github.com/lexis/lexis/lib/meta"
)

// A Chart is a figure: layers of marks in one or more panels, or a [Grid] of other charts.
type Chart struct {
	layers []layer
	parts  []*Chart // the charts of a grid

	title     string
	x, y      axis
	facets    [2]string // the columns that make rows of panels, if any, and panels
	columns   int
	paper     paper
	colours   map[string]uint32
	notes     meta.Notes
	customise []func(*plot.Plot)
	err       error
}

// An axis is what the user has said about one.
type axis struct {
	label     string
	limits    *[2]float64
	log, free bool
}

func (a axis) or(b axis) axis {
	return axis{cmp.Or(a.label, b.label), cmp.Or(a.limits, b.limits), a.log || b.log, a.free || b.free}
}

// Failed returns a chart that holds only an error, for functions that return a chart alone.
func Failed(err error) *Chart { return &Chart{err: err} }

var errNoChart = errors.New("chart: a chart is nil or empty; start from a mark such as Lines")

// edit returns a changed copy of c.
func (c *Chart) edit(change func(*Chart)) *Chart {
	if c == nil {
		return Failed(errNoChart)
	}
	out := *c
	out.layers, out.parts, out.customise = slices.Clone(c.layers), slices.Clone(c.parts), slices.Clip(c.customise)
	out.colours = map[string]uint32{}
	maps.Copy(out.colours, c.colours)
	change(&out)
	return &out
}

// editEach is edit, applied to each chart of a grid.
func (c *Chart) editEach(change func(*Chart)) *Chart {
	return c.edit(func(c *Chart) {
		for i, part := range c.parts {
			c.parts[i] = part.editEach(change)
		}
		if c.parts == nil {
			change(c)
		}
	})
}

// Grid sets charts side by side, in rows of the given number of columns. They share their colours,
// and their legend where it is the same.
func Grid(columns int, charts ...*Chart) *Chart {
	return &Chart{parts: slices.Clone(charts), columns: max(columns, 1)}
}

// Add draws other charts' marks over c's. Their title, labels and other settings count where c has none.
func (c *Chart) Add(others ...*Chart) *Chart {
	return c.editEach(func(c *Chart) {
		for _, o := range others {
			if o == nil || o.parts != nil {
				c.err = errors.New("chart: only marks can be added to a chart, not a grid or nil")
				return
			}
			c.layers, c.customise = append(c.layers, o.layers...), append(c.customise, o.customise...)
			c.title, c.facets, c.err = cmp.Or(c.title, o.title), cmp.Or(c.facets, o.facets), cmp.Or(c.err, o.err)
			own := maps.Clone(c.colours)
			maps.Copy(c.colours, o.colours)
			maps.Copy(c.colours, own)
			c.x, c.y, c.notes = c.x.or(o.x), c.y.or(o.y), c.notes.With(o.notes)
		}
	})
}

// Title sets the text above the chart.
func (c *Chart) Title(text string) *Chart { return c.edit(func(c *Chart) { c.title = text }) }

// Noted adds sources and warnings to those of the chart's data.
func (c *Chart) Noted(notes ...meta.Notes) *Chart {
	return c.edit(func(c *Chart) { c.notes = c.notes.With(notes...) })
}

// Facet draws a panel for each value of a column. Marks without the column appear in every panel.
func (c *Chart) Facet(column string) *Chart { return c.FacetGrid("", column) }

// FacetGrid draws a row of panels for each value of one column, and in it a panel for each of another.
func (c *Chart) FacetGrid(rows, columns string) *Chart {
	return c.editEach(func(c *Chart) { c.facets = [2]string{rows, columns} })
}

// Columns sets the number of panels in a row.
func (c *Chart) Columns(n int) *Chart { return c.edit(func(c *Chart) { c.columns = max(n, 0) }) }

// XLabel replaces the label that the horizontal axis takes from its column.
func (c *Chart) XLabel(text string) *Chart { return c.editEach(func(c *Chart) { c.x.label = text }) }

// YLabel replaces the label that the vertical axis takes from its column.
func (c *Chart) YLabel(text string) *Chart { return c.editEach(func(c *Chart) { c.y.label = text }) }

// XRange fixes the ends of the horizontal axis; NaN leaves one to the data.
func (c *Chart) XRange(low, high float64) *Chart {
	return c.editEach(func(c *Chart) { c.x.limits = &[2]float64{low, high} })
}

// YRange fixes the ends of the vertical axis; NaN leaves one to the data.
func (c *Chart) YRange(low, high float64) *Chart {
	return c.editEach(func(c *Chart) { c.y.limits = &[2]float64{low, high} })
}

// LogX makes the horizontal axis logarithmic.
func (c *Chart) LogX() *Chart { return c.editEach(func(c *Chart) { c.x.log = true }) }

// LogY makes the vertical axis logarithmic.
func (c *Chart) LogY() *Chart { return c.editEach(func(c *Chart) { c.y.log = true }) }

// FreeX gives each panel its own horizontal range.
func (c *Chart) FreeX() *Chart { return c.editEach(func(c *Chart) { c.x.free = true }) }

// FreeY gives each panel its own vertical range.
func (c *Chart) FreeY() *Chart { return c.editEach(func(c *Chart) { c.y.free = true }) }

// Customise passes each panel's gonum plot to change just before it is drawn.
func (c *Chart) Customise(change func(*plot.Plot)) *Chart {
	return c.editEach(func(c *Chart) { c.customise = append(c.customise, change) })
}

// Notes are the sources, conventions and warnings of all that the chart shows. A notebook and the report
// print the warnings under the figure.
func (c *Chart) Notes() meta.Notes {
	if warning := fontWarning(c.words()); warning != "" {
		return c.dataNotes().Warn("%s", warning)
	}
	return c.dataNotes()
}

// words are the texts that the user and the data bring to the chart.
func (c *Chart) words() []string {
	if c == nil {
		return nil
	}
	words := []string{c.title, c.x.label, c.y.label}
	for _, l := range c.layers {
		words = append(words, l.name, l.data.Label(l.x), l.data.Label(l.y))
		for _, column := range present(l.data, append(l.groupColumns(c.facets), append([]string{l.x, l.y}, l.more...)...)...) {
			if !l.data.Numeric(column) {
				values, _ := l.data.Strings(column) // the column is present
				words = append(words, slices.Compact(values)...)
			}
		}
	}
	for _, part := range c.parts {
		words = append(words, part.words()...)
	}
	return words
}

func (c *Chart) dataNotes() meta.Notes {
	if c == nil {
		return meta.Notes{}
	}
	notes := c.notes
	for _, l := range c.layers {
		if notes = notes.With(l.data.Notes); l.mark != ruleMark {
			notes = notes.With(standins.Unclaimed(l.data.Notes.With(c.notes)))
		}
	}
	for _, part := range c.parts {
		notes = notes.With(part.dataNotes())
	}
	return notes
}
