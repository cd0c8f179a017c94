package read_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/lib/surface"
)

// A trial is a file, and the CSV that it gives or the words that its error or notes must have.
type trial struct {
	name, file string
	opts       *read.Options
	want       string
	says       []string
}

func (c trial) run(t *testing.T) {
	t.Helper()
	f, err := read.From(strings.NewReader(c.file), "x.csv", c.opts)
	said := strings.Join(f.Notes.Conventions, "\n") + "\nwarning: " + strings.Join(f.Notes.Warnings, "\nwarning: ")
	var got strings.Builder
	if err != nil {
		said = err.Error()
	} else if err = f.WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	if got.String() != c.want {
		t.Errorf("%s: got\n%s%v\nwant\n%s", c.name, &got, err, c.want)
	}
	for _, words := range c.says {
		if !strings.Contains(said, words) {
			t.Errorf("%s: %q is not in\n%s", c.name, words, said)
		}
	}
}

func encode(e encoding.Encoding, text string) string {
	encoded, _ := e.NewEncoder().String(text)
	return encoded
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

const (
	clean = "sex,year,age,deaths,exposure\nfemale,2000,80,1234,20778.5\nfemale,2000,81+,798,20440\n" +
		"male,2000,80,1072,21600\nmale,2000,81+,9,364.25\n"
	tidy = "sex,year,age,age_width,deaths,exposure\nfemale,2000,80,1,1234,20778.5\nfemale,2000,81,Inf,798,20440\n" +
		"male,2000,80,1,1072,21600\nmale,2000,81,Inf,9,364.25\n"
)

func swap(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

var spellings = map[string]string{
	"clean":            clean,
	"our own output":   tidy,
	"gzip":             gzipped(clean),
	"byte-order mark":  "\ufeff" + clean,
	"UTF-16":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t", "\n", "\r\n")),
	"unmarked UTF-16":  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
	"Windows-1252":     encode(charmap.Windows1252, swap("year", "Année", "deaths", "Décès", "female", "Femmes", "male", "H")),
	"old Mac lines":    swap("\n", "\r"),
	"continental":      swap("1234", "1.234", "20778.5", "20.778,5", ",", ";", ".", ","),
	"French thousands": swap("1234", "1\u202f234", "20778.5", "20\u00a0778,5", ",", ";", ".", ","),
	"Swiss thousands":  swap("1234", "1’234", ",", ";"),
	"quoted thousands": swap("1234", `"1,234"`, "20778.5", ` "20,778.5" `),
	"spaces":           swap(",", " \t "),
	"Excel's hint":     "sep=|\n" + swap(",", "|"),
	"synonyms":         swap("sex", "GENDER", "age", "Age (years)", "exposure", "Person-Years", "female", "F", "male", "m."),
	"actuarial":        swap("age", "x", "deaths", "Dx", "exposure", "Ex"),
	"ages in words":    swap("81+", "81 years and over", ",80,", ",Y80,"),
	"floats":           swap(",2000,", ",2000.0,", ",80,", ",80.0,", "798", "7.98e2"),
	"full width":       swap("798", "７９８", "female", "ｆｅｍａｌｅ"),
	"title and notes":  "Deaths by age, sex, year\n\n" + swap("\nmale", "\n,,,,\nmale") + "\nSource: invented, 2000\n",
	"units":            swap("exposure\n", "exposure\n,,years,people,years\n"),
	"exponents":        swap(",80,", ",8.0E+01,"),
	"totals":           swap("\nmale,2000,80", "\nfemale,2000,All ages,2032,41218.5\nmale,2000,80") + "Total,,,3113,63182.75\n",
	"two files joined": swap("\nmale,2000,80", "\nsex,year,age,deaths,exposure\nmale,2000,80"),
	"another column":   swap("exposure\n", "exposure,remarks\n", "\n", ",checked\n"),
	"write.csv": `"","sex","year","age","deaths","exposure"` + "\n1,F,2000,80,1234,20778.5\n2,F,2000,81+,798,20440\n" +
		"3,M,2000,80,1072,21600\n4,M,2000,81+,9,364.25\n",
	"write.table": "sex year age deaths exposure\n1 F 2000 80 1234 20778.5\n2 F 2000 81+ 798 20440\n" +
		"3 M 2000 80 1072 21600\n4 M 2000 81+ 9 364.25\n",
	"sex in the names":  "year,age,deaths_f,exposure_f,Male deaths,Male exposure\n" + bySex,
	"sex above":         ",,Women,,Men,\nYear,Age,Deaths,Exposure,Deaths,Exposure\n" + bySex,
	"measures below":    "Year,Age,Women,,Men,\n,,Deaths,Exposure,Deaths,Exposure\n" + bySex,
	"year in the names": "sex,age,deaths 2000,exposure 2000\nF,80,1234,20778.5\nF,81+,798,20440\nM,80,1072,21600\nM,81+,9,364.25\n",
}

const bySex = "2000,80,1234,20778.5,1072,21600\n2000,81+,798,20440,9,364.25\n"

func TestEverySpellingGivesOneResult(t *testing.T) {
	for name, file := range spellings {
		trial{name: name, file: file, want: tidy}.run(t)
	}
}

func TestWideTables(t *testing.T) {
	const want = "year,age,age_width,deaths\n2000,0,1,5\n2000,1,4,6\n2001,0,1,7\n2001,1,4,8\n"
	deaths := &read.Options{Measure: "deaths"}
	for _, c := range []trial{
		{"years across", "Age,2000,2001 (provisional),Total\n<1,5,7,12\n1–4,6,8,14\n", deaths, want, []string{"by year"}},
		{"an R matrix", `"","X2000","X2001"` + "\n0,5,7\n1-4,6,8\n", deaths, want, nil},
		{"named by the title", "Deaths in Utopia\nage,2000,2001\n0,5,7\n1 to 4,6,8\n", nil, want, []string{"by the file's title"}},
		{"years below", "Age,Deaths,\n,2000,2001\n0,5,7\n1-4,6,8\n", nil, want, []string{"lines 1 to 2"}},
		{"ages across", "year,0,1-4\n2000,5,6\n2001,7,8\n", deaths,
			"year,age,age_width,deaths\n2000,0,1,5\n2001,0,1,7\n2000,1,4,6\n2001,1,4,8\n", nil},
		{"a misspelt year", "age,2000,2oo1,2002\n0,5,6,7\n", deaths, "year,age,age_width,deaths\n2000,0,1,5\n2002,0,1,7\n",
			[]string{`warning: columns left out: "2oo1"`}},
		{"unnamed", "age,2000,2001\n0,5,7\n", nil, "", []string{"--measure", "Options.Measure"}},
		{"partly wide", "age,deaths_f,exposure\n0,5,7\n", nil, "", []string{"does not fit"}},
	} {
		c.run(t)
	}
}

func TestGroupsAndUnits(t *testing.T) {
	const head = "age,age_width,mx\n"
	for _, c := range []trial{
		{"abridged", "age,mx\n0,.1\n1,.1\n5,.1\n10+,.1\n", nil, head + "0,1,0.1\n1,4,0.1\n5,5,0.1\n10,Inf,0.1\n", []string{"starts a group"}},
		{"abridged from infants", "age,mx\n<1,.1\n1,.1\n5,.1\n10+,.1\n", nil, head + "0,1,0.1\n1,4,0.1\n5,5,0.1\n10,Inf,0.1\n", nil},
		{"a skipped age", "age,mx\n80,.1\n82,.1\n83,.1\n", nil, head + "80,1,0.1\n82,1,0.1\n83,1,0.1\n", nil},
		{"chained", "age,mx\n80-85,.1\n85-90,.1\n90+,.1\n", nil, head + "80,5,0.1\n85,5,0.1\n90,Inf,0.1\n", []string{"next begins"}},
		{"ends", "age_from,age_to,mx\n80,84,.1\n85,,.1\n", nil, head + "80,5,0.1\n85,Inf,0.1\n", nil},
		{"both sexes last", "sex,age,mx\nf,80,.1\ntotal,80,.1\n", nil, "sex," + head + "female,80,1,0.1\ntotal,80,1,0.1\n", nil},
		{"R's cut", "age;mx\n[80,85);.1\n[85,Inf);.1\n", nil, head + "80,5,0.1\n85,Inf,0.1\n", nil},
		{"Eurostat", "age,mx\nY_LT1,.1\nY1-4,.1\nY_GE5,.1\nUNK,.1\n", nil, head + "0,1,0.1\n1,4,0.1\n5,Inf,0.1\n",
			[]string{"age is unknown: line 5"}},
		{"running periods", "period,age,mx\n2018-2020,0,.1\n2019-2021,0,.1\n2020-2022,0,.1\n", nil,
			"year,year_width,age,age_width,mx\n2018,3,0,1,0.1\n2019,3,0,1,0.1\n2020,3,0,1,0.1\n", nil},
		{"per in the header", "age;Deaths per 100,000 population\n80;5000\n", nil, head + "80,1,0.05\n", []string{"per 100000"}},
		{"per in the units", "age,rate\nyears,per 1000\n80,50\n", nil, head + "80,1,0.05\n", nil},
		{"per as an option", "age,rate\n80,50\n", &read.Options{Per: 1000}, head + "80,1,0.05\n", nil},
		{"per unsaid", "age,rate\n80,50\n", nil, "", []string{"line 2", "--per (Options.Per)"}},
		{"thousands", "age,Population (thousands),Deaths (%)\n80,1.5,3\n", nil, "age,age_width,population\n80,1,1500\n", nil},
		{"life table", "x,qx,lx,dx,Lx\n0,.5,10,5,7\n", nil, "age,age_width,qx,lx,dx,Lx\n0,1,0.5,10,5,7\n", nil},
		{"a population by name", "population,age,mx\n,years,per year\nNorth,80,.1\n", nil, "country," + head + "North,80,1,0.1\n", nil},
		{"cohorts", "year of birth,age,deaths\n1900,80,3\n", nil, "cohort,age,age_width,deaths\n1900,80,1,3\n", nil},
		{"causes", "age,cause,deaths\n0,a,1\n0,b,2\n1,a,3\n1,b,4\n", nil,
			"cause,age,age_width,deaths\na,0,1,1\nb,0,1,2\na,1,1,3\nb,1,1,4\n", []string{"tells populations apart"}},
	} {
		c.run(t)
	}
}

func TestAmbiguityNamesItsOption(t *testing.T) {
	coded, marks := swap("female", "2", "male", "1"), "age;deaths\n80;1,234\n"
	tokyo := encode(japanese.ShiftJIS, "region,age,deaths\n東京都,80,1\n")
	for _, c := range []trial{
		{"sex codes", coded, nil, "", []string{"line 2", "--sex-codes", "Options.SexCodes"}},
		{"sex codes given", coded, &read.Options{SexCodes: map[string]surface.Sex{"1": "male", "2": "female"}}, tidy, nil},
		{"a code with a sign", "sex,age,deaths\n-1,80,1\n", &read.Options{SexCodes: map[string]surface.Sex{"1": "male"}}, "",
			[]string{"line 2", "--sex-codes"}},
		{"a code with a decimal", "sex,age,deaths\n1.0,80,1\n", &read.Options{SexCodes: map[string]surface.Sex{"1": "male"}},
			"sex,age,age_width,deaths\nmale,80,1,1\n", nil},
		{"hombre and mujer", swap("female", "M", "male", "H"), nil, "", []string{"--sex-codes"}},
		{"marks", marks, nil, "", []string{"may be 1234 or 1.234", "--decimal", "Options.Decimal"}},
		{"comma", marks, &read.Options{Decimal: "comma"}, "age,age_width,deaths\n80,1,1.234\n", nil},
		{"point", marks, &read.Options{Decimal: "point"}, "age,age_width,deaths\n80,1,1234\n", nil},
		{"code page", tokyo, nil, "", []string{"line 2", "--encoding", "Options.Encoding"}},
		{"code page given", tokyo, &read.Options{Encoding: "CP932"}, "country,age,age_width,deaths\n東京都,80,1,1\n", nil},
		{"Western", "region,age,deaths\nZ\xfcrich,80,1\n", nil, "country,age,age_width,deaths\nZürich,80,1,1\n",
			[]string{"warning: the text is not UTF-8", "--encoding"}},
		{"unknown names", swap("age", "umri", "81+", "81"), nil, "", []string{`"umri"`, "--column", "Options.Columns"}},
		{"ages by their look", swap("age", "umri"), nil, tidy, []string{`warning: column 3 ("umri") is taken for the ages`}},
		{"names given", swap("age", "umri"), &read.Options{Columns: map[string]string{"Umri": "age"}}, tidy, nil},
		{"names alike", "age,Deaths,Deaths (%),exposure\n80,5,1,50\n", &read.Options{Columns: map[string]string{"Deaths (%)": ""}},
			"age,age_width,deaths,exposure\n80,1,5,50\n", nil},
		{"a wrong name", clean, &read.Options{Columns: map[string]string{"umri": "age"}}, "", []string{`no column "umri"`}},
		{"a wrong option", clean, &read.Options{DateOrder: "ymd"}, "", []string{"dmy or mdy"}},
		{"a wrong choice", clean, &read.Options{Sex: surface.Total}, "", []string{`choose from "female", "male"`}},
	} {
		c.run(t)
	}
}

func TestMistakesAreReportedWithTheirLines(t *testing.T) {
	for _, c := range []trial{
		{"negative", swap("798", "-798", ",9,", ",-9,"), nil, "", []string{"lines 3 and 5: deaths is negative"}},
		{"duplicate", "Title\n" + clean + "male,2000,80,1,2\n", nil, "", []string{"lines 5 and 7", "age 80 in 2000, male"}},
		{"one remarked duplicate", "age,mx,note\n0,.1,a\n0,.1,b\n1,.1,a\n2,.1,a\n", nil, "", []string{"lines 2 and 3"}},
		{"no exposure", swap("21600", "0"), nil, strings.Replace(tidy, "21600", "0", 1),
			[]string{"warning: line 4: there are deaths without exposure"}},
		{"cut short", strings.TrimSuffix(clean, ",364.25\n"), nil, strings.Replace(tidy, "364.25", "", 1), []string{"line 5: there are fewer"}},
		{"not a number", swap("798", "#DIV/0!"), nil, "", []string{`line 3, column "deaths": "#DIV/0!"`}},
		{"two marks", swap(",", ";", "364.25", "364,25"), nil, "", []string{"line 5", "one mark throughout"}},
		{"unquoted comma", swap("364.25", "364,25"), nil, "", []string{"line 5: there are 6 values for 5 columns"}},
		{"open quote", swap("798", `"798`), nil, "", []string{"line 3: a quotation mark"}},
		{"an age made a date", swap("81+", "04-Jan"), nil, "", []string{"line 3", "turns 1-4 into a date"}},
		{"merged cells", swap("female,2000,81", ",2000,81"), nil, "", []string{"line 3", "fill in the sex"}},
		{"twin columns", swap("exposure", "Deaths"), nil, "", []string{"columns 4", "and 5"}},
		{"empty", "\n\n", nil, "", []string{"it is empty"}},
		{"header only", "age,deaths\n", nil, "", []string{"no rows of data"}},
		{"not text", "%PDF-1.7\n", nil, "", []string{"not text"}},
		{"old Excel", "\xd0\xcf\x11\xe0\xa1\xb1", nil, "", []string{"save it as .xlsx"}},
		{"too wide", "age,deaths" + strings.Repeat(",x", 2000), nil, "", []string{"limit of 2000 columns"}},
	} {
		c.run(t)
	}
}

func TestHMDFilesGoToTheirOwnReader(t *testing.T) {
	const file = "Japan, Deaths (period 1x1), \tLast modified: 01 Feb 2020;  Methods Protocol: v6 (2017)\r\n\r\n" +
		"  Year  Age  Female  Male  Total\r\n  2000  110+  2.00  1.00  3.00\r\n" // invented numbers
	trial{"UTF-16", encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), file), &read.Options{Sex: surface.Male},
		"country,sex,year,age,age_width,deaths\nJPN,male,2000,110,Inf,1\n", []string{"HMD family"}}.run(t)
}
