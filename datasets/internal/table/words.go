package table

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lexis/lexis/internal/spelt"
)

// Words splits text into its runs of letters and digits, in lower case and without accents.
func Words(text string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
	return strings.FieldsFunc(plain, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Key is what the spellings of a name share: "Date of Birth" and "date_of_birth" give "dateofbirth".
func Key(text string) string { return Unstroked(strings.Join(Words(text), "")) }

// Unstroked levels the small letters that capitals or ASCII do not tell apart, and that have no accent to take off.
func Unstroked(word string) string {
	if printableASCII(word) {
		return word
	}
	return strokes.Replace(word)
}

var strokes = strings.NewReplacer("ς", "σ", "ı", "i", "ł", "l", "đ", "d", "ø", "o", "ß", "ss")

// Missing reports whether a cell stands for no value.
func Missing(cell string) bool { return spelt.Missing(cell) }

// Quote makes a file's text short and safe enough to print in a message.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

// Fold spells full-width digits, thin spaces, dashes and the like in ASCII.
func Fold(text string) string {
	if printableASCII(text) {
		return text
	}
	return dashes.Replace(norm.NFKC.String(text))
}

var dashes = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "’", "'")

func printableASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// clean trims a cell, composes its accents and removes what cannot be seen.
func clean(cell string) string {
	if !printableASCII(cell) {
		cell = norm.NFC.String(strings.Map(func(r rune) rune {
			switch {
			case r == '\n' || r == '\t':
			case unicode.IsControl(r) || r == '\u200b' || r == '\ufeff':
				return -1
			case unicode.IsSpace(r):
				return ' '
			}
			return r
		}, cell))
	}
	return strings.TrimSpace(cell)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
