package vocabulary

import (
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A Unit is what a header or title says of the size of numbers. Zero means that it does not say.
type Unit struct {
	Per     float64 // for a rate "per 1,000"
	Times   float64 // for a count "in thousands"
	Percent bool
}

const powerOfTen = `1(?:[ ,.']?0)+`

var (
	perPhrase = pattern(`(?i)(?:(?:^|[^\pL\d]){per}\.?|/)[ _]?(` + powerOfTen + `|{size})\b(?:[ _]{whom}\b)?` +
		`|(?:人口)?({size})対|^(1,?000) ?[*x×]? ?(?P<symbol>[qm] ?\(?x)|‰|\b{mille}\b|%|^\(?(?:in |en )?(?:per ?cent|percentage|prozent)\)?$`)
	timesPhrase = pattern(`(?i)(?:\b(?:in|en|em|i) |[(_:,] ?|^|単位)({size}|1?,?'?000s?)(?:\)|$)|\b(?:in|en) (thousands|millions|milliers|miles)` +
		`|(?:\bin |\b[x×] ?|× ?)(1[ ,.]?000(?:[ ,.]?000)?)(?:\)|$)`)
)

// UnitIn finds the unit that text mentions.
func UnitIn(text string) Unit {
	text = table.Fold(text)
	if m := perPhrase().FindStringSubmatch(text); m != nil {
		if n := size(m[1] + m[2] + m[3]); n != 0 {
			return Unit{Per: n, Percent: n == 100 && !strings.Contains(m[0], "1")}
		}
		if _, mille := Lookup("mille", m[0]); mille || m[0] == "‰" {
			return Unit{Per: 1e3}
		}
		return Unit{Per: 100, Percent: true}
	}
	m := timesPhrase().FindStringSubmatch(text)
	if m == nil || m[0] == "000" || m[0][0] == ',' && strings.Trim(m[0], ",0)") == "" { // the end of a number
		return Unit{}
	}
	if n := size(m[1] + m[2] + m[3]); n == 100 {
		return Unit{Per: 100, Percent: true}
	} else if n > 0 {
		return Unit{Times: n}
	}
	return Unit{Times: 1e3}
}

func size(text string) float64 {
	if term, ok := Lookup("size", text); ok {
		text = term.Name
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
