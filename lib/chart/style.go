package chart

import (
	"image/color"
	"math"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}

// legible darkens a colour that is too pale for text.
func legible(c color.NRGBA) color.NRGBA {
	scale := min(135/(0.3*float64(c.R)+0.59*float64(c.G)+0.11*float64(c.B)), 1)
	return color.NRGBA{uint8(scale * float64(c.R)), uint8(scale * float64(c.G)), uint8(scale * float64(c.B)), c.A}
}

// tint is the opaque colour that c makes on white.
func tint(c color.NRGBA) color.NRGBA {
	mix := func(v uint8) uint8 { return 255 - uint8(int(255-v)*int(c.A)/255) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

var (
	ink       = rgb(0x222222)
	greyInk   = rgb(0x555555)
	gridInk   = fade(rgb(0), 0.087)
	alertInk  = rgb(0x9a4a00)
	alertFill = rgb(0xffe9c2)
	plainInk  = rgb(0x332288)
)

// The colours are from Okabe and Ito's and Paul Tol's colour-blind-safe sets. No set tells 22
// countries apart, so the most often drawn have the most distinct colours.
var (
	fixedColours = map[string]uint32{
		"female": 0xd55e00, "male": 0x0072b2, "total": 0x444444,
		"JPN": 0xcc3311, "USA": 0x332288, "FRATNP": 0x56b4e9, "SWE": 0xe69f00, "DNK": 0xaa4499, "ITA": 0x009e73,
		"GBR_NP": 0x882255, "ESP": 0x999933, "AUS": 0x117733, "NLD": 0xee7733, "CAN": 0xcc6677, "CHE": 0x000000,
		"NOR": 0x4477aa, "FIN": 0x44aa99, "DEUTW": 0x663300, "DEUTNP": 0x997700, "AUT": 0xee99aa, "BEL": 0xddcc77,
		"IRL": 0x88bb44, "NZL_NP": 0x888888, "PRT": 0x225555, "GBRTENW": 0x9988dd,
	}
	palette = []uint32{0x009e73, 0x332288, 0xe69f00, 0xaa4499, 0x56b4e9, 0x882255, 0x999933, 0x000000, 0xcc6677, 0x117733}

	// Stops on matplotlib's viridis and ColorBrewer's red-blue scale.
	sequential = ramp{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}
	diverging  = ramp{0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b}

	dashes = [][]vg.Length{nil, {5, 2.5}, {1.2, 2}, {6, 2, 1.2, 2}, {10, 3}}
	glyphs = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.RingGlyph{}, draw.PyramidGlyph{}, draw.SquareGlyph{}, draw.CrossGlyph{}}
)

// A ramp is a continuous colour scale through evenly spaced stops.
type ramp []uint32

// at is the colour a share of the way along, in 64 steps.
func (r ramp) at(share float64) color.NRGBA {
	if math.IsNaN(share) {
		share = 0.5
	}
	place := math.Round(min(max(share, 0), 1)*64) / 64 * float64(len(r)-1)
	i := min(int(place), len(r)-2)
	a, b, part := rgb(r[i]), rgb(r[i+1]), place-float64(i)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a)*(1-part) + float64(b)*part)) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// A look is how one series is drawn.
type look struct {
	colour  color.NRGBA
	pattern int // the index of its dashes or glyph
	faint   bool
}

func (l look) line(width vg.Length) draw.LineStyle {
	style := draw.LineStyle{Color: l.colour, Width: width, Dashes: dashes[l.pattern%len(dashes)]}
	if l.faint {
		style.Color, style.Width = fade(l.colour, 0.4), width*0.55
	}
	return style
}

func (l look) glyph(radius vg.Length) draw.GlyphStyle {
	style := draw.GlyphStyle{Color: fade(l.colour, 0.9), Radius: radius, Shape: glyphs[l.pattern%len(glyphs)]}
	if l.faint {
		style.Color, style.Radius = fade(l.colour, 0.35), radius*0.75
	}
	return style
}

func (l look) fill(opacity float64) color.NRGBA {
	if l.faint {
		opacity /= 2
	}
	return fade(l.colour, opacity)
}

func lettering(size vg.Length, colour color.Color) text.Style {
	return text.Style{Color: colour, Handler: typesetter{text.Plain{Fonts: font.DefaultCache}}, YAlign: text.YTop,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}}
}

func bold(style text.Style) text.Style {
	style.Font.Weight = xfont.WeightBold
	return style
}

// wrap breaks text into lines no wider than width.
func wrap(style text.Style, words string, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(words) {
		if n := len(lines) - 1; n >= 0 && style.Width(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// A paragraph is wrapped text.
type paragraph struct {
	style text.Style
	lines []string
}

func newParagraph(style text.Style, words string, width vg.Length) paragraph {
	return paragraph{style, wrap(style, words, width)}
}

func (p paragraph) height() vg.Length { return vg.Length(len(p.lines)) * 1.25 * p.style.Font.Size }

// draw writes downwards from a point, or rightwards if the text is turned.
func (p paragraph) draw(c draw.Canvas, at vg.Point) {
	for _, line := range p.lines {
		c.FillText(p.style, at, line)
		if step := 1.25 * p.style.Font.Size; p.style.Rotation == 0 {
			at.Y -= step
		} else {
			at.X += step
		}
	}
}
