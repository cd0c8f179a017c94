package chart

import (
	"cmp"
	"image"
	imagedraw "image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type form int

const (
	lineForm form = iota
	segmentForm
	areaForm
	bandForm
	dotForm
	wordForm
	endForm // the name of a line
	cellForm
	ruleForm
)

// A shape is something to draw, in data coordinates. NaN separates its lines or polygons.
type shape struct {
	form    form
	x, y    []float64
	look    look
	opacity float64   // of an area
	inner   bool      // a band within another
	words   []string  // of labels
	z       []float64 // of cells
	bar     *colourBar
	rule    rule

	panel panel
}

// end is a word at the line's rightmost point.
func (sh shape) end(word string) shape {
	end := shape{form: endForm}
	for i, x := range sh.x {
		if finite(x) && finite(sh.y[i]) && (end.x == nil || x >= end.x[0]) {
			end.x, end.y, end.words = []float64{x}, []float64{sh.y[i]}, []string{word}
		}
	}
	return end
}

// stretches reports whether the shape runs to the panel's edge, rather than breaking, at a value
// that the axis cannot hold: infinity, or zero on a log axis.
func (sh shape) stretches() bool {
	return sh.form == areaForm || sh.form == bandForm || sh.form == segmentForm
}

func (sh shape) losesPoints(logX, logY bool) bool {
	lost := func(v float64) bool { return v <= 0 }
	return !sh.stretches() && (logX && slices.ContainsFunc(sh.x, lost) || logY && slices.ContainsFunc(sh.y, lost))
}

// A canvas is a panel's data area with its axes.
type canvas struct {
	draw.Canvas
	plot *plot.Plot
	dpi  float64
}

// share is how far along an axis v lies; what the axis cannot hold lies infinitely far off.
func share(a *plot.Axis, v float64) float64 {
	if _, log := a.Scale.(plot.LogScale); log && v <= 0 {
		return math.Inf(-1)
	}
	return a.Norm(v)
}

func (c canvas) point(x, y float64, stretch bool) (at vg.Point, ok bool) {
	across, up := share(&c.plot.X, x), share(&c.plot.Y, y)
	const far = 1e3
	at = vg.Point{X: c.X(min(max(across, -far), far)), Y: c.Y(min(max(up, -far), far))}
	return at, finite(across+up) || stretch && !math.IsNaN(across) && !math.IsNaN(up)
}

// runs are the shape's unbroken lines or polygons.
func (c canvas) runs(sh shape) [][]vg.Point {
	runs := [][]vg.Point{nil}
	for i := range sh.x {
		if at, ok := c.point(sh.x[i], sh.y[i], sh.stretches()); ok {
			runs[len(runs)-1] = append(runs[len(runs)-1], at)
		} else {
			runs = append(runs, nil)
		}
	}
	return slices.DeleteFunc(runs, func(run []vg.Point) bool { return len(run) == 0 })
}

// A painter draws a panel's grid lines and shapes, as a gonum plotter.
type painter struct {
	shapes []shape
	dpi    float64
}

func (pt painter) Plot(area draw.Canvas, p *plot.Plot) {
	c, grid := canvas{area, p, pt.dpi}, draw.LineStyle{Color: gridInk, Width: 0.6}
	bands := slices.DeleteFunc(slices.Clone(pt.shapes), func(sh shape) bool { return sh.form != bandForm })
	mixed := slices.ContainsFunc(bands, func(sh shape) bool { return sh.look.colour != bands[0].look.colour })
	if mixed {
		c.drawUnblended(bands)
	}
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		x := c.X(p.X.Norm(tick.Value))
		c.StrokeLine2(grid, x, c.Min.Y, x, c.Max.Y)
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		y := c.Y(p.Y.Norm(tick.Value))
		c.StrokeLine2(grid, c.Min.X, y, c.Max.X, y)
	}
	for _, sh := range pt.shapes {
		switch sh.form {
		case lineForm, segmentForm:
			c.drawLines(sh)
		case areaForm, bandForm:
			if sh.form == bandForm && mixed {
				continue
			}
			for _, run := range c.runs(sh) {
				c.FillPolygon(sh.look.fill(sh.opacity), c.ClipPolygonXY(run))
			}
		case dotForm:
			radius := vg.Length(min(max(0.011*float64(c.Size().X), 1.8), 2.6, 1+18/math.Sqrt(float64(len(sh.x)))))
			for _, at := range slices.Concat(c.runs(sh)...) {
				c.DrawGlyph(sh.look.glyph(radius), at)
			}
		case cellForm:
			c.drawCells(sh)
		case ruleForm:
			c.drawRule(sh)
		}
	}
	c.drawLabels(pt.shapes)
}

// drawUnblended paints bands opaque from the widest to the narrowest, so that only the legend's colours
// appear, and then all their edges, so that none is hidden.
func (c canvas) drawUnblended(bands []shape) {
	width := func(sh shape) (sum vg.Length) {
		n := vg.Length(0)
		for _, run := range c.runs(sh) {
			for i := range len(run) / 2 {
				sum, n = sum+run[len(run)-1-i].Y-run[i].Y, n+1
			}
		}
		return sum / max(n, 1)
	}
	slices.SortStableFunc(bands, func(a, b shape) int { return cmp.Compare(width(b), width(a)) })
	for _, sh := range bands {
		for _, run := range c.runs(sh) {
			c.FillPolygon(tint(sh.look.fill(bandShade(sh.inner))), c.ClipPolygonXY(run))
		}
	}
	for _, sh := range bands {
		edge := draw.LineStyle{Color: fade(sh.look.colour, 0.7), Width: 0.5}
		for _, run := range c.runs(sh) {
			c.StrokeLines(edge, c.ClipLinesXY(run[:len(run)/2], run[len(run)/2:])...)
		}
	}
}

func (c canvas) drawLines(sh shape) {
	width := vg.Length(1.5)
	if sh.form == segmentForm || c.Size().X < 150 {
		width = 1.1
	}
	for _, run := range c.runs(sh) {
		if len(run) == 1 && sh.form == lineForm {
			c.DrawGlyph(sh.look.glyph(width), run[0])
		}
		c.StrokeLines(sh.look.line(width), c.ClipLinesXY(run)...)
	}
}

func (c canvas) drawRule(sh shape) {
	x, y := &c.plot.X, &c.plot.Y
	line := shape{x: []float64{x.Min, x.Max}, y: []float64{sh.rule.at, sh.rule.at}}
	switch sh.rule.direction {
	case vertical:
		line.x, line.y = line.y, []float64{y.Min, y.Max}
	case shaded:
		for _, run := range c.runs(rectangles([]float64{sh.rule.at}, []float64{sh.rule.to}, []float64{y.Min}, []float64{y.Max}, 0)) {
			c.FillPolygon(sh.look.fill(shadeOpacity), c.ClipPolygonXY(run))
		}
		return
	case diagonal:
		line.x = []float64{max(x.Min, y.Min), min(x.Max, y.Max)}
		line.y = line.x
	}
	c.StrokeLines(sh.look.line(0.8), c.ClipLinesXY(c.runs(line)...)...)
}

// drawCells paints a heat map as one image, which has no seams and keeps an SVG small.
func (c canvas) drawCells(sh shape) {
	pixels := func(l vg.Length) int { return int(math.Round(l.Dots(c.dpi))) }
	img := image.NewRGBA(image.Rect(0, 0, max(pixels(c.Size().X), 1), max(pixels(c.Size().Y), 1)))
	for i, z := range sh.z {
		low, lowOK := c.point(sh.x[5*i], sh.y[5*i], true)
		high, highOK := c.point(sh.x[5*i+2], sh.y[5*i+2], true)
		if lowOK && highOK && !math.IsNaN(z) {
			cell := image.Rect(pixels(low.X-c.Min.X), pixels(c.Max.Y-high.Y), pixels(high.X-c.Min.X), pixels(c.Max.Y-low.Y))
			imagedraw.Draw(img, cell, image.NewUniform(sh.bar.at(z)), image.Point{}, imagedraw.Src)
		}
	}
	c.DrawImage(c.Rectangle, img)
}
