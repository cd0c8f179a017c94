package lifetimes_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/lifetimes"
)

func fromCSV(text string) (lifetimes.Records, error) {
	return lifetimes.FromFrame(dataframe.ReadCSV(strings.NewReader(text), dataframe.DetectTypes(false)))
}

func TestFrameRoundTrip(t *testing.T) {
	r := verify.Must(fromCSV(`id,sex,birth,death,age,censored,age_upper,ltrunc,rtrunc,ltrunc2,rtrunc2,town
a,F,1900-01-01,2010-07-02,,0,,105,108,110,112,Ayr
b,male,1901,2012,111.25,0,,,115,,,Ely
c,female,1905-03-04,,112,1,,106,,,,Ayr
d,female,,,107,,108,,,,,Rye`))
	a, b, c, d := r.People[0], r.People[1], r.People[2], r.People[3]
	verify.Near(t, "age from dates", a.Age, 40359/365.25, 1e-12)
	if a.Sex != "female" || len(a.Windows) != 2 || !b.YearOnly || b.Cohort != 1901 || !c.Alive() ||
		c.Windows[0].To != inf || !d.Censored() || d.Alive() || r.Where("town", "Ayr").Len() != 2 {
		t.Errorf("misread: %+v", r.People)
	}
	if again := verify.Must(lifetimes.FromFrame(r.Frame())); !reflect.DeepEqual(again.People, r.People) {
		t.Errorf("got %+v\nwant %+v", again.People, r.People)
	}
}

func TestDiedBetween(t *testing.T) {
	r := verify.Must(fromCSV("birth,death\n1890-01-01,2000-01-01\n1895-06-01,2003-12-31\n1895-06-01,2004-01-01")).
		DiedBetween(2000, 2003)
	if r.Len() != 2 || len(r.Notes.Warnings) != 1 {
		t.Fatalf("%v, with the warnings %q", r, r.Notes.Warnings)
	}
	verify.Near(t, "opening", r.People[0].Windows[0].From, r.People[0].Age, 0)
	verify.Near(t, "closing", r.People[0].Windows[0].To, r.People[0].Age+1460/365.25, 1e-12)
	verify.Near(t, "closing", r.People[1].Windows[0].To, r.People[1].Age, 0)
}

func TestFromFrameErrors(t *testing.T) {
	for text, want := range map[string]string{
		"name\nx":                            "needs the column age",
		"age,deaths\n80,3":                   "counts or rates",
		"age\n101\nold":                      `row 2: column age has "old"`,
		"birth,death\n1900-01-01,3/4/2005":   "row 1: column death",
		"birth,death\n1900-01-01,":           "someone alive",
		"birth,death\n2005-01-01,1900-01-01": "record 1: the age is -",
		"age,censored\n101,perhaps":          "true or false",
		"age,ltrunc\n106,38350":              "all are in years",
	} {
		if _, err := fromCSV(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}
