package read_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
)

func TestNumbersAreHeldToWhatDemographyKnows(t *testing.T) {
	const table = "age,qx,lx\n80,0.1,1000\n81,0.2,900\n82,0.25,720\n83,0.5,540\n"
	tidy := strings.NewReplacer("age,", "age,age_width,", ",0.", ",1,0.")
	wrong := strings.Replace(table, "0.2,", "0.4,", 1)
	for _, c := range []trial{
		{"a wrong cell", wrong, nil, tidy.Replace(wrong), []string{"warning: line 3: lx·qx is not the fall in lx, first at age 81"}},
		{"a base that lx shows", "age,qx,lx\n80,100,1000\n81,200,900\n82,250,720\n83,500,540\n", nil, tidy.Replace(table), []string{"per 1000"}},
		{"a base that is not needed", table, &read.Options{Per: 100}, "", []string{"leave out --per"}},
		{"a rate that is a probability", strings.Replace(table, "qx", "mortality rate", 1), nil, tidy.Replace(table), []string{"called qx"}},
		{"survivors for qx", "age,value\n0,100000\n1,99500\n2,99400\n", &read.Options{Measure: "qx"}, "", []string{"--measure lx"}},
		{"and after --per", "age,value\n0,100000\n1,99500\n2,99400\n", &read.Options{Measure: "qx", Per: 1e5}, "", []string{"--measure lx"}},
		{"observed Dx and Ex", "age,Dx,Ex,qx\n80,100,1000,0.095\n", nil, "age,age_width,deaths,exposure,qx\n80,1,100,1000,0.095\n", nil},
		{"swapped", "age,deaths,exposure\n80,1000,50\n", nil, "age,age_width,deaths,exposure\n80,1,1000,50\n", []string{"swapped"}},
		{"young rates per 1,000", "age,mx\n20,0.4\n21,0.45\n", nil, "age,age_width,mx\n20,1,0.4\n21,1,0.45\n", []string{"warning: lines 2 and 3: mx is implausibly high"}},
		{"young probabilities per 1,000", "age,qx\n20,0.4\n", nil, "age,age_width,qx\n20,1,0.4\n", []string{"warning: line 2: qx is implausibly high"}},
		{"a rate of two deaths", "age,deaths,mx\n80,2,12\n", nil, "age,age_width,deaths,mx\n80,1,2,12\n", nil},
		{"the age at death for ex", "age,life expectancy\n65,85.2\n", nil, "age,age_width,ex\n65,1,85.2\n", []string{"warning: line 2: ex is longer"}},
		{"an open group in disguise", "age,qx,ex\n84,0.1,6.5\n85,1,6\n", nil, "age,age_width,qx,ex\n84,1,0.1,6.5\n85,Inf,1,6\n", nil},
		{"overlap", "age,deaths\n0-64,5\n65+,9\n80+,4\n", nil, "age,age_width,deaths\n0,65,5\n65,Inf,9\n80,Inf,4\n", []string{"counted twice"}},
		{"bounds are not the measure", "age,mx,life expectancy (lower)\n80,0.1,7\n", nil, "age,age_width,mx\n80,1,0.1\n",
			[]string{`warning: columns left out: "life expectancy (lower)"`}},
		{"causes are not measures", "age,cause,value\n0,Exposure to smoke,1\n0,Sudden death,2\n1,Exposure to smoke,3\n1,Sudden death,4\n",
			&read.Options{Measure: "deaths"},
			"cause,age,age_width,deaths\nExposure to smoke,0,1,1\nSudden death,0,1,2\nExposure to smoke,1,1,3\nSudden death,1,1,4\n", nil},
		{"weeks", "time,age,deaths\n2020W01,80,1\n", nil, "", []string{"weekly"}},
	} {
		c.run(t)
	}
}

func TestNoCountIsAShareOrARateInSilence(t *testing.T) {
	const head, rows = "year,age,age_width,deaths", "\nAge,2020\n0,30\n1+,70\n"
	const plain, both = head + "\n2020,0,1,30\n2020,1,Inf,70\n", head + ",mx\n2020,0,1,30,0.003\n2020,1,Inf,70,0.009\n"
	for _, c := range []trial{
		{"shares", "Percentage distribution of deaths" + rows, nil, plain, []string{"warning: the title speaks of shares"}},
		{"an unknown per", "Deaths kwa 1000" + rows, nil, plain, []string{"warning: deaths is taken as plain counts"}},
		{"fractions", "Deaths kwa elfu\nAge,2020\n0,3.1\n", nil, head + "\n2020,0,1,3.1\n", []string{"warning: deaths is taken as plain counts"}},
		{"a section of rates", "Deaths\nAge,2020\nNumber,\n0,30\n1+,70\nPer 1000,\n0,3\n1+,9\n", nil, both, nil},
		{"a section of counts", "Deaths per 1000\nAge,2020\nRate,\n0,3\n1+,9\nNumber,\n0,30\n1+,70\n", nil, both, nil},
		{"a section of shares", "Deaths" + rows + "Percent,\n0,30\n1+,70\n", nil, plain, []string{"warning: lines 6 and 7: these numbers are shares"}},
		{"a column of rates", "Deaths in 2020\nAge,Number,Per 1000 males\n0,30,3\n", nil, "", []string{"does not fit"}},
		{"a ratio of the sexes", "Deaths\nAge,Males,Females,Males per 100 females\n0,3,2,150\n", nil,
			"sex,age,age_width,deaths\nmale,0,1,3\nfemale,0,1,2\n", []string{`warning: columns left out: "Males per 100 females"`}},
		{"a column of units", "age,unit,population\n0,PC,30\n", nil, "", []string{"shares"}},
		{"a rate among units", "age,metric,deaths\n0,Percent,1\n0,Rate,30\n", nil, "age,age_width,deaths\n0,1,30\n", []string{"warning: deaths is taken as plain"}},
		{"a rate beside survivors", "age,lx,rate\n0,100000,3\n1,99700,0.2\n2,99680,0.1\n", nil,
			"age,age_width,mx,lx\n0,1,0.003,100000\n1,1,0.0002,99700\n2,1,0.0001,99680\n", []string{"per 1000"}},
	} {
		c.run(t)
	}
}

func TestUnknownWordsThatMayNameAMeasureOrASex(t *testing.T) {
	for file, want := range map[string]string{
		"age,kipimo,value\n0,Vifo,1\n0,Watu,200\n1,Vifo,1\n1,Watu,210\n": `check that "Watu"`,
		"Age,Idadi,,Kiwango,\n,men,women,men,women\n0,400,200,310,220\n": `check that "Idadi", "Kiwango"`,
		"age,2020\nMales,\n0,5\n1,6\nWanawake,\n0,3\n1,4\n":              `does not know the heading "Wanawake"`,
	} {
		f, err := read.From(strings.NewReader(file), "x.csv", &read.Options{Measure: "deaths"})
		if err != nil || !strings.Contains(strings.Join(f.Notes.Warnings, "\n"), want) {
			t.Errorf("%q: got %q, %v", file, f.Notes.Warnings, err)
		}
	}
}

func TestAgesInDoubt(t *testing.T) {
	const head = "age,age_width,deaths\n"
	for _, c := range []trial{
		{"months", "age in months,deaths\n0,300\n1,70\n", nil, "", []string{"whole years"}},
		{"a word outside the ages", "age,deaths\nJumla,9\n0,4\n1+,5\n", nil, head + "0,1,4\n1,Inf,5\n", []string{`warning: left out, since Lexis does not know "Jumla"`}},
		{"a word that may be the infants", "age,deaths\nWachanga,4\n1+,5\n", nil, "", []string{`"Wachanga" is not a whole age`}},
		{"a word that may be the oldest", "age,deaths\n0,4\n1,5\nWazee,9\n", nil, "", []string{`"Wazee" is not a whole age`}},
		{"sums by sex head nothing", "age,deaths\nMales,5\nFemales,4\n0,4\n1+,5\n", nil, head + "0,1,4\n1,Inf,5\n", nil},
		{"a last group by its first age", "age,deaths\n75,4\n80,5\n85,9\n", nil, head + "75,5,4\n80,5,5\n85,5,9\n", []string{"write it as 85+"}},
		{"years lived beyond the last age", "age,lx,Lx\n98,70,60\n99,50,42\n100,35,78\n", nil,
			"age,age_width,lx,Lx\n98,1,70,60\n99,1,50,42\n100,1,35,78\n", []string{"write it as 100+"}},
	} {
		c.run(t)
	}
}

func TestAdviceIsSafe(t *testing.T) {
	for file, unsafe := range map[string]string{
		"age,qx\n80,0.05\n81,6\n82,0.07\n83,0.08\n":                          "--per",
		"Population (%)\nage,2020\n0,30\n1+,70\n":                            "--measure",
		"Deaths by age of mother\nAge of mother,2020,2021\n15,3,4\n16,7,6\n": "separator",
		"age,deaths\n80,1\n81,2,3\n":                                         "--delimiter",
		"indicator,age,value\nfoo,80,1\nbar,80,2\nfoo,81,1\n":                "--measure",
	} {
		if _, err := read.From(strings.NewReader(file), "x.csv", nil); err == nil || strings.Contains(err.Error(), unsafe) {
			t.Errorf("%q: got %v, want a refusal without %s", file, err, unsafe)
		}
	}
}

func TestGroupsUnderTheSexes(t *testing.T) {
	const file = "Deaths\n,Men,,,Women,,\nAge,Town,Country side,Total,Town,Country side,Total\n80,1,2,3,4,5,9\n"
	trial{"totals", file, nil, "sex,age,age_width,deaths\nmale,80,1,3\nfemale,80,1,9\n", []string{"--column group=NAME"}}.run(t)
	f, err := read.From(strings.NewReader(file), "x.csv", &read.Options{Columns: map[string]string{"group": "place"}})
	if got, _ := pick(f, "sex=female place=Town").Value("deaths"); got != 4 || f.Nrow() != 6 {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestArchives(t *testing.T) {
	zipped := func(names ...string) string {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		for _, name := range names {
			entry, _ := w.Create(name)
			_, _ = entry.Write([]byte(clean))
		}
		_ = w.Close()
		return out.String()
	}
	for _, c := range []trial{
		{"one table", zipped("1.csv", "1_MetaData.csv"), nil, tidy, []string{`"1.csv" in the zip`}},
		{"two", zipped("a.csv", "b.csv"), nil, "", []string{"--sheet"}},
		{"one of two", zipped("a.csv", "b.csv"), &read.Options{Sheet: "b.csv"}, tidy, nil},
		{"OpenDocument", zipped("mimetype", "content.xml"), nil, "", []string{".ods"}},
	} {
		c.run(t)
	}
}
