package idl_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

// All these people are invented.
const (
	header2021 = `"IDNUMBER";"AGEYEARS";"DAYSSINCEBD";"SEX";"DCOUNTRY";"BDATE";"DDATE";"VALIDATION"` + "\r\n"
	file2021   = header2021 +
		"UK01X;110;0;F;EW;02/03/1897;02/03/2007;YES\r\n" +
		"USA02X;111;100;M;.;1880;1991;sample out\r\n" +
		"FRA03X;106;10;F;ITA;01/01/1860;11/01/1966;YES\r\n"
	fileToday = "COUNTRY,IDL_ID,AGEYEARS,DAYSSINCEBD,SEX,BIRTH_YEAR,BIRTH_MONTH,BIRTH_DAY,DEATH_YEAR,DEATH_MONTH,DEATH_DAY\n" +
		"EAW,1,110,0,F,1897,3,2,2007,3,2\n" +
		"EAW,2,110,0,F,1897,3,2,2007,3,2\n" +
		"USA,3,111,100,M,1880,,,1991,,\n"
)

func read(t *testing.T, text string) lifetimes.Records {
	t.Helper()
	r, err := idl.Read(strings.NewReader(text), "idl.csv")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func ExampleRead() {
	records, err := idl.Read(strings.NewReader(file2021), "invented.csv")
	if err != nil {
		log.Fatal(err)
	}
	if records, err = idl.Truncate(records, nil); err != nil {
		log.Fatal(err)
	}
	for _, p := range records.People {
		fmt.Printf("%s %s %d %.2f %.2f\n", p.Country, p.Sex, p.Cohort, p.Age, p.Windows)
	}
	report, _, _ := strings.Cut(records.Notes.Warnings[0], ";")
	fmt.Println(report)
	// Output:
	// GBRTENW female 1897 110.00 [{105.00 110.00} {110.00 120.83}]
	// USA male 1880 111.27 [{105.00 110.00} {110.00 130.78}]
	// 1 of 3 IDL records lie outside the sampling windows (FRATNP 105-109: 1) and are left out
}

func TestMergeCountsEachPersonOnce(t *testing.T) {
	old, today := read(t, file2021), read(t, fileToday)
	if !idl.Detect([]byte(file2021)) || !idl.Detect([]byte(fileToday)) || idl.Detect([]byte("id,age\n")) {
		t.Error("layouts are not told from other files")
	}
	if n := idl.Merge(old, old).Len(); n != 3 {
		t.Errorf("a file merged with itself has %d records", n)
	}
	if n := idl.Merge(old, today).Len(); n != 4 {
		t.Errorf("got %d records, want the first file's 3 and one twin", n)
	}
}

func TestOwnWindows(t *testing.T) {
	windows, err := idl.ReadWindows(strings.NewReader(
		"country,group,ldate,rdate\nEAW,110+,2007-03-02,2008-03-01\nEAW,105-109,2003-03-02,2004-03-02\n"), "w.csv")
	if err != nil {
		t.Fatal(err)
	}
	r, err := idl.Truncate(read(t, fileToday), windows)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintf("%d %.2f", r.Len(), r.People[0].Windows); got != "2 [{106.00 107.00} {110.00 111.00}]" {
		t.Error(got)
	}
	if _, err := idl.Truncate(read(t, fileToday).Where("country", "USA"), windows); err == nil {
		t.Error("no error although no record has a window")
	}
	if n := idl.Windows2021().Frame().Nrow(); n != 22 {
		t.Errorf("%d embedded windows", n)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	const good = "UK00X;110;0;F;EW;02/03/1897;02/03/2007;YES\n"
	for row, want := range map[string]string{
		"UK01X;old;0;F;EW;02/03/1897;02/03/2007;YES":   "AGEYEARS",
		"UK01X;110;400;F;EW;02/03/1897;02/03/2007;YES": "DAYSSINCEBD",
		"UK01X;110;0;Q;EW;02/03/1897;02/03/2007;YES":   "SEX",
		"UK01X;110;0;F;EW;31/02/1897;02/03/2007;YES":   "BDATE",
		"UK01X;110;0;F;EW;02/03/1897;02/03/1997;YES":   "cannot die",
		"01X;110;0;F;EW;02/03/1897;02/03/2007;YES":     "no country",
		good: "line 2",
	} {
		_, err := idl.Read(strings.NewReader(header2021+good+row), "idl.csv")
		if err == nil || !strings.Contains(err.Error(), "idl.csv, line 3") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", row, err, want)
		}
	}
	for _, row := range []string{"FRA,100+,1990,2000", "FRA,110+,2000,1990", "FRA,110+,1990,2000\nFRA,110+,1990,2001"} {
		if _, err := idl.ReadWindows(strings.NewReader("country,group,first_year,last_year\n"+row), "w.csv"); err == nil {
			t.Errorf("%q is accepted", row)
		}
	}
}

func TestFromDays(t *testing.T) {
	days := func(name string, years ...float64) frame.Frame {
		for i := range years {
			years[i] *= 365.25
		}
		return frame.New(frame.Column(name, years))
	}
	f := frame.New(frame.Column("bdate", []string{"1900-01-01", "1901-01-01"}),
		frame.Column("ddate", []string{"2008-01-01", "2013-01-01"}), frame.Column("gender", []string{"female", "male"}))
	for _, c := range []frame.Frame{days("ndays", 108, 112), days("ltrunc1", 105, 105), days("rtrunc1", 109, 120),
		days("ltrunc2", 110, math.NaN()), days("rtrunc2", 115, math.NaN())} {
		f = f.With(c.Col(c.Names()[0]))
	}
	r, err := idl.FromDays(f, "X")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(r.People[0].Age, r.People[0].Windows, r.People[1].Windows); got != "108 [{105 109} {110 115}] [{105 120}]" {
		t.Error(got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(file2021)
	f.Add(fileToday)
	f.Fuzz(func(t *testing.T, text string) {
		r, err := idl.Read(strings.NewReader(text), "idl.csv")
		if err != nil {
			return
		}
		if r, err = idl.Truncate(r, nil); err == nil && r.Check() != nil {
			t.Fatal(r.Check())
		}
	})
}

func TestALaterReleaseHasItsOwnWindows(t *testing.T) {
	later := fileToday + "BEL,4,106,0,F,1914,3,2,2020,3,2\nFRA,5,110,0,F,1911,3,2,2021,3,2\nEAW,6,110,0,F,1909,3,2,2019,3,2\n"
	for text, wanted := range map[string][]string{
		fileToday: {"BEL 105-109 1977-01-01 2015-12-31", "GBRTENW 110+ 1968-01-01 2017-12-31"},
		later: {"BEL 105-109 1996-01-01 2021-12-31", "BEL 110+ 2003-01-01 2021-12-31", "GBRTENW 110+ 1968-01-01 2020-12-31",
			"FRATNP 110+ 1987-01-01 2022-12-31", "USA 110+ 1980-01-01 2010-12-31"},
	} {
		windows, _ := idl.WindowsOf(read(t, text))
		for _, want := range wanted {
			if got := fmt.Sprint(windows.Frame().Records()); !strings.Contains(got, want) {
				t.Errorf("%s is not in %s", want, got)
			}
		}
	}
	if r, err := idl.Truncate(read(t, later), nil); err != nil || r.Len() != 6 {
		t.Errorf("got %d people, %v", r.Len(), err)
	}
}
