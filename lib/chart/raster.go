package chart

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const mostPixels = 200e6

func (c *Chart) raster(dpi int) (*image.RGBA, error) {
	p, err := c.page()
	if err != nil {
		return nil, err
	}
	w, h := p.width.Dots(float64(dpi)), p.height.Dots(float64(dpi))
	if w*h > mostPixels {
		return nil, fmt.Errorf("chart: the picture would have %.0f by %.0f pixels; lower DPI or Size, or save a PDF", w, h)
	}
	picture := image.NewRGBA(image.Rect(0, 0, int(w+0.5), int(h+0.5)))
	pen := gg.NewContextForRGBA(picture) // left to itself, vgimg would make two pictures
	pen.SetLineCapButt()
	pen.InvertY()
	p.draw(rasterCanvas{vgimg.NewWith(vgimg.UseImageWithContext(picture, pen), vgimg.UseDPI(dpi)), p.zoom}, dpi)
	return picture, nil
}

// A rasterCanvas mends gonum's, whose lines do not follow its scale and whose text is slow and has one font.
type rasterCanvas struct {
	*vgimg.Canvas
	zoom vg.Length
}

func (c rasterCanvas) SetLineWidth(width vg.Length) { c.Canvas.SetLineWidth(c.zoom * width) }

func (c rasterCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	pattern = slices.Clone(pattern)
	for i := range pattern {
		pattern[i] *= c.zoom
	}
	c.Canvas.SetLineDash(pattern, c.zoom*offset)
}

func (c rasterCanvas) FillString(face font.Face, at vg.Point, words string) {
	c.Fill(outline(face, at, words))
}

// printPNG keeps every colour if a resolution was asked for.
func (c *Chart) printPNG() ([]byte, error) {
	if c.paper.dpi == 0 {
		return c.PNG()
	}
	picture, err := c.raster(c.paper.dpi)
	if err != nil {
		return nil, err
	}
	return encodePNG(picture, c.paper.dpi)
}

// encodePNG records the resolution in a pHYs chunk, which counts pixels to the metre.
func encodePNG(picture image.Image, dpi int) ([]byte, error) {
	var out bytes.Buffer
	if err := png.Encode(&out, picture); err != nil {
		return nil, err
	}
	order, perMetre := binary.BigEndian, uint32(math.Round(float64(dpi)/0.0254))
	chunk := append(order.AppendUint32(order.AppendUint32([]byte("\x00\x00\x00\x09pHYs"), perMetre), perMetre), 1)
	const afterHeader = 33
	return slices.Insert(out.Bytes(), afterHeader, order.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))...), nil
}

// tiff writes 8-bit RGB in one deflated strip. The encoder in x/image would add an alpha channel,
// which journals refuse, and always records 72 dpi.
func (c *Chart) tiff() ([]byte, error) {
	dpi := cmp.Or(c.paper.dpi, printDPI)
	picture, err := c.raster(dpi)
	if err != nil {
		return nil, err
	}
	var strip bytes.Buffer
	deflate, row := zlib.NewWriter(&strip), make([]byte, 3*picture.Rect.Dx())
	for pixels := range slices.Chunk(picture.Pix, picture.Stride) {
		for i := range picture.Rect.Dx() {
			copy(row[3*i:], pixels[4*i:4*i+3])
		}
		if _, err := deflate.Write(row); err != nil {
			return nil, err
		}
	}
	if err := deflate.Close(); err != nil {
		return nil, err
	}

	// The header is followed by the bits of each sample, the resolution, the strip and the directory.
	const short, long, rational, bitsAt, resolutionAt, stripAt = 3, 4, 5, 8, 16, 24
	order, width, height, size := binary.LittleEndian, uint32(picture.Rect.Dx()), uint32(picture.Rect.Dy()), uint32(strip.Len())
	out := append(order.AppendUint32([]byte("II*\x00"), stripAt+size+size%2), 8, 0, 8, 0, 8, 0, 0, 0)
	out = slices.Concat(order.AppendUint32(order.AppendUint32(out, uint32(dpi)), 1), strip.Bytes(), make([]byte, size%2))
	fields := []struct {
		tag, kind    uint16
		count, value uint32
	}{
		{256, long, 1, width}, {257, long, 1, height}, {258, short, 3, bitsAt},
		{259, short, 1, 8}, {262, short, 1, 2}, // deflated RGB
		{273, long, 1, stripAt}, {277, short, 1, 3}, {278, long, 1, height}, {279, long, 1, size},
		{282, rational, 1, resolutionAt}, {283, rational, 1, resolutionAt}, {296, short, 1, 2}, // to the inch
	}
	out, err = binary.Append(order.AppendUint16(out, uint16(len(fields))), order, fields)
	return order.AppendUint32(out, 0), err
}
