package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/lib/meta"
)

// paper is what the user has said about the figure as a whole.
type paper struct {
	width, height float64 // inches
	fontSize      float64 // points
	dpi           int
	noFooter      bool
}

// Size sets the whole figure's width and height in inches; 0 leaves one to be chosen.
func (c *Chart) Size(width, height float64) *Chart {
	return c.edit(func(c *Chart) { c.paper.width, c.paper.height = width, height })
}

// FontSize sets the size in points of the legend and the panels' names. All other text, and lines and
// dots, keep in proportion. The default is 9, or 8 in a figure under 5 inches wide.
func (c *Chart) FontSize(points float64) *Chart {
	return c.edit(func(c *Chart) { c.paper.fontSize = points })
}

// DPI sets the pixels to the inch of what [Chart.Save] writes: a PNG, a TIFF, or the heat maps within a
// PDF or SVG. The default is 144 for PNG and SVG, and 300 for TIFF and PDF.
func (c *Chart) DPI(dpi int) *Chart { return c.edit(func(c *Chart) { c.paper.dpi = dpi }) }

// NoFooter leaves out the sources and remarks, for a figure whose caption will give them. The mark of
// simulated data stays.
func (c *Chart) NoFooter() *Chart { return c.edit(func(c *Chart) { c.paper.noFooter = true }) }

const margin vg.Length = 8

const (
	plainSize  = 9 // the font size at which all lengths in this package are true
	mostPanels = 100
)

// A page is a whole figure, measured.
type page struct {
	scene         *scene
	width, height vg.Length // on paper
	zoom          vg.Length // from the lengths that are drawn to those on paper
	banner        paragraph
	footer        []paragraph
}

func (c *Chart) page() (page, error) {
	if err := c.check(); err != nil {
		return page{}, err
	}
	if size := c.paper.fontSize; size != 0 && !(size >= 4 && size <= 48) {
		return page{}, fmt.Errorf("chart: the font size is %v; give 4 to 48 points", size)
	}
	if dpi := c.paper.dpi; dpi != 0 && (dpi < 10 || dpi > 4800) {
		return page{}, fmt.Errorf("chart: the resolution is %d; give 10 to 4800 pixels to the inch", dpi)
	}
	st := newStylist(c)
	s, err := st.stage(c)
	if err != nil {
		return page{}, err
	}
	s.shareLegend()
	width, size := cmp.Or(c.paper.width, 7.5), float64(plainSize)
	if columns, _ := s.tiling(); columns > 1 && c.paper.width == 0 {
		width = 8.5
	} else if width < 5 {
		size = 8
	}
	p := page{scene: s, width: vg.Length(width) * vg.Inch, zoom: vg.Length(cmp.Or(c.paper.fontSize, size) / plainSize)}
	inner := p.width/p.zoom - 2*margin
	s.fitColumns(inner)
	p.annotate(c.dataNotes(), st.remarks, inner)
	head := p.trim() + s.headHeight(inner, 0)
	p.height = cmp.Or(vg.Length(c.paper.height)*vg.Inch, p.zoom*(head+s.bodyHeight(inner, 0)))
	if !(min(p.width, p.height) >= vg.Inch && max(p.width, p.height) <= 60*vg.Inch) {
		return p, fmt.Errorf("chart: the figure would be %.1f by %.1f inches; each side must be from 1 to 60",
			p.width/vg.Inch, p.height/vg.Inch)
	}
	if c.paper.fontSize != 0 && min(inner, p.height/p.zoom-head) < 60 {
		return p, fmt.Errorf("chart: text of %v points leaves no room for the data in %.1f by %.1f inches; lower FontSize or raise Size",
			c.paper.fontSize, p.width/vg.Inch, p.height/vg.Inch)
	}
	return p, nil
}

// annotate writes the banner and the footer. Only warnings about simulated data belong in the picture.
func (p *page) annotate(notes meta.Notes, remarks []string, width vg.Length) {
	if notes.Simulated() {
		p.banner = newParagraph(bold(lettering(10, alertInk)), simulated.Banner, width)
		for _, warning := range notes.Warnings {
			if lower := strings.ToLower(warning); strings.Contains(lower, "simulated data") || strings.Contains(lower, "stand-in") {
				p.footer = append(p.footer, newParagraph(lettering(7, alertInk), "Warning: "+warning, width))
			}
		}
	}
	if len(notes.Sources) > 0 {
		remarks = append(remarks, "Data: "+credit(notes.Sources)+".")
	}
	if !p.scene.paper.noFooter {
		p.footer = append(p.footer, newParagraph(lettering(7, greyInk), strings.Join(remarks, " "), width))
	}
}

// credit names each provider once, with its releases. A source without a provider has only its name.
func credit(sources []meta.Source) string {
	var names []string
	releases := map[string][]string{}
	for _, s := range sources {
		if s.Provider != "" {
			s.Name = ""
		}
		name := meta.Source{Provider: s.Provider, Name: s.Name, Simulated: s.Simulated}.String()
		if enter(&names, name); s.Release != "" && !s.Simulated {
			releases[name] = append(releases[name], s.Release)
		}
	}
	for i, name := range names {
		if dates := releases[name]; dates == nil {
			continue
		} else if first, last := slices.Min(dates), slices.Max(dates); first == last {
			names[i] += " (release " + first + ")"
		} else {
			names[i] += " (releases " + first + " to " + last + ")"
		}
	}
	return strings.Join(names, "; ")
}

func (p page) bannerHeight() vg.Length {
	if p.banner.lines == nil {
		return 0
	}
	return p.banner.height() + 6.5
}

// trim is the height of all but the scene.
func (p page) trim() vg.Length {
	height := 2*margin + 4 + p.bannerHeight()
	for _, lines := range p.footer {
		height += lines.height()
	}
	return height
}

// draw paints the page, with heat maps at the given pixels to the inch.
func (p page) draw(target vg.Canvas, dpi int) {
	target.Scale(float64(p.zoom), float64(p.zoom))
	c := draw.NewCanvas(target, p.width/p.zoom, p.height/p.zoom)
	if _, white := target.(rasterCanvas); !white {
		fill(c, color.White, c.Min, c.Max.X, c.Max.Y)
	}
	if height := p.bannerHeight(); height > 0 {
		fill(c, alertFill, vg.Point{Y: c.Max.Y - height}, c.Max.X, height)
		p.banner.draw(c, vg.Point{X: margin, Y: c.Max.Y - 3})
		c.Max.Y -= height
	}
	c = draw.Crop(c, margin, -margin, margin, -margin)
	for _, lines := range slices.Backward(p.footer) {
		c.Min.Y += lines.height()
		lines.draw(c, c.Min)
	}
	c.Min.Y += 4
	p.scene.each(func(s *scene) { s.dpi = float64(dpi) * float64(p.zoom) })
	p.scene.draw(c, p.scene.headHeight(c.Size().X, 0), 0)
}
