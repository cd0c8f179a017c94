package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const labelSize vg.Length = 7.5

// A label is a word with the point that it names and the place that it was given.
type label struct {
	word   string
	colour color.NRGBA
	at     vg.Point
	box    vg.Rectangle
}

// labels are those of the shapes of one form whose points are in the panel, not yet placed.
func (c canvas) labels(shapes []shape, f form) (labels []label) {
	for _, sh := range shapes {
		for i, word := range sh.words {
			if at, ok := c.point(sh.x[i], sh.y[i], false); sh.form == f && ok && c.Contains(at) && word != "" {
				size := vg.Point{X: lettering(labelSize, ink).Width(word) + 2, Y: labelSize + 1}
				labels = append(labels, label{word, legible(sh.look.colour), at, vg.Rectangle{Max: size}})
			}
		}
	}
	return labels
}

// drawLabels writes the words over all other marks, on a pale ground, with a leader where one had to move away.
func (c canvas) drawLabels(shapes []shape) {
	labels := c.stacked(c.labels(shapes, endForm))
	if loose := c.labels(shapes, wordForm); loose != nil {
		clutter := c.clutter(shapes, loose)
		for _, l := range labels {
			clutter.cover(l.box, wordCost)
		}
		for _, l := range loose {
			l.box = c.room(l, loose, clutter)
			clutter.cover(l.box, wordCost)
			clutter.trace(l.at, l.foot(), leaderCost)
			labels = append(labels, l)
		}
	}
	for _, l := range labels {
		if l.reaches(l.at) > leaderFrom {
			c.StrokeLines(draw.LineStyle{Color: l.colour, Width: 0.3}, []vg.Point{l.at, l.foot()})
		}
	}
	for _, l := range labels {
		fill(c.Canvas, fade(rgb(0xffffff), 0.75), l.box.Min, l.box.Size().X, l.box.Size().Y)
		c.FillText(lettering(labelSize, l.colour), vg.Point{X: l.box.Min.X + 1, Y: l.box.Max.Y + 0.5}, l.word)
	}
}

// foot is where the label's box is nearest to its point.
func (l label) foot() vg.Point {
	return vg.Point{X: min(max(l.at.X, l.box.Min.X), l.box.Max.X), Y: min(max(l.at.Y, l.box.Min.Y), l.box.Max.Y)}
}

// reaches is the distance from the label's box to a point.
func (l label) reaches(to vg.Point) float64 {
	l.at = to
	away := l.foot().Sub(to)
	return math.Hypot(away.X.Points(), away.Y.Points())
}

const endGap vg.Length = 7 // between the end of the longest line and the names

// stacked sets the names of lines in a column to their right, each as near to its line's height as the others allow.
func (c canvas) stacked(labels []label) []label {
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(a.at.Y, b.at.Y) })
	step := min(labelSize+1, c.Size().Y/vg.Length(len(labels)))
	type block struct{ sum, count vg.Length } // of neighbours that touch; sum/count is the height of the lowest
	var blocks []block
	var left vg.Length
	for _, l := range labels {
		left = max(left, l.at.X+endGap)
		b := block{l.at.Y - step/2, 1}
		for n := len(blocks) - 1; n >= 0 && blocks[n].sum/blocks[n].count+blocks[n].count*step > b.sum/b.count; n-- {
			b = block{blocks[n].sum + b.sum - b.count*blocks[n].count*step, blocks[n].count + b.count}
			blocks = blocks[:n]
		}
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for j := range int(b.count) {
			y := min(max(b.sum/b.count+vg.Length(j)*step, c.Min.Y+vg.Length(i)*step), c.Max.Y-vg.Length(len(labels)-i)*step)
			labels[i].box = labels[i].box.Add(vg.Point{X: left, Y: y})
			i++
		}
	}
	return labels
}

// What it costs a label to hide a cell of a clutter.
const lineCost, leaderCost, dotCost, wordCost = 0.5, 3, 8, 12

// leaderFrom is the distance from its point beyond which a label gets a leader.
const leaderFrom = 6

// A clutter is the cost of covering each small square of a panel.
type clutter map[[2]int]float64

const cellSide = 2.5

func cellAt(p vg.Point) [2]int { return [2]int{int(p.X / cellSide), int(p.Y / cellSide)} }

func cellsIn(box vg.Rectangle, visit func([2]int)) {
	low, high := cellAt(box.Min), cellAt(box.Max)
	for x := low[0]; x <= high[0]; x++ {
		for y := low[1]; y <= high[1]; y++ {
			visit([2]int{x, y})
		}
	}
}

func cellsAlong(from, to vg.Point, visit func([2]int)) {
	way := to.Sub(from)
	steps := 1 + int(math.Hypot(way.X.Points(), way.Y.Points())/cellSide)
	for i := range steps {
		visit(cellAt(from.Add(way.Scale(vg.Length(i) / vg.Length(steps)))))
	}
}

func (m clutter) cover(box vg.Rectangle, cost float64) {
	cellsIn(box, func(cell [2]int) { m[cell] = max(m[cell], cost) })
}

func (m clutter) trace(from, to vg.Point, cost float64) {
	cellsAlong(from, to, func(cell [2]int) { m[cell] = max(m[cell], cost) })
}

func (c canvas) clutter(shapes []shape, labels []label) clutter {
	m, dot := clutter{}, vg.Rectangle{Min: vg.Point{X: -1, Y: -1}, Max: vg.Point{X: 1, Y: 1}}
	for _, l := range labels {
		m.cover(dot.Add(l.at), dotCost)
	}
	for _, sh := range shapes {
		switch sh.form {
		case dotForm:
			for _, at := range slices.Concat(c.runs(sh)...) {
				m.cover(dot.Add(at), dotCost)
			}
		case lineForm, segmentForm:
			for _, run := range c.ClipLinesXY(c.runs(sh)...) {
				for i := 1; i < len(run); i++ {
					m.trace(run[i-1], run[i], lineCost)
				}
			}
		}
	}
	return m
}

// room finds the place in the panel, near the label's point, where it and its leader hide least,
// and where it will not be taken for another point's.
func (c canvas) room(l label, all []label, m clutter) (best vg.Rectangle) {
	size, least := l.box.Size(), math.Inf(1)
	for _, distance := range []vg.Length{5.5, 10, 16, 24, 34, 46, 60, 76} {
		for i := 0; i < 16 && float64(distance)/3 < least; i++ {
			sin, cos := math.Sincos(float64(i) * math.Pi / 8)
			way := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}
			side := vg.Point{X: min(max(3*way.X, -1), 1), Y: min(max(2*way.Y, -1), 1)}
			corner := l.at.Add(way.Scale(distance)).Add(vg.Point{X: (side.X - 1) * size.X / 2, Y: (side.Y - 1) * size.Y / 2})
			l.box = vg.Rectangle{Max: size}.Add(corner)
			cost := float64(distance/3 + 5*(size.X*size.Y-overlap(l.box, c.Rectangle)))
			if distance < leaderFrom && slices.ContainsFunc(all, func(o label) bool { return o.at != l.at && l.reaches(o.at) < 9 }) {
				cost += wordCost
			}
			cellsIn(l.box, func(cell [2]int) { cost += m[cell] })
			if distance > leaderFrom {
				cellsAlong(l.foot(), l.at, func(cell [2]int) { cost += m[cell] / 4 })
			}
			if cost < least-1e-6 {
				best, least = l.box, cost
			}
		}
	}
	return best
}

func overlap(a, b vg.Rectangle) vg.Length {
	return max(min(a.Max.X, b.Max.X)-max(a.Min.X, b.Min.X), 0) * max(min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y), 0)
}
