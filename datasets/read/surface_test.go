package read_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/lib/law"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/surface"
)

func ExampleDeathsAndPopulation() {
	women, err := read.DeathsAndPopulation("../../notebooks/samples/demo_magec.tsv", "../../notebooks/samples/demo_pjan.tsv",
		&read.Options{Sex: surface.Female})
	fmt.Println(women, women.Exposure(60, 2004), err)
	// Output: XX female, years 2004-2023, ages 60-100+ 30150 <nil>
}

func TestWhenThePopulationWasCounted(t *testing.T) {
	deaths := save(t, "age,2000\n80,5\n81,7\n")
	for people, want := range map[string]float64{
		"age,2000,2001\n80,100,120\n81,50,60\n":                                                                              110,
		"Population on 31 December\nage,1999,2000\n80,100,140\n81,50,60\n":                                                   120,
		"age,31.12.1999,31.12.2000\n80,100,160\n81,50,60\n":                                                                  130,
		"age,2000年10月1日現在\n80,105\n81,50\n":                                                                                  105,
		"year,age,population,Migrants up to 31 December (share)\n2000,80,100,1\n2000,81,50,1\n2001,80,130,1\n2001,81,50,1\n": 115,
		"Mid-year population estimates\nage,2000,2001\n80,100,120\n81,50,60\n":                                               100,
	} {
		if s, err := read.DeathsAndPopulation(deaths, save(t, people), nil); err != nil || s.Exposure(80, 2000) != want || s.Deaths(81, 2000) != 7 {
			t.Errorf("%q: got %v, %v; want an exposure of %v", people, s, err, want)
		}
	}
	if _, err := read.DeathsAndPopulation("testdata/eurostat-sdmx.csv", deaths, &read.Options{Sex: surface.Male}); err == nil ||
		!strings.Contains(err.Error(), "deaths first") {
		t.Errorf("files in the wrong order: got %v", err)
	}
}

func TestOpenGroupsThatDifferByYearArePooled(t *testing.T) {
	deaths := save(t, "age,1999,2000,2001\nY84,:,5,6\nY85,:,:,7\nY_OPEN,:,20,14\n")
	people := save(t, "age,2000,2001,2002\nY84,50,50,50\nY85,40,40,40\nY_OPEN,60,80,100\n")
	s, err := read.DeathsAndPopulation(deaths, people, nil)
	if err != nil || s.Deaths(85, 2000) != 20 || s.Deaths(85, 2001) != 21 || s.Exposure(85, 2001) != 130 || s.Grid().FirstYear != 2000 {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestTrianglesAreSummed(t *testing.T) {
	s, err := read.Surface("testdata/ktdb.txt", nil)
	if err != nil {
		t.Fatal(err)
	}
	// The HMD's formula, from the populations on 1 January: 22,266 at the start, and 22,666 − 942 at the end.
	if want := (22266+22666-942)/2.0 + (942-943)/6.0; s.Deaths(80, 2019) != 1885 || math.Abs(s.Exposure(80, 2019)-want) > 1e-9 {
		t.Errorf("got %v deaths in %v person-years, want 1885 in %v", s.Deaths(80, 2019), s.Exposure(80, 2019), want)
	}
}

func TestAgesReachedBecomeCompletedAges(t *testing.T) {
	hazard := func(from float64) float64 { return 1e-4 * (math.Exp(0.1*(from+1)) - math.Exp(0.1*from)) } // Gompertz's, over a year
	file := "year,age reached,qx\n"
	for age := 80.0; age < 84; age++ {
		file += fmt.Sprintf("2000,%v,%v\n", age, -math.Expm1(-hazard(age-0.5)))
	}
	s, err := read.Surface(save(t, file), nil)
	if err != nil || math.Abs(s.Rate(81, 2000)-hazard(81)) > 1e-12 || len(s.Notes.Warnings) > 0 {
		t.Errorf("got %v, %v; want %v at 81", s.Frame(), err, hazard(81))
	}
}

func TestLateEntry(t *testing.T) {
	people, err := read.People("testdata/people-entry-age.csv", nil)
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := read.Frame("testdata/people-entry-age.csv", nil)
	direct, _ := lifetimes.FromFrame(plain)
	for _, records := range []lifetimes.Records{people, direct} {
		fit, err := lifetimes.Fit(records, law.ExponentialFamily(), &lifetimes.Options{Threshold: 80})
		if err != nil {
			t.Fatal(err)
		}
		if got := fit.Estimate("rate").Value; math.Abs(got-14.0/66) > 1e-6 {
			t.Errorf("the hazard is %v, want 14 deaths in 66 years", got)
		}
	}
	trial{"by date", "born,entry date,died\n1904-03-01,2004-03-01,2008-03-01\n", nil,
		"birth,death,age,entry_date,ltrunc\n1904-03-01,2008-03-01,104,2004-03-01,100\n", []string{"enter late"}}.run(t)
}
