package read

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
)

// A unit is what a header or title says of the size of numbers. Zero means that it does not say.
type unit struct {
	per     float64 // for a rate "per 1,000"
	times   float64 // for a count "in thousands"
	percent bool
}

var (
	perPhrase   = regexp.MustCompile(`(?i)(?:\bper|_per|\bpour|\bje|/)[ _]?(1(?:[ ,.']?0)+|thousand|mille)\b` + whom + `|‰|%`)
	timesPhrase = regexp.MustCompile(`(?i)(?:\bin |\(|_|^)(thousands|millions|1?,?'?000s?)(?:\)|$)|\bin (thousands|millions)`)
)

const whom = `(?: (?:population|people|persons|inhabitants|person.years))?`

func unitIn(text string) unit {
	text = table.Fold(text)
	if m := perPhrase.FindStringSubmatch(text); m != nil {
		if n, err := strconv.ParseFloat(table.Key(m[1]), 64); err == nil {
			return unit{per: n}
		} else if m[0] == "%" {
			return unit{per: 100, percent: true}
		}
		return unit{per: 1e3}
	}
	switch m := strings.ToLower(timesPhrase.FindString(text)); {
	case strings.Contains(m, "millions"):
		return unit{times: 1e6}
	case m != "" && m != "000":
		return unit{times: 1e3}
	}
	return unit{}
}

func withoutUnit(header string) string {
	if unitIn(header) == (unit{}) {
		return header
	}
	return timesPhrase.ReplaceAllString(perPhrase.ReplaceAllString(table.Fold(header), ""), "")
}

// in gives a heading a unit, unless it has one. Deaths per 1,000 are a rate, and a count in per
// cent is a share, which is nothing that we know.
func (h heading) in(u unit) heading {
	if h.unit != (unit{}) || !h.measured() {
		return h
	}
	switch h.unit = u; {
	case u.per == 0, h.name == "mx", h.name == "qx", h.name == unnamed:
	case h.name == "deaths" && !u.percent:
		h.meaning = meaning{"mx", len(countWords)}
	case h.name == "deaths", h.name == "exposure", h.name == "population":
		return heading{}
	}
	return h
}
