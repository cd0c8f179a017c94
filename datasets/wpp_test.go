package datasets_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// checkWPP holds the three tables of every HMD country to each other: the rates must give the
// projected life expectancy to within some years, and the population must be whole.
func checkWPP(t *testing.T, simulated bool, years float64) {
	t.Helper()
	for country := range wpp.Codes() {
		rates, err1 := datasets.WPPRates(country, surface.Male)
		people, err2 := datasets.WPPPopulation(country)
		bounds, err3 := datasets.WPPBounds(country)
		if err1 != nil || err2 != nil || err3 != nil {
			t.Fatal(country, err1, err2, err3)
		}
		if rates.Country != country || rates.Notes.Simulated() != simulated || people.Notes.Simulated() != simulated ||
			bounds.Notes.Simulated() != simulated {
			t.Errorf("%s is labelled %s, from %s", country, rates.Country, rates.Notes.Data())
		}
		table, err := lifetable.New(rates.Period(2054), &lifetable.Options{Closing: lifetable.Observed})
		if err != nil {
			t.Fatal(err)
		}
		if want, _ := bounds.Where("sex", "male").Where("year", 2050).Value("median"); !(math.Abs(table.Ex[0]-want) < years) {
			t.Errorf("%s: the rates give e0 = %v, and the median is %v", country, table.Ex[0], want)
		}
		counts, _ := people.Where("year", 2020).Floats("population")
		if total := frame.Sum(counts); people.Nrow() != 2*31*21 || !(total > 2e5 && total < 4e8) {
			t.Errorf("%s has %d rows, and %v people in 2020", country, people.Nrow(), total)
		}
	}
}

func TestWPPStandIn(t *testing.T) {
	testenv.StandIns(t)
	checkWPP(t, true, 0.6)
	e0, err := datasets.WPPExpectancy()
	if err != nil || !e0.Notes.Simulated() || e0.Nrow() != (41+60)*2*14 {
		t.Errorf("life expectancy has %d rows, from %s (%v)", e0.Nrow(), e0.Notes.Data(), err)
	}
	for _, country := range datasets.HMDCountries() {
		rates, err := datasets.WPPRates(country, surface.Female)
		if part := country == "DEUTW" || country == "GBRTENW"; err != nil || (len(rates.Notes.Warnings) == 1) != part {
			t.Errorf("%s: %v, %v", country, rates, err)
		}
	}
	if _, err := datasets.WPPBounds("Brazil"); err == nil || !strings.Contains(err.Error(), "data fetch wpp") {
		t.Errorf("Brazil: %v", err)
	}
	if _, err := datasets.WPPRates("JPN", surface.Total); err == nil {
		t.Error("there are rates for both sexes together")
	}
	t.Setenv(settings.RequireRealVar, "1")
	if _, err := datasets.WPPPopulation("JPN"); err == nil {
		t.Error("the stand-in was used though real data are required")
	}
}

func TestWPPOfAnotherRevisionIsAnError(t *testing.T) {
	testenv.StandIns(t)
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "e0M.txt"), []byte("country_code\tname\t1950-1955\n1\tErewhon\t50\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv(settings.DataVar, folder)
	if _, err := datasets.WPPExpectancy(); err == nil || !strings.Contains(err.Error(), "e0M.txt") {
		t.Errorf("got %v", err)
	}
}

func TestWPPRealData(t *testing.T) {
	testenv.RealData(t)
	checkWPP(t, false, 0.15)
	for _, name := range []string{"Brazil", "76"} {
		if rates, err := datasets.WPPRates(name, surface.Female); err != nil || rates.Country != "Brazil" {
			t.Errorf("%s: %v, %v", name, rates, err)
		}
	}
	e0, err := datasets.WPPExpectancy()
	if err != nil {
		t.Fatal(err)
	}
	latest := e0.Where("sex", "female").Where("year", 2015)
	if all, used := latest.Nrow(), latest.Where("hiv_epidemic", "no").Nrow(); all != 201 || used != 180 {
		t.Errorf("there are %d countries, %d without an epidemic", all, used)
	}
	if years, _ := e0.Where("country", "SWE").Ints("year"); slices.Min(years) != 1750 {
		t.Errorf("Sweden starts in %d", slices.Min(years))
	}
}
