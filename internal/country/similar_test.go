package country

import (
	"strings"
	"testing"
)

func TestSimilar(t *testing.T) {
	for text, want := range map[string]string{
		"FRA": "FRATNP", "UK": "GBR_NP", "U.S.": "USA", "DEU": "DEUTNP", "England": "GBRCENW GBRTENW", "Swedn": "SWE", "Atlantis": "", "": "",
	} {
		if got := strings.Join(Similar(text), " "); got != want {
			t.Errorf("Similar(%q) = %q, want %q", text, got, want)
		}
	}
	for code := range otherNames {
		if Name(code) == "" {
			t.Errorf("%s is no population", code)
		}
	}
}
