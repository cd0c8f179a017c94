package surface_test

import (
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/surface"
)

func TestViews(t *testing.T) {
	s, err := surface.FromFrame(invented())
	if err != nil {
		t.Fatal(err)
	}
	again, err := surface.FromFrame(s.ByCohort().Frame())
	if err != nil {
		t.Fatal(err)
	}
	doubled := s.WithDeaths(func(age, year int) float64 { return 2 * s.Deaths(age, year) })
	for name, c := range map[string][2]float64{
		"rate":           {s.Rate(98, 2002), 82.0 / 200},
		"pooled ages":    {s.OpenAt(98).Rate(98, 2000), (80.0 + 90) / 400},
		"pooled years":   {s.Pooled().Mx[0], (70.0 + 71 + 72) / 600},
		"cohort":         {again.Deaths(98, 1904), 82},
		"other deaths":   {doubled.Rate(97, 2000), 140.0 / 200},
		"closed by Ages": {s.Ages(97, 98).Grid().LastWidth, 1},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
	if !again.Grid().Open() || !math.IsNaN(s.Until(2001).Deaths(97, 2002)) {
		t.Error("the open group was lost, or a year that was cut is still there")
	}
	if len(s.Years(1990, 2001).Notes.Warnings) != 1 || len(s.Notes.Warnings) != 0 {
		t.Error("asking for missing years must warn on the selection alone")
	}
}

func TestBadTables(t *testing.T) {
	f := invented()
	negative := f.Derive("deaths", func(r frame.Row) float64 { return 80.5 - r.Float("deaths") })
	for want, table := range map[string]frame.Frame{
		"rows 1 and 10":            frame.Bind(f, f.Head(1)),
		"mixes sex":                frame.Bind(f, f.Tag("sex", "male")),
		"at age 99, year 2000":     negative,
		"needs the columns deaths": f.Drop("exposure"),
		"no rows":                  f.Where("year", 1900),
	} {
		if _, err := surface.FromFrame(table); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestGroupedAgesAreNotSingle(t *testing.T) {
	s, err := surface.FromRates(surface.Identity{}, surface.Grid{FirstYear: 2000, LastYear: 2000, Ages: []int{0, 1, 5}}, []float64{1, 1, 1})
	if err != nil || s.Check(surface.SingleAges) == nil || s.Check(surface.Counts) == nil {
		t.Errorf("grouped rates passed for single ages or counts (%v)", err)
	}
}

func TestPopulationAtLeast(t *testing.T) {
	p, err := surface.PopulationFromFrame(invented().Rename("population", "deaths"))
	if err != nil || p.AtLeast(98, 2001) != 81+91 {
		t.Errorf("got %v, %v", p, err)
	}
}

func TestGroupedYearsAreRefusedWithTheWayOut(t *testing.T) {
	_, err := surface.FromFrame(invented().Tag("year_width", 5))
	if err == nil || !strings.Contains(err.Error(), "surface.FromGroupedYears") {
		t.Errorf("got %v", err)
	}
}
