package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"image/png"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/simulated"
)

const (
	dpi                    = 144
	margin       vg.Length = 8
	bannerHeight vg.Length = 19
	mostPanels             = 100
	mostWarnings           = 2
)

// A page is a whole figure, measured.
type page struct {
	scene         *scene
	width, height vg.Length
	simulated     bool
	footer        []paragraph
}

func (c *Chart) page() (page, error) {
	if err := c.check(); err != nil {
		return page{}, err
	}
	st := &stylist{patterns: map[string]*[]string{}}
	s, err := st.stage(c)
	if err != nil {
		return page{}, err
	}
	s.shareLegend()
	notes := c.Notes()
	p := page{scene: s, width: vg.Length(cmp.Or(c.width, 7.5)) * vg.Inch, simulated: notes.Simulated()}
	if columns, _ := s.tiling(); columns > 1 && c.width == 0 {
		p.width = 8.5 * vg.Inch
	}
	inner := p.width - 2*margin
	for i, warning := range notes.Warnings[:min(len(notes.Warnings), mostWarnings)] {
		if rest := len(notes.Warnings) - mostWarnings; rest > 0 && i == mostWarnings-1 {
			warning += fmt.Sprintf(" (and %d more warnings)", rest)
		}
		p.footer = append(p.footer, newParagraph(lettering(7, alertInk), "Warning: "+warning, inner))
	}
	if data := notes.Data(); data != "" {
		st.remarks = append(st.remarks, "Data: "+data+".")
	}
	p.footer = append(p.footer, newParagraph(lettering(7, greyInk), strings.Join(st.remarks, " "), inner))
	p.height = cmp.Or(vg.Length(c.height)*vg.Inch, p.trim()+s.headHeight(inner, 0)+s.bodyHeight(inner, 0))
	if !(min(p.width, p.height) >= vg.Inch && max(p.width, p.height) <= 60*vg.Inch) {
		return p, fmt.Errorf("chart: the figure would be %.1f by %.1f inches; each side must be from 1 to 60",
			p.width/vg.Inch, p.height/vg.Inch)
	}
	return p, nil
}

// trim is the height of all but the scene.
func (p page) trim() vg.Length {
	height := 2*margin + 4
	if p.simulated {
		height += bannerHeight
	}
	for _, lines := range p.footer {
		height += lines.height()
	}
	return height
}

func (p page) draw(target vg.CanvasSizer) {
	c := draw.New(target)
	fill(c, color.White, c.Min, p.width, p.height)
	if p.simulated {
		c.Max.Y -= bannerHeight
		fill(c, alertFill, vg.Point{Y: c.Max.Y}, p.width, bannerHeight)
		c.FillText(bold(lettering(10, alertInk)), vg.Point{X: margin, Y: c.Max.Y + bannerHeight - 3}, simulated.Banner)
	}
	c = draw.Crop(c, margin, -margin, margin, -margin)
	for i := range p.footer {
		lines := p.footer[len(p.footer)-1-i]
		c.Min.Y += lines.height()
		lines.draw(c, c.Min)
	}
	c.Min.Y += 4
	p.scene.draw(c, p.scene.headHeight(c.Size().X, 0), 0)
}

// PNG draws the chart at 144 pixels to the inch.
func (c *Chart) PNG() ([]byte, error) {
	p, err := c.page()
	if err != nil {
		return nil, err
	}
	target := vgimg.NewWith(vgimg.UseWH(p.width, p.height), vgimg.UseDPI(dpi))
	p.draw(target)
	var out bytes.Buffer
	err = png.Encode(&out, paletted(target.Image()))
	return out.Bytes(), err
}

// SVG draws the chart as vectors.
func (c *Chart) SVG() ([]byte, error) {
	p, err := c.page()
	if err != nil {
		return nil, err
	}
	target := vgsvg.New(p.width, p.height)
	p.draw(target)
	var out bytes.Buffer
	_, err = target.WriteTo(&out)
	// Arial and Helvetica have Liberation Sans's metrics, and one of the three is nearly everywhere.
	return bytes.ReplaceAll(out.Bytes(), []byte("Liberation Sans;"), []byte("Liberation Sans,Arial,Helvetica,sans-serif;")), err
}

// Save writes the chart to a .png or .svg file, or its numbers to a .csv file.
func (c *Chart) Save(path string) error {
	render := c.PNG
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
	case ".svg":
		render = c.SVG
	case ".csv":
		return c.Frame().SaveCSV(path)
	default:
		return fmt.Errorf("chart: cannot save %s; end the name with .png, .svg or .csv", path)
	}
	content, err := render()
	if err != nil {
		return err
	}
	return atomicfile.Write(path, content)
}

// String describes the chart in a line, as alternative text.
func (c *Chart) String() string {
	if err := c.check(); err != nil {
		return err.Error()
	}
	var words []string
	if c.Notes().Simulated() {
		words = append(words, simulated.Banner)
	}
	return strings.Join(append(words, c.describe()), ". ")
}

func (c *Chart) describe() string {
	if c.title != "" {
		return c.title
	}
	var parts []string
	for _, part := range c.parts {
		parts = append(parts, part.describe())
	}
	if len(c.layers) > 0 {
		l := c.layers[0]
		parts = []string{cmp.Or(c.y.label, l.data.Label(l.y), "A chart") + " by " + cmp.Or(c.x.label, l.data.Label(l.x), "x")}
	}
	return strings.Join(parts, "; ")
}
