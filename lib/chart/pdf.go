package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

func (c *Chart) pdf() ([]byte, error) {
	p, err := c.page()
	if err != nil {
		return nil, err
	}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.width.Points(), Ht: p.height.Points()}})
	doc.SetTitle(printable(c.String()), true)
	doc.SetCatalogSort(true) // with fixed dates, the same chart gives the same file
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	p.draw(&pdfCanvas{doc: doc, height: p.height, fonts: map[string]bool{}}, cmp.Or(c.paper.dpi, printDPI))
	var out bytes.Buffer
	if err := doc.Output(&out); err != nil {
		return nil, fmt.Errorf("chart: cannot write a PDF: %w", err)
	}
	return out.Bytes(), nil
}

// A pdfCanvas draws on one page. Gonum's own knows only Windows-1252, which lacks even the minus sign,
// and darkens translucent colours.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height vg.Length // fpdf measures text and images down from the top
	fonts  map[string]bool
	images int
}

// do writes one of PDF's operators after its operands.
func (c *pdfCanvas) do(operator string, operands ...vg.Length) {
	var line []byte
	for _, v := range operands {
		line = append(strconv.AppendFloat(line, math.Round(float64(v)*1e4)/1e4, 'f', -1, 64), ' ')
	}
	c.doc.RawWriteStr(string(line) + operator)
}

func (c *pdfCanvas) Push()                        { c.do("q") }
func (c *pdfCanvas) Pop()                         { c.do("Q") }
func (c *pdfCanvas) Translate(by vg.Point)        { c.do("cm", 1, 0, 0, 1, by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)           { c.do("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }
func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.do("w", width) }
func (c *pdfCanvas) Stroke(path vg.Path)          { c.paint(path, "S") }
func (c *pdfCanvas) Fill(path vg.Path)            { c.paint(path, "f") }

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := vg.Length(math.Sin(angle)), vg.Length(math.Cos(angle))
	c.do("cm", cos, sin, -sin, cos, 0, 0)
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.do("[")
	c.do("]", pattern...)
	c.do("d", offset)
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	v := color.NRGBAModel.Convert(colour).(color.NRGBA)
	for _, operator := range []string{"rg", "RG"} {
		c.do(operator, vg.Length(v.R)/255, vg.Length(v.G)/255, vg.Length(v.B)/255)
	}
	c.doc.SetAlpha(float64(v.A)/255, "Normal")
}

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	var last vg.Point
	for i, step := range path {
		to := step.Pos
		switch step.Type {
		case vg.MoveComp:
			c.do("m", to.X, to.Y)
		case vg.LineComp:
			c.do("l", to.X, to.Y)
		case vg.ArcComp:
			to = c.arc(step, i == 0)
		case vg.CurveComp:
			a, b := step.Control[0], step.Control[len(step.Control)-1]
			if len(step.Control) == 1 { // a quadratic curve, as a cubic one
				a, b = last.Add(a.Sub(last).Scale(2.0/3)), to.Add(a.Sub(to).Scale(2.0/3))
			}
			c.do("c", a.X, a.Y, b.X, b.Y, to.X, to.Y)
		case vg.CloseComp:
			c.do("h")
		}
		last = to
	}
	if len(path) > 0 {
		c.do(operator)
	}
}

// arc draws an arc as four cubic curves, and returns its end.
func (c *pdfCanvas) arc(arc vg.PathComp, first bool) (end vg.Point) {
	quarter := arc.Angle / 4
	at := func(i int) (point, handle vg.Point) {
		sin, cos := math.Sincos(arc.Start + float64(i)*quarter)
		spoke := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(arc.Radius)
		return arc.Pos.Add(spoke), vg.Point{X: -spoke.Y, Y: spoke.X}.Scale(vg.Length(4 * math.Tan(quarter/4) / 3))
	}
	if end, _ = at(0); first {
		c.do("m", end.X, end.Y)
	}
	c.do("l", end.X, end.Y)
	for i := range 4 {
		from, out := at(i)
		to, in := at(i + 1)
		c.do("c", from.X+out.X, from.Y+out.Y, to.X-in.X, to.Y-in.Y, to.X, to.Y)
		end = to
	}
	return end
}

// FillString embeds the characters that it uses. Text that needs another font becomes outlines.
func (c *pdfCanvas) FillString(face font.Face, at vg.Point, words string) {
	if !hasAll(face.Face, words) {
		c.Fill(outline(face, at, words))
		return
	}
	name := face.Name()
	if !c.fonts[name] {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.doc.SetError(err)
		c.doc.AddUTF8FontFromBytes(name, "", file.Bytes())
		c.fonts[name] = true
	}
	c.doc.SetFont(name, "", face.Font.Size.Points())
	c.doc.Text(at.X.Points(), (c.height - at.Y).Points(), words)
}

func (c *pdfCanvas) DrawImage(area vg.Rectangle, picture image.Image) {
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	var file bytes.Buffer
	c.doc.SetError(png.Encode(&file, picture))
	c.doc.RegisterImageOptionsReader(name, options, &file)
	c.doc.SetAlpha(1, "Normal")
	c.doc.ImageOptions(name, area.Min.X.Points(), (c.height - area.Max.Y).Points(),
		area.Size().X.Points(), area.Size().Y.Points(), false, options, 0, "")
}
