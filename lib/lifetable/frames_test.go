package lifetable_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func TestATableOfSeveralYearsSaysWhereItStands(t *testing.T) {
	ages := make([]int, 111)
	for age := range ages {
		ages[age] = age
	}
	rates := frame.New(frame.Column("age", ages)).Tag("year", 2019).Tag("year_width", 3).
		Derive("mx", func(r frame.Row) float64 { return 2e-5 * math.Exp(0.1*r.Float("age")) })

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
