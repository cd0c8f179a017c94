package chart

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A typesetter is gonum's plain text handler, with installed fonts for the characters that Liberation
// Sans lacks, such as Japanese, and without control characters.
type typesetter struct{ text.Plain }

func (t typesetter) Box(words string, f font.Font) (width, height, depth vg.Length) {
	face := t.Fonts.Lookup(f, f.Size)
	for _, r := range printable(words) {
		width += glyphOf(face.Face, r).advance * f.Size
	}
	extents := face.Extents()
	return width, extents.Ascent, extents.Descent
}

func (t typesetter) Draw(c vg.Canvas, words string, style text.Style, at vg.Point) {
	lines := t.Lines(words)
	for i := range lines {
		lines[i] = printable(lines[i])
	}
	words = strings.Join(lines, "\n")
	if strings.TrimSpace(words) == "" {
		return
	}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	face := t.Fonts.Lookup(style.Font, style.Font.Size)
	at.Y += style.Height(words)*vg.Length(style.YAlign) - face.Extents().Ascent
	for i, line := range lines {
		c.FillString(face, at.Add(vg.Point{X: vg.Length(style.XAlign) * style.Width(line), Y: vg.Length(len(lines)-i) * style.Font.Size}), line)
	}
}

// printable makes tabs spaces, and drops what has no shape and XML forbids.
func printable(words string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
			return -1
		}
		return r
	}, words)
}

// A glyph is the shape of a character at a size of one point.
type glyph struct {
	path    vg.Path
	advance vg.Length
	from    *sfnt.Font // nil if no font has the character, and the path is an empty box
}

var glyphCache = struct {
	sync.Mutex
	known map[glyphKey]glyph
}{known: map[glyphKey]glyph{}}

type glyphKey struct {
	font *sfnt.Font
	r    rune
}

// glyphOf takes a character from f, or else from the first installed font that has it.
func glyphOf(f *sfnt.Font, r rune) glyph {
	glyphCache.Lock()
	defer glyphCache.Unlock()
	g, ok := glyphCache.known[glyphKey{f, r}]
	if ok {
		return g
	}
	if g = readGlyph(f, r); g.from == nil {
		g.advance = max(g.advance, 1) // the room that a viewer's own font will need in an SVG
		for _, open := range installedFonts() {
			if other := open(); other != nil {
				if found := readGlyph(other, r); found.from != nil {
					g = found
					break
				}
			}
		}
	}
	glyphCache.known[glyphKey{f, r}] = g
	return g
}

func readGlyph(f *sfnt.Font, r rune) (g glyph) {
	const em = fixed.Int26_6(2048)
	index, _ := f.GlyphIndex(nil, r) // 0, the box, if the font cannot be read
	advance, _ := f.GlyphAdvance(nil, index, em, xfont.HintingNone)
	segments, err := f.LoadGlyph(nil, index, em, nil)
	if g.advance = vg.Length(advance) / vg.Length(em); index != 0 && err == nil {
		g.from = f
	}
	for _, s := range segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(1 / vg.Length(em))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			g.path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			g.path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			g.path.CubeTo(p[0], p[1], p[2])
		}
	}
	return g
}

// installedFonts opens each of the computer's fonts when first asked, sans-serif ones first.
// One that cannot be read is nil.
var installedFonts = sync.OnceValue(func() (fonts []func() *sfnt.Font) {
	home, _ := os.UserHomeDir() // without one, its folders are not found
	var plain, others []string
	for _, dir := range []string{home + "/.local/share/fonts", home + "/.fonts", home + "/Library/Fonts", "/usr/share/fonts",
		"/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts", `C:\Windows\Fonts`, "/mnt/c/Windows/Fonts"} {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { // most of the folders do not exist
			name := strings.ToLower(filepath.Base(path))
			has := func(words ...string) bool {
				return slices.ContainsFunc(words, func(w string) bool { return strings.Contains(name, w) })
			}
			switch {
			case !slices.Contains([]string{".ttf", ".otf", ".ttc"}, filepath.Ext(name)) || has("lastresort"):
			case has("sans", "goth", "arial") && !has("bold", "italic", "oblique", "light", "thin", "black", "mono"):
				plain = append(plain, path)
			default:
				others = append(others, path)
			}
			return nil
		})
	}
	for _, path := range append(plain, others...) {
		fonts = append(fonts, sync.OnceValue(func() *sfnt.Font {
			collection, err := sfnt.ParseCollectionReaderAt(fontFile(path))
			if err != nil {
				return nil
			}
			f, _ := collection.Font(0) // nil on error
			return f
		}))
	}
	return fonts
})

// A fontFile is opened for each read, since a computer may have more fonts than a process may hold open.
type fontFile string

func (path fontFile) ReadAt(p []byte, offset int64) (int, error) {
	file, err := os.Open(string(path))
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(p, offset)
}

func hasAll(f *sfnt.Font, words string) bool {
	return !strings.ContainsFunc(words, func(r rune) bool { return glyphOf(f, r).from != f })
}

// outline is the shape of a line of text that starts at a point.
func outline(face font.Face, at vg.Point, words string) (path vg.Path) {
	size := face.Font.Size
	for _, r := range words {
		g := glyphOf(face.Face, r)
		for _, step := range g.path {
			step.Pos, step.Control = at.Add(step.Pos.Scale(size)), slices.Clone(step.Control)
			for i, control := range step.Control {
				step.Control[i] = at.Add(control.Scale(size))
			}
			path = append(path, step)
		}
		at.X += g.advance * size
	}
	return path
}

// fontWarning names the characters of the texts that no font has, if there are any.
func fontWarning(texts []string) string {
	sans := font.DefaultCache.Lookup(lettering(1, ink).Font, 1).Face
	var missing []rune
	for _, words := range texts {
		for _, r := range printable(words) {
			if r > unicode.MaxASCII && len(missing) < 8 && glyphOf(sans, r).from == nil {
				enter(&missing, r)
			}
		}
	}
	if missing == nil {
		return ""
	}
	return fmt.Sprintf("no installed font has characters such as %q, so they are drawn as boxes; install one, such as Noto Sans CJK, or save an SVG", string(missing))
}
