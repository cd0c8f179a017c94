package chart_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/xml"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/meta"
)

func saved(t *testing.T, c *chart.Chart, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := c.Save(path); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// texts are the words in a figure, in the order of drawing.
func texts(t *testing.T, c *chart.Chart) (words []string) {
	t.Helper()
	svg := saved(t, c, "figure.svg")
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`>([^<]*)</text>`).FindAllSubmatch(svg, -1) {
		words = append(words, string(match[1]))
	}
	return words
}

func TestPDFHoldsItsFonts(t *testing.T) {
	pdf := saved(t, gallery().Size(8.5, 7), "figure.pdf")
	if !bytes.Contains(pdf, []byte("/MediaBox [0 0 612.00 504.00]")) || bytes.Count(pdf, []byte("/FontFile2")) != 2 {
		t.Error("the PDF has the wrong size, or not just the regular and the bold font")
	}
	_, stream, _ := bytes.Cut(pdf, []byte("stream\n"))
	r, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	if page, err := io.ReadAll(r); err != nil || !bytes.Contains(page, []byte("(\x03\xc3\x00\xb2\x00 \x22\x64")) {
		t.Errorf("σ² ≤ is not text in the PDF (%v)", err)
	}
}

func TestPicturesRecordTheirResolution(t *testing.T) {
	c := chart.Lines(rates(), "age", "mx").By("year").Size(3.5, 2).DPI(254)
	file := saved(t, c, "figure.png")
	fromPNG, err := png.Decode(bytes.NewReader(file))
	if err != nil || fromPNG.Bounds().Dx() != 889 || fromPNG.Bounds().Dy() != 508 {
		t.Fatalf("the PNG is not 889 by 508 pixels (%v)", err)
	}
	if _, chunk, _ := bytes.Cut(file, []byte("pHYs")); binary.BigEndian.Uint32(chunk) != 10_000 {
		t.Error("the PNG does not record 10,000 pixels to the metre")
	}
	file = saved(t, c, "figure.tif")
	fromTIFF, err := tiff.Decode(bytes.NewReader(file))
	if err != nil || fromTIFF.Bounds() != fromPNG.Bounds() {
		t.Fatalf("the TIFF has another size (%v)", err)
	}
	for x := range 889 {
		if fromTIFF.At(x, 400) != fromPNG.At(x, 400) {
			t.Fatalf("the TIFF differs from the PNG at x = %d", x)
		}
	}
	field := file[bytes.LastIndex(file, []byte("\x1a\x01\x05\x00\x01\x00\x00\x00"))+8:] // XResolution, one rational
	if dpi := binary.LittleEndian.Uint32(file[binary.LittleEndian.Uint32(field):]); dpi != 254 {
		t.Errorf("the TIFF records %d dpi", dpi)
	}
}

func TestFontSizeScalesTheDrawing(t *testing.T) {
	if svg := saved(t, chart.Lines(rates(), "age", "mx").FontSize(13.5), "figure.svg"); !bytes.Contains(svg, []byte("scale(1.5,1.5)")) {
		t.Error("text of 13.5 points is not 1.5 times the usual")
	}
}

func TestFooter(t *testing.T) {
	c := chart.Lines(rates(), "age", "mx").Noted(meta.From(
		meta.Source{Provider: "HMD", Name: "JPN.Deaths_1x1", Release: "2024-12-09"},
		meta.Source{Provider: "HMD", Name: "SWE.Deaths_1x1", Release: "2022-05-27"},
		meta.Source{Provider: "IDL", Name: "idl_complete"}, meta.Source{Name: "mine.csv"}).Warn("few deaths"))
	words := texts(t, c)
	if !slices.Contains(words, "Data: HMD (releases 2022-05-27 to 2024-12-09); IDL; mine.csv.") ||
		strings.Contains(strings.Join(words, " "), "few deaths") || !slices.Contains(c.Notes().Warnings, "few deaths") {
		t.Errorf("the figure says %q, and warns of %q", words, c.Notes().Warnings)
	}
	bare := strings.Join(texts(t, c.Noted(meta.From(meta.Source{Name: "toy", Simulated: true})).NoFooter().Size(3.5, 0)), " ")
	if strings.Contains(bare, "Data:") || !strings.Contains(bare, "SIMULATED DATA") {
		t.Errorf("without its footer the figure says %q", bare)
	}
}

func TestOddCharacters(t *testing.T) {
	c := chart.Lines(rates(), "age", "mx")
	if words := texts(t, c.Title("a\x01b\uffff 日本")); !slices.Contains(words, "ab 日本") {
		t.Errorf("the SVG says %q", words)
	}
	if warnings := c.Title("\U0010fffd\U000e0fff").Notes().Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "no installed font") {
		t.Errorf("characters that no font has give the warnings %q", warnings)
	}
	japan, other := c.Title("日本"), c.Title("中国")
	if alike := bytes.Equal(saved(t, japan, "a.png"), saved(t, other, "b.png")); alike != (len(japan.Notes().Warnings) > 0) {
		t.Errorf("Japanese must be either drawn or warned of; it is drawn as boxes: %v", alike)
	}
}
