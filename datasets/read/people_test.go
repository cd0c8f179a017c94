package read_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/internal/testenv"
)

// 4 July 1896 to 4 July 2000 is 37,985 days, and 1 March 1904 to 1 March 2008 is 104 × 365.25.
const twoLives = "birth,death,age\n1896-07-04,2000-07-04,103.99726214921287\n1904-03-01,2008-03-01,104\n"

func TestDateSpellings(t *testing.T) {
	for _, rows := range []string{
		"1896-07-04;2000-07-04\n1904-03-01;2008-03-01",
		"1896/7/4;2000-07-04T23:30:00+02:00\n19040301;2008-03-01 00:00",
		"July 4, 1896;4th of July 2000\nMar. 1, 1904;01MAR2008",
		"4 juillet 1896;4. Juli 2000\n1 de marzo de 1904;2008年3月1日",
		"1896-07-04;36711\n1522;39508.5",
		"-1274;36711\n1522;39508",
	} {
		trial{name: rows, file: "Date of Birth;Died\n" + rows, want: twoLives}.run(t)
	}
}

func TestPeople(t *testing.T) {
	const dmy, mdy = "dob,dod\n04/07/1896,4.7.2000\n1/3/1904,1/3/2008\n", "dob,dod\n7/4/1896,7/4/2000\n3/1/1904,3/1/2008\n"
	const living = "born,died\n1904-03-01,\n"
	for _, c := range []trial{
		{"order open", dmy, nil, "", []string{"line 2", "--date-order", "Options.DateOrder"}},
		{"dmy", dmy, &read.Options{DateOrder: "dmy"}, twoLives, nil},
		{"mdy", mdy, &read.Options{DateOrder: "mdy"}, twoLives, nil},
		{"one date shows the order", mdy + "3/13/1904,3/13/2008\n", nil, twoLives + "1904-03-13,2008-03-13,104\n", []string{"month first"}},
		{"both orders", mdy + "3/13/1904,13/3/2008\n", nil, "", []string{"line 4", "one order throughout"}},
		{"no century", "dob,dod\n13/07/96,13/07/00\n", nil, "", []string{"no century"}},
		{"no such day", "dob,dod\n1900-02-29,2000-01-01\n", nil, "", []string{`"1900-02-29" is not a date`}},
		{"years or days", "born,died\n1905,39508\n", nil, "", []string{"a year or a count of days"}},
		{"years beside days", "birth year,died,age\n1905,39508,103\n", nil, "birth,death,age\n1905,2008-03-01,103\n", nil},
		{"days of 1905", "birth date,died\n1887,39873\n", nil, "birth,death,age\n1905-03-01,2009-03-01,104\n", nil},
		{"three columns", "birth_year,birth_month,birth_day,died\n1904,3,1,2008-03-01\n", nil,
			"birth,death,age,birth_year,birth_month\n1904-03-01,2008-03-01,104,1904,3\n", nil},
		{"backwards", twoLives + "2000-01-02,2000-01-01,\n2001,1990,\n", nil, "", []string{"lines 4 and 5: death comes before birth"}},
		{"our own output", twoLives, nil, twoLives, nil},
		{"living", living, nil, "birth,death,age,alive\n1904-03-01,,,true\n", []string{"line 2", "--as-of (Options.AsOf)"}},
		{"as of", living, &read.Options{AsOf: "2008-03-01"}, "birth,death,age,alive\n1904-03-01,,104,true\n", nil},
		{"as of, for the dead", "born,died,age at death\n1900-01-01,,101\n", &read.Options{AsOf: "2014-01-01"},
			"birth,death,age\n1900-01-01,,101\n", nil},
		{"as of, for those marked alive", "born,died,age,alive\n1904-03-01,,101,no\n1904-03-01,,,yes\n", &read.Options{AsOf: "2008-03-01"},
			"birth,death,age,alive\n1904-03-01,,101,no\n1904-03-01,,104,yes\n", nil},
		{"as of, for those without the event", "born,died,event\n1904-03-01,,1\n1904-03-01,,0\n", &read.Options{AsOf: "2008-03-01"},
			"birth,death,age,event\n1904-03-01,,,1\n1904-03-01,,104,0\n", []string{"line 2: age is missing"}},
		{"as of, with no status", "born,died,event\n1904-03-01,,NA\n1904-03-01,,0\n", &read.Options{AsOf: "2008-03-01"},
			"birth,death,age,event\n1904-03-01,,104,0\n1904-03-01,,104,0\n", []string{"warning: line 2: there is neither"}},
		{"as of, with an unknown code", "born,died,alive\n1904-03-01,,N\n", &read.Options{AsOf: "2008-03-01"}, "",
			[]string{"line 2", `"N"`, "yes or no"}},
		{"an unknown code that is not needed", "born,died,age,alive\n1904-03-01,,101,N\n", nil,
			"birth,death,age,alive\n1904-03-01,,101,N\n", nil},
		{"ages alone", "Sex;Age at death\nW;101,5\n", nil, "sex,age\nfemale,101.5\n", nil},
		{"a stated age", "born,died,age\n1904-03-01,2008-03-01,114\n", nil,
			"birth,death,age,age_stated\n1904-03-01,2008-03-01,104,114\n", []string{"warning: line 2: the stated age"}},
		{"days", "ndays,ltrunc1\n37986,36525\n", nil, "age,ndays,ltrunc\n104,37986,100\n", nil},
		{"words of counts", "id,age,number,place of death\n7,100,3,home\n", nil, "id,age,number,place_of_death\n7,100,3,home\n", nil},
		{"codes that look like sexes and ages", "id,age,F1,F2,F3\n7,100,1,2,3\n", nil, "id,age,f1,f2,f3\n7,100,1,2,3\n", nil},
		{"twice", "id,age\n7,100\n7,100\n", nil, "id,age\n7,100\n7,100\n", []string{"lines 2 and 3: the id is a duplicate"}},
		{"other columns", "lifespan,Full Name,ZIP,kg\n100,=1+1,007,\"50,5\"\n", nil, "age,full_name,zip,kg\n100,'=1+1,007,50.5\n", nil},
	} {
		c.run(t)
	}
}

func TestSomeoneWithoutAStatusIsCensoredAsOf(t *testing.T) {
	for status, died := range map[string]string{"alive": "no", "censored": "false", "event": "1"} {
		path := save(t, "born,died,"+status+"\n1904-03-01,,NA\n1904-03-01,2006-03-01,"+died+"\n")
		if got, err := read.People(path, &read.Options{AsOf: "2008-03-01"}); err != nil || !got.People[0].Censored() || got.People[1].Censored() {
			t.Errorf("%s: got %v, %v", status, got.People, err)
		}
	}
}

// The GRG's table states each age in days as well, which checks every one of its dates.
func TestGRGTable(t *testing.T) {
	path := filepath.Join(testenv.RealData(t), "grg", "GRG_data.csv")
	f, err := read.File(path, &read.Options{AsOf: "2014-01-01"})
	if err != nil {
		t.Fatal(err)
	}
	ages, _ := f.Floats("age")
	days, _ := f.Floats("total_days")
	for i, age := range ages {
		if off := age*365.25 - days[i]; !(off > -1.5 && off < 1.5) {
			t.Errorf("row %d: the age is %v days from the table's", i+1, off)
		}
	}
	if alive, _ := f.Strings("alive"); len(ages) != 1627 || strings.Count(strings.Join(alive, ""), "true") != 64 {
		t.Errorf("got %d people, want 1627 of whom 64 are living", len(ages))
	}
}

func TestTheSamePeopleFromRAndCSV(t *testing.T) {
	dir := filepath.Join(testenv.RealData(t), "idl")
	var got [2]strings.Builder
	for i, name := range []string{"englandwales.rda", "englandwales.csv"} {
		people, err := read.People(filepath.Join(dir, name), nil)
		if err == nil {
			err = people.Frame().WriteCSV(&got[i])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if got[0].String() != got[1].String() {
		t.Error("the two files give different people")
	}
}
