package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/lexis/lexis/lib/meta"
)

var byteOrderMarks = []struct {
	mark, name string
	encoding   encoding.Encoding
}{
	{"\xef\xbb\xbf", "UTF-8", nil},
	{"\xff\xfe\x00\x00", "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

const encodingOption = "--encoding (Options.Encoding)"

// Decode turns a file's bytes into UTF-8 with "\n" for line ends. A byte-order mark decides the
// encoding, and failing that given, which may be nil. To spare a copy of a large file, the text may share
// data's memory, so data must not change afterwards.
func Decode(data []byte, name string, given encoding.Encoding) (string, meta.Notes, error) {
	var notes meta.Notes
	for _, m := range byteOrderMarks {
		if rest, ok := bytes.CutPrefix(data, []byte(m.mark)); ok {
			data, given, notes = rest, m.encoding, notes.State("the text is %s with a byte-order mark", m.name)
			break
		}
	}
	if order, ok := unmarkedUTF16(data); ok && given == nil {
		given, notes = unicode.UTF16(order, unicode.IgnoreBOM), notes.State("the text is UTF-16")
	}
	if given != nil {
		var err error
		if data, err = given.NewDecoder().Bytes(data); err != nil {
			return "", notes, fmt.Errorf("%s: %w; correct %s", name, err, encodingOption)
		}
		if at := bytes.IndexRune(data, utf8.RuneError); at >= 0 {
			return "", notes, fmt.Errorf("%s, line %d: some bytes mean nothing in this encoding; correct %s, "+
				"or save the file again as UTF-8", name, 1+bytes.Count(data[:at], []byte("\n")), encodingOption)
		}
	}
	if binary(data) {
		return "", notes, fmt.Errorf("%s: this is not text; save the table as CSV", name)
	}
	text := strings.TrimSuffix(unsafe.String(unsafe.SliceData(data), len(data)), "\x1a") // the end-of-file mark of DOS
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if utf8.ValidString(text) {
		return text, notes, nil
	}
	text, warning, err := decodeWestern(text, name)
	return text, notes.Warn("%s", warning), err
}

// unmarkedUTF16 knows UTF-16 by the zero in every other byte of its digits and separators.
func unmarkedUTF16(data []byte) (unicode.Endianness, bool) {
	head := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most, least := max(zeros[0], zeros[1]), min(zeros[0], zeros[1])
	return unicode.Endianness(zeros[1] > zeros[0]), most > len(head)/3 && least <= most/20
}

func binary(data []byte) bool {
	head, controls := data[:min(len(data), 4096)], 0
	for _, b := range head {
		if b > 0 && b < '\t' {
			controls++
		}
	}
	return controls > len(head)/100 || bytes.HasPrefix(head, []byte("%PDF"))
}

// decodeWestern reads the bytes that are not UTF-8 as Windows-1252, if they look like accents in
// Latin words: alone, or in pairs beside a plain letter. Other scripts make longer runs, and their
// code page cannot be told from the bytes.
func decodeWestern(text, name string) (decoded, warning string, err error) {
	var out strings.Builder
	out.Grow(len(text) + len(text)/16)
	letter := func(i int) bool { return i >= 0 && i < len(text) && 'a' <= text[i]|0x20 && text[i]|0x20 <= 'z' }
	line := func(i int) int { return 1 + strings.Count(text[:i], "\n") }
	for i, end := 0, 0; i < len(text); i = end {
		for end = i + 1; end < len(text) && text[end] >= utf8.RuneSelf == (text[i] >= utf8.RuneSelf); {
			end++
		}
		run := text[i:end]
		if utf8.ValidString(run) {
			out.WriteString(run)
			continue
		}
		if len(run) > 3 || len(run) > 1 && !letter(i-1) && !letter(end) {
			return "", "", fmt.Errorf("%s, line %d: the text is in a code page that the file does not name; give it with %s, "+
				"such as windows-1251, gbk, shift_jis or euc-kr, or save the file as UTF-8", name, line(i), encodingOption)
		}
		start := out.Len()
		for _, b := range []byte(run) {
			out.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
		if warning == "" {
			warning = fmt.Sprintf("the text is not UTF-8 and is read as Windows-1252, which puts %q on line %d; "+
				"if that is wrong, give %s", out.String()[start:], line(i), encodingOption)
		}
	}
	return out.String(), warning, nil
}
