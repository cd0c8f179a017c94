// Package country names the populations of the Human Mortality Database.
package country

import (
	"strings"
	"unicode"
)

// populations lists each HMD code, the population's short name, and other names that titles use.
var populations = [][]string{
	{"AUS", "Australia"}, {"AUT", "Austria"}, {"BEL", "Belgium"}, {"BGR", "Bulgaria"}, {"BLR", "Belarus"},
	{"CAN", "Canada"}, {"CHE", "Switzerland"}, {"CHL", "Chile"}, {"CZE", "Czechia", "Czech Republic"},
	{"DEUTE", "East Germany"}, {"DEUTNP", "Germany", "Germany, Total Population"}, {"DEUTW", "West Germany"},
	{"DNK", "Denmark"}, {"ESP", "Spain"}, {"EST", "Estonia"}, {"FIN", "Finland"},
	{"FRACNP", "France (civilians)", "France, Civilian Population"},
	{"FRATNP", "France", "France, Total Population"},
	{"GBRCENW", "England and Wales (civilians)", "England and Wales, Civilian Population",
		"England and Wales, Civilian National Population"},
	{"GBRTENW", "England and Wales", "England and Wales, Total Population"},
	{"GBR_NIR", "Northern Ireland"}, {"GBR_NP", "United Kingdom"}, {"GBR_SCO", "Scotland"},
	{"GRC", "Greece"}, {"HKG", "Hong Kong"}, {"HRV", "Croatia"}, {"HUN", "Hungary"}, {"IRL", "Ireland"},
	{"ISL", "Iceland"}, {"ISR", "Israel"}, {"ITA", "Italy"}, {"JPN", "Japan"},
	{"KOR", "South Korea", "Republic of Korea"}, {"LTU", "Lithuania"}, {"LUX", "Luxembourg"}, {"LVA", "Latvia"},
	{"NLD", "Netherlands"}, {"NOR", "Norway"}, {"NZL_MA", "New Zealand (Maori)"},
	{"NZL_NM", "New Zealand (non-Maori)"}, {"NZL_NP", "New Zealand"}, {"POL", "Poland"}, {"PRT", "Portugal"},
	{"RUS", "Russia"}, {"SVK", "Slovakia"}, {"SVN", "Slovenia"}, {"SWE", "Sweden"}, {"TWN", "Taiwan"},
	{"UKR", "Ukraine"}, {"USA", "United States", "The United States of America"},
}

// Name is the English name of the population with an HMD code, or "" if there is none.
func Name(code string) string {
	for _, p := range populations {
		if p[0] == code {
			return p[1]
		}
	}
	return ""
}

// Code is the HMD code of a population given by its code or its name, whatever the case and
// punctuation, or "" if there is none.
func Code(text string) string {
	if Name(text) != "" {
		return text
	}
	wanted := letters(text)
	for _, p := range populations {
		for _, name := range p {
			if letters(name) == wanted {
				return p[0]
			}
		}
	}
	return ""
}

func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}
