package meta_test

import (
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/meta"
)

func TestMixedReleasesAreNoticedHoweverTheyMeet(t *testing.T) {
	deaths := meta.Source{Provider: "HMD", Name: "JPN.Deaths_1x1", Release: "2024-12-09"}
	population := meta.Source{Provider: "HMD", Name: "JPN.Population", Release: "2022-01-09"}
	for how, notes := range map[string]meta.Notes{
		"one by one": meta.From(deaths).With(meta.From(population)),
		"together":   meta.From(deaths, population),
	} {
		if len(notes.Warnings) != 1 || !strings.Contains(notes.Warnings[0], "different releases") {
			t.Errorf("%s: the warnings are %q", how, notes.Warnings)
		}
	}
	if population.Name = "SWE.Population"; len(meta.From(deaths, population).Warnings) > 0 {
		t.Error("two countries may be of different releases")
	}
}

func TestAWarningOfTheWholeIsNotRepeatedForItsParts(t *testing.T) {
	whole := meta.Notes{}.Warn("too few deaths")
	part := whole.About(meta.Key{Columns: []string{"country"}, Values: []string{"JPN"}})
	for _, notes := range []meta.Notes{whole.With(part), part.With(whole)} {
		if len(notes.Warnings) != 1 || notes.Warnings[0] != "too few deaths" {
			t.Errorf("the warnings are %q", notes.Warnings)
		}
	}
}
