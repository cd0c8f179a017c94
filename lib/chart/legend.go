package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend stands above the panels, where it hides nothing.
type legend struct {
	keys  []key
	roles []key // what the parts of fans and trends mean
	bar   *colourBar
}

// A key is one entry: a name and a sample of each mark that bears it.
type key struct {
	name    string
	samples []sample
}

type sample struct {
	mark    mark
	look    look
	opacity float64 // of a band
}

func (l layer) sample(look look) sample {
	if l.mark == ruleMark && l.rule.direction == shaded {
		return sample{bandMark, look, shadeOpacity}
	}
	return sample{l.mark, look, bandShade(l.inner)}
}

// A colourBar maps numbers to a ramp.
type colourBar struct {
	label     string
	low, high float64
	ramp      ramp
	beyond    [2]bool // whether some values lie below low, and above high; the bar then ends in a point
}

func (b *colourBar) at(v float64) color.NRGBA { return b.ramp.at((v - b.low) / (b.high - b.low)) }

// stacked reports whether the bar must go under its label, for want of room beside it.
func (b *colourBar) stacked(width vg.Length) bool {
	return width-lettering(9, ink).Width(b.label) < 110
}

func (g *legend) enter(name string, s sample) {
	if name == "" {
		return
	}
	i := slices.IndexFunc(g.keys, func(k key) bool { return k.name == name })
	if i < 0 {
		i, g.keys = len(g.keys), append(g.keys, key{name: name})
	}
	enter(&g.keys[i].samples, s)
}

// explain enters a part of a fan or trend, in grey if it comes in several colours.
func (g *legend) explain(role string, s sample) {
	if i := slices.IndexFunc(g.roles, func(k key) bool { return k.name == role }); i >= 0 {
		if known := &g.roles[i].samples[0]; known.look != s.look {
			known.look = look{colour: greyInk}
		}
	} else if role != "" {
		g.roles = slices.Insert(g.roles, 0, key{role, []sample{s}}) // the line, drawn last, is read first
	}
}

func (g legend) entries() []key { return slices.Concat(g.keys, g.roles) }

func (g legend) empty() bool { return len(g.entries()) == 0 && g.bar == nil }

// covers reports whether g says all that other does.
func (g legend) covers(other legend) bool {
	for _, k := range other.entries() {
		if !slices.ContainsFunc(g.entries(), func(mine key) bool {
			return mine.name == k.name && mine.samples[0].look == k.samples[0].look
		}) {
			return false
		}
	}
	a, b := g.bar, other.bar
	return b == nil || a != nil && a.label == b.label && a.low == b.low && a.high == b.high
}

const (
	keyHeight   vg.Length = 13
	sampleWidth vg.Length = 18
	barHeight   vg.Length = 22
)

// caption is the key's name, wrapped to fit a legend of some width.
func (k key) caption(width vg.Length) paragraph {
	style := lettering(9, ink)
	style.YAlign = text.YCenter
	return newParagraph(style, k.name, width-sampleWidth-4)
}

// arrange returns where each key starts, from the top left, and the height of the whole.
func (g legend) arrange(width vg.Length) (starts []vg.Point, height vg.Length) {
	var x vg.Length
	for _, k := range g.entries() {
		w := sampleWidth + 4 + lettering(9, ink).Width(k.name)
		if height == 0 || x+w > width {
			x, height = 0, height+keyHeight
		}
		starts, x = append(starts, vg.Point{X: x, Y: keyHeight/2 - height}), x+w+12
		if caption := k.caption(width); len(caption.lines) > 1 {
			height += caption.height() - 1.25*caption.style.Font.Size
		}
	}
	if g.bar != nil {
		if height += barHeight; g.bar.stacked(width) {
			height += keyHeight
		}
	}
	return starts, height
}

// draw puts the legend at the top of c.
func (g legend) draw(c draw.Canvas) {
	style := lettering(9, ink)
	style.YAlign = text.YCenter
	starts, height := g.arrange(c.Size().X)
	for i, k := range g.entries() {
		at := starts[i].Add(vg.Point{X: c.Min.X, Y: c.Max.Y})
		for _, s := range k.samples {
			s.draw(c, at)
		}
		k.caption(c.Size().X).draw(c, at.Add(vg.Point{X: sampleWidth + 4, Y: 1}))
	}
	if g.bar == nil {
		return
	}
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - height + barHeight - 6}
	if g.bar.stacked(c.Size().X) {
		c.FillText(style, at.Add(vg.Point{Y: 1 + keyHeight}), g.bar.label)
		at.X += 8
	} else {
		c.FillText(style, at.Add(vg.Point{Y: 1}), g.bar.label)
		at.X += style.Width(g.bar.label) + 10
	}
	length := max(min(170, c.Max.X-at.X-8), 40)
	const steps = 64
	for i := range steps {
		from := length * vg.Length(i) / steps
		fill(c, g.bar.ramp.at(float64(i)/(steps-1)), at.Add(vg.Point{X: from, Y: -4}), min(length/steps+0.5, length-from), 8)
	}
	for end, base := range []vg.Length{at.X, at.X + length} {
		if tip := base + vg.Length(12*end-6); g.bar.beyond[end] {
			c.FillPolygon(g.bar.ramp.at(float64(end)), []vg.Point{{X: base, Y: at.Y - 4}, {X: tip, Y: at.Y}, {X: base, Y: at.Y + 4}})
		}
	}
	style = lettering(7.5, greyInk)
	style.XAlign = text.XCenter
	for _, tick := range linearTicks(g.bar.low, g.bar.high, float64(length/30), false, likeYears(g.bar.low, g.bar.high)) {
		x := length * vg.Length((tick.Value-g.bar.low)/(g.bar.high-g.bar.low))
		c.FillText(style, at.Add(vg.Point{X: x, Y: -5}), tick.Label)
	}
}

// draw puts the sample to the right of a point.
func (s sample) draw(c draw.Canvas, at vg.Point) {
	switch s.mark {
	case pointMark, rangeMark, labelMark:
		c.DrawGlyph(s.look.glyph(2.6), at.Add(vg.Point{X: sampleWidth / 2}))
	case bandMark:
		fill(c, s.look.fill(s.opacity), at.Add(vg.Point{Y: -4}), sampleWidth, 8)
	case barMark, histogramMark, boxMark:
		fill(c, fade(s.look.colour, 0.65), at.Add(vg.Point{Y: -4}), sampleWidth, 8)
	case ruleMark:
		c.StrokeLine2(s.look.line(0.8), at.X, at.Y, at.X+sampleWidth, at.Y)
	default:
		c.StrokeLine2(s.look.line(1.5), at.X, at.Y, at.X+sampleWidth, at.Y)
	}
}

func fill(c draw.Canvas, colour color.Color, corner vg.Point, width, height vg.Length) {
	c.SetColor(colour)
	c.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Add(corner).Path())
}
