package country

import (
	"slices"
	"strings"
)

// otherNames are what people type for a population: its ISO codes, and names in everyday use.
var otherNames = map[string]string{
	"AUS": "au", "AUT": "at", "BEL": "be", "BGR": "bg", "BLR": "by", "CAN": "ca", "CHE": "ch sui", "CHL": "cl", "CZE": "cz",
	"DEUTNP": "de deu ger deutschland", "DNK": "dk den", "ESP": "es", "EST": "ee", "FIN": "fi", "FRATNP": "fr fra",
	"GBRTENW": "ew enw", "GBR_NP": "uk gb gbr britain greatbritain", "GRC": "gr el", "HKG": "hk", "HRV": "hr", "HUN": "hu",
	"IRL": "ie", "ISL": "is", "ISR": "il", "ITA": "it", "JPN": "jp", "KOR": "kr korea", "LTU": "lt", "LUX": "lu", "LVA": "lv",
	"NLD": "nl ned holland thenetherlands", "NOR": "no", "NZL_NP": "nz nzl", "POL": "pl", "PRT": "pt", "RUS": "ru",
	"SVK": "sk", "SVN": "si", "SWE": "se", "TWN": "tw", "UKR": "ua", "USA": "us america unitedstatesofamerica",
}

// Similar lists the HMD codes that text may have been meant for: the one that it is another name of, or failing
// that those whose code or name starts as it does.
func Similar(text string) []string {
	wanted := letters(text)
	var codes []string
	for _, p := range populations {
		if slices.Contains(strings.Fields(otherNames[p[0]]), wanted) {
			return []string{p[0]}
		}
		if len(wanted) >= 3 && slices.ContainsFunc(p, func(name string) bool {
			return strings.HasPrefix(letters(name), wanted[:min(len(wanted), 4)])
		}) {
			codes = append(codes, p[0])
		}
	}
	return codes
}
