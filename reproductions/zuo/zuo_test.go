package zuo

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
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
		"mean speed":         {frame.Mean(fs.each(wholeSpeed)), 0.1231, 0.0005},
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
