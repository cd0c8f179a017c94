package lifetable_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func TestATableOfSeveralYearsSaysWhereItStands(t *testing.T) {
	rates := gompertzSurface(2019, 2019).Frame().Tag("year_width", 3)
	for _, c := range []struct {
		tables lifetable.Series
		year   int
		note   string
	}{
		{verify.Must(lifetable.FromFrame(rates, nil)), 2019, "under the first"},
		{verify.Must(lifetable.Period(verify.Must(surface.FromGroupedYears(rates)), nil)), 2020, "at its middle year"},
	} {
		table := c.tables[0]
		said := slices.ContainsFunc(table.Notes.Conventions, func(note string) bool { return strings.Contains(note, c.note) })
		if table.Year != c.year || !said {
			t.Errorf("the table is at %d with the notes %q; want %d and %q", table.Year, table.Notes.Conventions, c.year, c.note)
		}
	}
}
