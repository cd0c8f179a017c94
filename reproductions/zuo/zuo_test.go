package zuo

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/front"
	"github.com/lexis/lexis/lib/infer"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
	"github.com/lexis/lexis/reproductions/paper"
)

// The reference values are from an independent implementation, which used an ordinary cubic spline.
func TestReferenceValues(t *testing.T) {
	testenv.RealData(t)
	fs, err := Published(BaseAge, FirstYear, LastYear, Countries()...)
	if err != nil {
		t.Fatal(err)
	}
	usa, japan := fs.In("USA"), fs.In("JPN")[0]
	women, _ := fs.Of(surface.Female).withExpectancy(steps[0])
	men, _ := fs.Of(surface.Male).withExpectancy(steps[1])
	us2000, _ := usa[1].Tables.Year(2000)
	for name, c := range map[string][3]float64{
		"US men's A25":       {usa[1].Age(25).At(2000), 74.652, 0.003},
		"US men's A90":       {usa[1].Age(90).At(2000), 91.860, 0.003},
		"US women's A25":     {usa[0].Age(25).At(2000), 77.791, 0.003},
		"US women's A90":     {usa[0].Age(90).At(2000), 94.996, 0.003},
		"shifted A25":        {shiftedPercentile(us2000, 65, 25), 74.146, 0.001},
		"Japan's A50 speed":  {japan.Age(50).Speed().Value, 0.2174, 0.0002},
		"Japan's e65 speed":  {japan.Expectancy().Speed().Value, 0.1938, 0.0002},
		"mean speed":         {frame.Mean(measure(fs, wholeSpeed)), 0.1231, 0.0005},
		"women's e65, A25":   {women, 0.987, 0.001},
		"men's e65, A50−A25": {men, 0.76, 0.005},
	} {
		if !(math.Abs(c[0]-c[1]) <= c[2]) {
			t.Errorf("%s is %.4f, want %v", name, c[0], c[1])
		}
	}
	negative, _ := SlopeCounts(fs).Ints("negative")
	significant, _ := SlopeCounts(fs).Summarise("significant", frame.Sum, "line").Ints("significant")
	if !slices.Equal(negative, []int{16, 6, 4, 2, 8, 2, 0, 0}) || !slices.Equal(significant, []int{62, 68}) {
		t.Errorf("negative slopes are %v and significant ones %v", negative, significant)
	}
	// The reference has neither a correction for the degrees of freedom nor Student's t.
	serial := 0
	for _, width := range widths {
		serial += count(fs, func(f *front.Front) bool {
			trend := width.of(f).NeweyWestTrend(10)
			return math.Abs(trend.Value) > 1.96*trend.SE*math.Sqrt(49.0/51)
		})
	}
	if serial != 39 {
		t.Errorf("%d slopes are significant by Newey and West's errors, want 39", serial)
	}
}

// invented has a front for each of the paper's populations, from Gompertz rates that fall by the given
// logarithm each year, with noise from a shock common to the year and one for each age.
// Its source is not marked as simulated, since claims on such data get no verdict.
func invented(t *testing.T, fall func(country int, age float64) float64, noise func(common, own float64) float64) Fronts {
	t.Helper()
	var fs Fronts
	ages := surface.Span(BaseAge, 110)
	for i := range 2 * len(Countries()) {
		id, rng := surface.Identity{Country: Countries()[i/2], Sex: surface.Sexes()[i%2]}, infer.Rand(1, i)
		var tables lifetable.Series
		for year := FirstYear; year <= LastYear; year++ {
			var rates []float64
			common := rng.NormFloat64()
			for _, age := range ages {
				shock := noise(common, rng.NormFloat64())
				rates = append(rates, 0.02*math.Exp(0.1*float64(age-BaseAge)-fall(i/2, float64(age))*float64(year-FirstYear)+shock))
			}
			table := verify.Must(lifetable.FromRates(id.Sex, ages, rates, nil))
			table.Identity, table.Year, table.Notes = id, year, meta.From(meta.Source{Name: "invented for a test"})
			tables = append(tables, table)
		}
		fs = append(fs, verify.Must(front.New(tables, BaseAge, nil)))
	}
	return fs
}

func TestMainClaimsCanFail(t *testing.T) {
	differing := func(fs Fronts) (ids []string) {
		for _, c := range mainClaims(fs).Only(paper.Differs, paper.NotChecked) {
			ids = append(ids, c.ID)
		}
		return ids
	}
	yearly := func(common, _ float64) float64 { return 0.02 * common }
	rough := func(_, own float64) float64 { return 0.3 * own }
	advancing := differing(invented(t, func(k int, age float64) float64 { return (0.01 + 0.0005*float64(k)) * (115 - age) / 50 }, yearly))
	for _, id := range []string{"only-a25-rises", "equal-speeds", "together", "e65-a25-female", "e65-a25-male", "spread-rises", "moving-spread"} {
		if slices.Contains(advancing, id) {
			t.Errorf("%s differs for an advancing front", id)
		}
	}
	failed := slices.Concat(
		differing(invented(t, func(k int, age float64) float64 { return 0.00005 * float64(20+k) * (82 - age) }, yearly)),  // compression
		differing(invented(t, func(k int, age float64) float64 { return 0.00005 * float64(k) * max(0, age-76) }, yearly)), // the oldest alone gain
		differing(invented(t, func(int, float64) float64 { return 0.01 }, rough)),
	)
	for _, c := range mainClaims(invented(t, func(int, float64) float64 { return 0.01 }, yearly)) {
		if !slices.Contains(failed, c.ID) {
			t.Errorf("%s differs in none of the distorted worlds", c.ID)
		}
	}
}

// Data that have a wall at 105 must exclude the lower walls, and leave the higher ones open.
func TestWallStudyFindsAKnownWall(t *testing.T) {
	fs := invented(t, func(k int, age float64) float64 { return (0.012 + 0.0004*float64(k)) * max(0, 105-age) / 40 },
		func(common, own float64) float64 { return 0.002 * (common + own) })
	study := verify.Must(newWallStudy(fs, fs))
	if said := study.String(); !strings.Contains(said, "fast enough to rule out such a wall at 95") || !strings.HasSuffix(said, "110 or 120.") {
		t.Errorf("the study says %q", said)
	}
	verdicts := study.verdicts
	if excluded := verify.Must(verdicts.Complete("excluded_by").Where("wall", 95, 100, 110, 120).Ints("wall")); !slices.Equal(excluded, []int{95, 100}) {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

// On files of one release, our tables are the HMD's own to the two decimals that it prints.
func TestOurTablesAreTheHMDs(t *testing.T) {
	data := testenv.RealData(t)
	for country, folder := range map[string]string{"DEUTNP": "hmd", "AUS": "formats/hmd/AUS"} {
		t.Setenv(settings.DataVar, filepath.Join(data, folder))
		for _, sex := range surface.Sexes() {
			counts, err := datasets.HMD(country, sex)
			if err != nil {
				t.Fatal(err)
			}
			ours, err := lifetable.Period(counts, nil)
			if err != nil {
				t.Fatal(err)
			}
			theirs, err := datasets.HMDLifeTables(country, sex)
			if err != nil || len(theirs) != len(ours) || len(theirs.Notes().Sources) != 1 {
				t.Fatalf("%s %s: %d published tables from %v (%v)", country, sex, len(theirs), theirs.Notes().Data(), err)
			}
			for i, table := range theirs {
				for _, age := range []int{0, 65} {
					if got, want := ours[i].Expectancy(age), table.Expectancy(age); !(math.Abs(got-want) < 0.0055) {
						t.Errorf("%s %s %d: e%d is %.4f, published %.2f", country, sex, table.Year, age, got, want)
					}
				}
			}
		}
	}
}
