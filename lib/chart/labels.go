package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawWords writes each label near its point, with a leader if it had to move away. It returns the
// places taken.
func (c canvas) drawWords(sh shape, taken []vg.Rectangle) []vg.Rectangle {
	style := lettering(7.5, sh.look.colour)
	for _, at := range slices.Concat(c.runs(sh)...) {
		taken = append(taken, vg.Rectangle{Min: vg.Point{X: -2.5, Y: -2.5}, Max: vg.Point{X: 2.5, Y: 2.5}}.Add(at))
	}
	for i, word := range sh.words {
		at, ok := c.point(sh.x[i], sh.y[i], false)
		if !ok || !c.Contains(at) || word == "" {
			continue
		}
		box := c.room(at, vg.Point{X: style.Width(word) + 2, Y: style.Font.Size + 1}, taken)
		taken = append(taken, box)
		nearest := vg.Point{X: min(max(at.X, box.Min.X), box.Max.X), Y: min(max(at.Y, box.Min.Y), box.Max.Y)}
		if away := nearest.Sub(at); away.Dot(away) > 36 {
			c.StrokeLine2(draw.LineStyle{Color: sh.look.colour, Width: 0.3}, at.X, at.Y, nearest.X, nearest.Y)
		}
		c.FillText(style, vg.Point{X: box.Min.X + 1, Y: box.Max.Y}, word)
	}
	return taken
}

// room finds the place for a box near a point that covers least of what is taken and of the margin.
func (c canvas) room(at, size vg.Point, taken []vg.Rectangle) (best vg.Rectangle) {
	least := vg.Length(math.Inf(1))
	for _, distance := range []vg.Length{3, 10, 18, 28, 40} {
		for _, way := range []vg.Point{{X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			corner := at.Add(way.Scale(distance)).Add(vg.Point{X: (way.X - 1) * size.X / 2, Y: (way.Y - 1) * size.Y / 2})
			box := vg.Rectangle{Max: size}.Add(corner)
			cost := distance/4 + 3*(size.X*size.Y-overlap(box, c.Rectangle))
			for _, other := range taken {
				cost += overlap(box, other)
			}
			if cost < least-1e-6 {
				best, least = box, cost
			}
		}
	}
	return best
}

func overlap(a, b vg.Rectangle) vg.Length {
	return max(min(a.Max.X, b.Max.X)-max(a.Min.X, b.Min.X), 0) * max(min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y), 0)
}
