package datasets_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

func TestEveryRealPopulationLoads(t *testing.T) {
	testenv.RealData(t)
	for _, country := range datasets.HMDCountries() {
		for _, sex := range surface.Sexes() {
			s := verify.Must(datasets.HMD(country, sex))
			p := verify.Must(datasets.HMDPopulation(country, sex))
			tables := verify.Must(datasets.HMDLifeTables(country, sex))
			if g := s.Grid(); len(g.Ages) != 111 || !g.Open() || s.Notes.Simulated() || len(s.Notes.Warnings) > 0 {
				t.Errorf("%v: %+v", s, s.Notes)
			}
			if ratio := s.Exposure(50, 2000) / (p.Count(50, 2000) + p.Count(50, 2001)) * 2; !(math.Abs(ratio-1) < 0.03) {
				t.Errorf("%v: exposure is %v times the mean population", s, ratio)
			}
			if ratio := verify.Must(tables.Year(2000)).Mx[70] / s.Rate(70, 2000); !(math.Abs(ratio-1) < 0.03) {
				t.Errorf("%v: the table's rate is %v times deaths over exposure", s, ratio)
			}
		}
	}
}

// The German files are of one release, so the published tables follow from the counts.
func TestPublishedTablesAgreeWithCounts(t *testing.T) {
	testenv.RealData(t)
	built := verify.Must(lifetable.Period(verify.Must(datasets.HMD("DEUTNP", surface.Male)), nil))
	for _, published := range verify.Must(datasets.HMDLifeTables("DEUTNP", surface.Male)) {
		if gap := verify.Must(built.Year(published.Year)).Ex[65] - published.Ex[65]; !(math.Abs(gap) < 0.006) {
			t.Errorf("%d: e65 differs by %v", published.Year, gap)
		}
	}
}

func TestBelgiumHasNoTablesInTheFirstWorldWar(t *testing.T) {
	testenv.RealData(t)
	var years []int
	for _, table := range verify.Must(datasets.HMDLifeTables("BEL", surface.Male)).Years(1913, 1919) {
		years = append(years, table.Year)
	}
	if !slices.Equal(years, []int{1913, 1919}) {
		t.Errorf("tables for %v", years)
	}
}

func TestRealCohortsAreNearTheDiagonals(t *testing.T) {
	testenv.RealData(t)
	cohorts := verify.Must(datasets.HMDCohorts("FRATNP", surface.Female))
	periods := verify.Must(datasets.HMD("FRATNP", surface.Female))
	if ratio := cohorts.Deaths(80, 1905) / periods.Deaths(80, 1985); !(math.Abs(ratio-1) < 0.05) || cohorts.Grid().Axis != surface.Cohort {
		t.Errorf("%v has %v times the deaths of the diagonal", cohorts, ratio)
	}
}
