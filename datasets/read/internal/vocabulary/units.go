package vocabulary

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A Unit is what a header or title says of the size of numbers. Zero means that it does not say.
type Unit struct {
	Per     float64 // for a rate "per 1,000"
	Times   float64 // for a count "in thousands"
	Percent bool
}

// base is what a rate may be given per: 100 000, 100 thousand, 100k, 10^5 or a million.
const base = `10{0,2} ?(?:{size}|k)|10\^\d|1(?:[ ,.']?0)+|{size}`

var (
	roundNumber = pattern(`(?:^|[^\d.,\pL_-])10{0,2}[ ,.']?000(?:$|[^\d])`)
	perPhrase   = pattern(`(?i)(?:(?:^|[^\pL\d]){per}\.?|/)[ _]?(` + base + `)(?:\b|$|[.)])(?:[ _]{whom}\b)?` +
		`|(?:^|[^\pL\d])(` + base + `) ?(?:\pL+ ){0,4}{after}` +
		`|(?:人口)?({size})対|^(1,?000) ?[*x×]? ?(?P<symbol>[qm] ?\(?x)|‰|\b{mille}\b|%|^\(?(?:in |en )?(?:per ?cent|percentage|prozent)\)?$`)
	timesPhrase = pattern(`(?i)(?:\b(?:in|en|em|i|v|w) |[(\[_:,] ?|^|単位)({size}|1?[,. ]?'?000s?)\.?(?: (?:of |de )?{whom}\.?)?(?:[)\]]|$)|\b(?:in|en) (thousands|millions|milliers|miles)` +
		`|(?:\bin |\b[x×] ?|× ?)(1[ ,.]?000(?:[ ,.]?000)?)(?:\)|$)| '000\)?$`)
)

// UnitIn finds the unit that text mentions.
func UnitIn(text string) Unit {
	text = table.Fold(text)
	if m := perPhrase().FindStringSubmatch(text); m != nil {
		if n := size(m[1] + m[2] + m[3] + m[4]); n != 0 {
			return Unit{Per: n, Percent: n == 100 && !strings.Contains(m[0], "1")}
		}
		if _, mille := Lookup("mille", m[0]); mille || m[0] == "‰" {
			return Unit{Per: 1e3}
		}
		return Unit{Per: 100, Percent: true}
	}
	m := timesPhrase().FindStringSubmatch(text)
	if m == nil || m[0] == "000" || m[0][0] == ',' && strings.HasPrefix(m[0], ",000") { // the end of a number
		return Unit{}
	}
	if n := size(m[1] + m[2] + m[3]); n == 100 {
		return Unit{Per: 100, Percent: true}
	} else if n > 0 {
		return Unit{Times: n}
	}
	return Unit{Times: 1e3}
}

// MentionsSize reports whether text has a number such as 1,000, or a word for one, as an unknown unit would.
func MentionsSize(text string) bool {
	found, _ := scan("size", split(text))
	return slices.ContainsFunc(found, func(t Term) bool { return t.Name != "100" }) || roundNumber().MatchString(table.Fold(text))
}

func size(text string) float64 {
	if strings.EqualFold(text, "k") { // too short to be among the words
		return 1e3
	} else if term, ok := Lookup("size", text); ok {
		text = term.Name
	} else if power, ok := strings.CutPrefix(text, "10^"); ok {
		return math.Pow10(int(number(power)))
	} else if word := strings.TrimLeft(text, "10 "); word != text && strings.ContainsFunc(word, unicode.IsLetter) {
		return size(strings.TrimSuffix(text, word)) * size(word)
	}
	n, _ := strconv.ParseFloat(table.Key(text), 64) // 0 if it is none
	return n
}

func withoutUnit(text string) string {
	if UnitIn(text) == (Unit{}) {
		return text
	}
	return timesPhrase().ReplaceAllString(perPhrase().ReplaceAllString(table.Fold(text), " ${symbol}"), " ")
}
