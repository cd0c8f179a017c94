package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/simulated"
)

const screenDPI, printDPI = 144, 300

// PNG draws the chart for a screen, at 144 pixels to the inch. [Chart.Save] writes any resolution.
func (c *Chart) PNG() ([]byte, error) {
	picture, err := c.raster(screenDPI)
	if err != nil {
		return nil, err
	}
	return encodePNG(paletted(picture), screenDPI)
}

// SVG draws the chart as vectors.
func (c *Chart) SVG() ([]byte, error) {
	p, err := c.page()
	if err != nil {
		return nil, err
	}
	target := vgsvg.New(p.width, p.height)
	p.draw(target, cmp.Or(c.paper.dpi, screenDPI))
	var out bytes.Buffer
	_, err = target.WriteTo(&out)
	// Arial and Helvetica have Liberation Sans's metrics, and one of the three is nearly everywhere.
	return bytes.ReplaceAll(out.Bytes(), []byte("Liberation Sans;"), []byte("Liberation Sans,Arial,Helvetica,sans-serif;")), err
}

// Save writes the chart to a .pdf, .svg, .png or .tif file, or its numbers to a .csv file. A PDF
// holds its fonts, and a PNG or TIFF records its [Chart.DPI]. If some character is in no installed
// font, Save says so on standard error.
func (c *Chart) Save(path string) error {
	if err := c.check(); err != nil {
		return err
	}
	var render func() ([]byte, error)
	extension := strings.ToLower(filepath.Ext(path))
	switch extension {
	case ".pdf":
		render = c.pdf
	case ".svg":
		render = c.SVG
	case ".png":
		render = c.printPNG
	case ".tif", ".tiff":
		render = c.tiff
	case ".csv":
		return c.Frame().SaveCSV(path)
	default:
		return fmt.Errorf("chart: cannot save %s; end the name with .pdf, .svg, .png, .tif or .csv", path)
	}
	content, err := render()
	if err != nil {
		return err
	}
	if warning := fontWarning(c.words()); warning != "" && extension != ".svg" {
		fmt.Fprintf(os.Stderr, "Warning: %s: %s\n", path, warning)
	}
	return atomicfile.Write(path, content)
}

// String describes the chart in a line, as alternative text.
func (c *Chart) String() string {
	if err := c.check(); err != nil {
		return err.Error()
	}
	var words []string
	if c.dataNotes().Simulated() {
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
