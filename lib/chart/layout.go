package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	gutter      vg.Length = 12
	stripHeight vg.Length = 14 // a panel's name
)

// tiling is the number of columns and rows of a scene's parts or panels.
func (s *scene) tiling() (columns, rows int) {
	n := max(len(s.parts), len(s.panels))
	switch columns = s.across; {
	case columns > 0:
	case n <= 3:
		columns = n
	case n == 4:
		columns = 2
	case n <= 9:
		columns = 3
	case n <= 16:
		columns = 4
	default:
		columns = 5
	}
	columns = min(columns, n)
	return columns, (n + columns - 1) / columns
}

// fitColumns takes panels out of each row until they are wide enough to read, unless the user set their number.
func (s *scene) fitColumns(width vg.Length) {
	const narrowest = 85
	if columns, _ := s.tiling(); s.across == 0 {
		s.across = max(min(columns, int(width/narrowest)), 1)
	}
	for _, part := range s.parts {
		part.fitColumns(s.tileWidth(width))
	}
}

func (s *scene) tileWidth(width vg.Length) vg.Length {
	columns, _ := s.tiling()
	return (width+gutter)/vg.Length(columns) - gutter
}

// shareLegend moves to a grid the legend of one of its parts, if that says all that the others do.
func (s *scene) shareLegend() {
	var keyed []*scene
	for _, part := range s.parts {
		if part.shareLegend(); !part.legend.empty() {
			keyed = append(keyed, part)
		}
	}
	for _, part := range keyed {
		if len(keyed) > 1 && !slices.ContainsFunc(keyed, func(other *scene) bool { return !part.legend.covers(other.legend) }) {
			s.legend = part.legend
			for _, part := range keyed {
				part.legend = legend{}
			}
			return
		}
	}
}

func (s *scene) heading(width vg.Length, depth int) paragraph {
	return newParagraph(bold(lettering(max(12-2*vg.Length(depth), 9), ink)), s.title, width)
}

// headHeight is the room for the title and legend.
func (s *scene) headHeight(width vg.Length, depth int) vg.Length {
	_, legend := s.legend.arrange(width)
	return s.heading(width, depth).height() + legend + 5
}

// rowHeights gives each row of a grid the room that its heads and its bodies need.
func (s *scene) rowHeights(width vg.Length, depth int) (heads, bodies []vg.Length) {
	columns, _ := s.tiling()
	for row := range slices.Chunk(s.parts, columns) {
		var head, body vg.Length
		for _, part := range row {
			head = max(head, part.headHeight(s.tileWidth(width), depth+1))
			body = max(body, part.bodyHeight(s.tileWidth(width), depth+1))
		}
		heads, bodies = append(heads, head), append(bodies, body)
	}
	return heads, bodies
}

// bodyHeight is the natural height of what lies below the legend.
func (s *scene) bodyHeight(width vg.Length, depth int) vg.Length {
	if s.parts != nil {
		heads, bodies := s.rowHeights(width, depth)
		return total(heads) + total(bodies) + gutter*vg.Length(len(heads)-1)/2
	}
	_, rows := s.tiling()
	panel := min(0.72*s.tileWidth(width)+30, 260)
	if rows > 1 || depth > 0 {
		panel = min(panel, 180)
	}
	if n := len(s.y.categories); n > 0 {
		panel = 13*vg.Length(max(n, 5)) + 35
	}
	return vg.Length(rows)*panel + 16
}

func total(lengths []vg.Length) (sum vg.Length) {
	for _, l := range lengths {
		sum += l
	}
	return sum
}

// draw fills c, keeping head at its top for the title and legend.
func (s *scene) draw(c draw.Canvas, head vg.Length, depth int) {
	width := c.Size().X
	title := s.heading(width, depth)
	title.draw(c, vg.Point{X: c.Min.X, Y: c.Max.Y})
	s.legend.draw(draw.Crop(c, 0, 0, 0, -title.height()-1))
	c.Max.Y -= head
	if s.parts == nil {
		s.drawPanels(c)
		return
	}
	columns, _ := s.tiling()
	heads, bodies := s.rowHeights(width, depth)
	stretch := 1 + (c.Size().Y-s.bodyHeight(width, depth))/total(bodies)
	for i, part := range s.parts {
		row, tile := i/columns, c
		tile.Min.X += vg.Length(i%columns) * (s.tileWidth(width) + gutter)
		tile.Max.X, tile.Min.Y = tile.Min.X+s.tileWidth(width), tile.Max.Y-heads[row]-stretch*bodies[row]
		part.draw(tile, heads[row], depth+1)
		if i%columns == columns-1 {
			c.Max.Y = tile.Min.Y - gutter/2
		}
	}
}

func (s *scene) drawPanels(c draw.Canvas) {
	style := lettering(9.5, ink)
	style.XAlign = text.XCenter
	xLabel := newParagraph(style, s.x.title(), c.Size().X-50)
	style.Rotation = math.Pi / 2
	yLabel := newParagraph(style, s.y.title(), c.Size().Y-20)
	area := draw.Crop(c, yLabel.height()+3, -2, xLabel.height()+3, 0)

	columns, rows := s.tiling()
	tiles := draw.Tiles{Cols: columns, Rows: rows, PadX: 5, PadY: 4}
	if s.facets != [2]string{} {
		tiles.PadTop, tiles.PadY = stripHeight, stripHeight+4
	}
	x, y := s.extents(s.shapes)
	s.x.years, s.y.years = s.x.years || likeYears(x.low, x.high), s.y.years || likeYears(y.low, y.high)
	plots := make([][]*plot.Plot, rows)
	for i := range rows * columns {
		var p *plot.Plot
		if i < len(s.panels) {
			p = s.plot(s.panels[i], x, y, i%columns == 0, (area.Size().X-30)/vg.Length(columns), area.Size().Y/vg.Length(rows)-25)
		}
		plots[i/columns] = append(plots[i/columns], p)
	}
	canvases := plot.Align(plots, tiles, area)
	for i, panel := range s.panels {
		name := panel.String()
		p, tile := plots[i/columns][i%columns], canvases[i/columns][i%columns]
		p.Draw(tile)
		data, strip := p.DataCanvas(tile), lettering(9, ink)
		strip.Font.Size *= max(min(1, data.Size().X/max(strip.Width(name), 1)), 0.6)
		c.FillText(strip, vg.Point{X: data.Min.X, Y: data.Max.Y + stripHeight - 2}, name)
		if i == 0 {
			area.Min.X = data.Min.X
		}
	}
	xLabel.draw(c, vg.Point{X: area.Center().X, Y: c.Min.Y + xLabel.height()})
	yLabel.draw(c, vg.Point{X: c.Min.X, Y: area.Center().Y + 6})
}

// title is the axis's label. Categories name themselves.
func (s scale) title() string {
	if s.categories != nil && !s.labelled {
		return ""
	}
	return s.label
}

// plot is the gonum plot of a panel, which is about width by height. All panels together span x and y.
func (s *scene) plot(panel panel, x, y extent, leftmost bool, width, height vg.Length) *plot.Plot {
	var own []shape
	for _, sh := range s.shapes {
		if panel.holds(sh) {
			own = append(own, sh)
		}
	}
	if s.x.free {
		x, _ = s.extents(own)
	}
	if s.y.free {
		_, y = s.extents(own)
	}
	p := plot.New()
	p.BackgroundColor = nil
	p.Add(painter{own, s.dpi})
	s.x.dress(&p.X, x, width)
	s.y.dress(&p.Y, y, height)
	if !leftmost && (!s.y.free || s.y.categories != nil) {
		hideLabels(&p.Y)
	}
	for _, change := range s.customise {
		change(p)
	}
	return p
}
