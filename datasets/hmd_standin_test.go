package datasets_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

type hmdSet struct {
	counts *surface.Surface
	people *surface.Population
	tables lifetable.Series
}

func loadEveryHMDSet() []hmdSet {
	var sets []hmdSet
	for _, country := range datasets.HMDCountries() {
		for _, sex := range surface.Sexes() {
			sets = append(sets, hmdSet{
				verify.Must(datasets.HMD(country, sex)), verify.Must(datasets.HMDPopulation(country, sex)), verify.Must(datasets.HMDLifeTables(country, sex)),
			})
		}
	}
	return sets
}

// errorRange collects the absolute errors of one quantity.
type errorRange struct {
	all   []float64
	worst float64
	where string
}

func (r *errorRange) add(s *surface.Surface, err float64) {
	if r.all = append(r.all, math.Abs(err)); !(math.Abs(err) <= r.worst) {
		r.worst, r.where = math.Abs(err), s.Identity.String()
	}
}

func (r *errorRange) check(t *testing.T, what string, limit float64) {
	t.Helper()
	slices.Sort(r.all)
	t.Logf("%s: median error %.3f, worst %.3f (%s)", what, r.all[len(r.all)/2], r.worst, r.where)
	if !(r.worst <= limit) {
		t.Errorf("%s is off by more than %v", what, limit)
	}
}

func TestHMDStandInsResembleTheRealData(t *testing.T) {
	testenv.RealData(t)
	observed := loadEveryHMDSet()
	testenv.StandIns(t)
	var e65, e65Published, e0, aged50, centenarians errorRange
	for i, fake := range loadEveryHMDSet() {
		s, people := observed[i].counts, observed[i].people
		if fake.counts.FirstYear() != s.FirstYear() || fake.counts.LastYear() != s.LastYear() {
			t.Errorf("%v stands in for %v", fake.counts, s)
		}
		for _, table := range verify.Must(lifetable.Period(s, nil)).Years(1960, 2010) {
			twin := verify.Must(fake.tables.Year(table.Year))
			e65.add(s, twin.Ex[65]-table.Ex[65])
			e65Published.add(s, twin.Ex[65]-verify.Must(observed[i].tables.Year(table.Year)).Ex[65])
			e0.add(s, twin.Ex[0]-table.Ex[0])
			aged50.add(s, math.Log(fake.counts.Exposure(50, table.Year)/s.Exposure(50, table.Year)))
		}
		centenarians.add(s, math.Log(fake.people.AtLeast(100, 2013)/people.AtLeast(100, 2013)))
	}
	e65.check(t, "e65 against the counts", 0.3)
	e65Published.check(t, "e65 against the published tables", 0.3)
	e0.check(t, "e0", 2) // yearly swings in infant mortality are not modelled
	aged50.check(t, "log exposure at 50", 0.5)
	centenarians.check(t, "log centenarians in 2013", 0.5)
}

func TestHMDStandInsAreLabelledAndConsistent(t *testing.T) {
	testenv.StandIns(t)
	sets := loadEveryHMDSet()
	if len(sets) != 44 || len(simulated.Loaded()) == 0 {
		t.Fatalf("%d stand-ins, recorded as %v", len(sets), simulated.Loaded())
	}
	for _, set := range sets {
		s, p := set.counts, set.people
		if !s.Notes.Simulated() || !p.Notes.Simulated() || !set.tables.Notes().Simulated() {
			t.Errorf("%v is not labelled", s)
		}
		gap := 0
		if s.Country == "BEL" {
			gap = 5
		}
		if want := s.LastYear() - s.FirstYear() + 1 - gap; len(set.tables) != want {
			t.Errorf("%v has %d life tables, not %d: %v", s, len(set.tables), want, set.tables.Notes().Warnings)
		}
		for year := max(s.FirstYear(), 1920); year <= s.LastYear(); year++ {
			// Nobody migrates at these ages, so the people lost lie between two sums of deaths.
			lost := p.AtLeast(85, year) - p.AtLeast(86, year+1)
			older := 0.0
			for age := 86; age <= 110; age++ {
				older += s.Deaths(age, year)
			}
			if !(older <= lost && lost <= older+s.Deaths(85, year)) {
				t.Fatalf("%v in %d: %v people are lost, but %v die at 86+", s, year, lost, older)
			}
			if ratio := 2 * s.Exposure(70, year) / (p.Count(70, year) + p.Count(70, year+1)); !(math.Abs(ratio-1) < 0.01) {
				t.Fatalf("%v in %d: exposure is %v times the mean population", s, year, ratio)
			}
		}
	}
}

func TestHMDStandInKeepsBelgiumsGap(t *testing.T) {
	testenv.StandIns(t)
	s := verify.Must(datasets.HMD("BEL", surface.Total))
	for year := 1913; year <= 1919; year++ {
		if missing := math.IsNaN(s.Rate(50, year)); missing != (year >= 1914 && year <= 1918) {
			t.Errorf("%d is missing: %v", year, missing)
		}
	}
}

func TestHMDCohortsHaveStandInsOnlyWhereTheyHaveDownloads(t *testing.T) {
	testenv.StandIns(t)
	if s := verify.Must(datasets.HMDCohorts("AUS", surface.Male)); !s.Notes.Simulated() || s.Grid().Axis != surface.Cohort {
		t.Errorf("got %v", s)
	}
	if _, err := datasets.HMDCohorts("JPN", surface.Male); err == nil || !strings.Contains(err.Error(), "ByCohort") {
		t.Errorf("got %v", err)
	}
}

func TestRequireRealForbidsHMDStandIns(t *testing.T) {
	testenv.StandIns(t)
	verify.Must(datasets.HMD("JPN", surface.Female))
	t.Setenv(settings.RequireRealVar, "1")
	_, counts := datasets.HMD("JPN", surface.Female)
	_, people := datasets.HMDPopulation("JPN", surface.Female)
	_, tables := datasets.HMDLifeTables("JPN", surface.Female)
	_, cohorts := datasets.HMDCohorts("AUS", surface.Female)
	for _, err := range []error{counts, people, tables, cohorts} {
		if err == nil || !strings.Contains(err.Error(), "--require-real") || !strings.Contains(err.Error(), "data fetch") {
			t.Errorf("got %v", err)
		}
	}
}
