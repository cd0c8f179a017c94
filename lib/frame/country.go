package frame

import (
	"slices"

	"github.com/lexis/lexis/internal/country"
	"github.com/lexis/lexis/lib/meta"
)

// namesForCodes warns of countries asked for by name, as charts show them, that f has only by code.
func (f Frame) namesForCodes(wanted []string) meta.Notes {
	var notes meta.Notes
	for _, name := range wanted {
		if code := country.Code(name); code != "" && !slices.Contains(wanted, code) {
			if have := texts(f.Col("country")); slices.Contains(have, code) && !slices.Contains(have, name) {
				notes = notes.Warn("no country is %q; write its code, %q", name, code)
			}
		}
	}
	return notes
}
