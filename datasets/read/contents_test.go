package read_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/lib/surface"
)

// byAge gives a row for each age from 0 to last.
func byAge(last int, row func(age int) string) string {
	var out strings.Builder
	for age := range last + 1 {
		out.WriteString(row(age) + "\n")
	}
	return out.String()
}

// gompertz gives the columns of an invented life table, rounded as offices do.
func gompertz(age int) map[string]float64 {
	l := func(x int) float64 { return 1e5 * math.Exp(-0.0005*(math.Exp(0.09*float64(x))-1)-0.0004*float64(x)) }
	d, lived, ahead := l(age)-l(age+1), (l(age)+l(age+1))/2, -l(age)/2
	for x := age; x < 130; x++ {
		ahead += l(x)
	}
	to := func(v, scale float64) float64 { return math.Round(v*scale) / scale }
	return map[string]float64{"lx": to(l(age), 1), "dx": to(d, 1), "Lx": to(lived, 1), "Tx": to(ahead, 1), "ex": to(ahead/l(age), 100),
		"qx": to(d/l(age), 1e5), "mx": to(d/lived, 1e5), "px": to(1-d/l(age), 1e5), "curtate": to(ahead/l(age)-0.5, 100), "observed": to(1.1*d, 1)}
}

func TestIdentitiesNameTheColumnsOfALifeTable(t *testing.T) {
	order := []string{"curtate", "ex", "observed", "mx", "px", "Tx", "lx", "qx", "Lx", "dx"}
	file := "Umri,moja,e,tatu,nne,tano,sita,saba,nane,tisa,d\n" + byAge(100, func(age int) string {
		row := fmt.Sprint(age)
		for _, name := range order {
			row += fmt.Sprintf(",%.5f", gompertz(age)[name])
		}
		return row
	})
	f, err := read.From(strings.NewReader(file), "x.csv", nil)
	if want := []string{"age", "age_width", "mx", "qx", "lx", "dx", "Lx", "Tx", "ex"}; err != nil || !slices.Equal(f.Names(), want) {
		t.Fatalf("got %v, %v", f.Names(), err)
	}
	for _, name := range f.Names()[2:] {
		if got, _ := pick(f, "age=80").Value(name); got != gompertz(80)[name] {
			t.Errorf("%s is %v, want %v", name, got, gompertz(80)[name])
		}
	}
	if said := strings.Join(f.Notes.Warnings, "\n"); !strings.Contains(said, `left out: "moja", "tatu", "tano"`) {
		t.Errorf("the warnings are %q", said)
	}
	stacked := "age,kipimo,value\n" + byAge(90, func(age int) string {
		return fmt.Sprintf("%d,moja,%.2f\n%[1]d,mbili,%[3]v", age, 1000*gompertz(age)["qx"], gompertz(age)["lx"])
	})
	f, err = read.From(strings.NewReader(stacked), "x.csv", nil)
	if got, _ := pick(f, "age=80").Value("qx"); got != gompertz(80)["qx"] || !f.Has("lx") {
		t.Errorf("stacked: got %v, %v", got, err)
	}
	alone := "Age,saba\n" + byAge(100, func(age int) string { return fmt.Sprint(age, ",", gompertz(age)["lx"]) })
	trial{"a falling column proves nothing by itself", alone, nil, "", []string{"--column"}}.run(t)
}

func TestContentsNameTheKeys(t *testing.T) {
	rows := func(format string, last int) string {
		return byAge(last, func(age int) string { return fmt.Sprintf(format, age) })
	}
	const head = "age,age_width,deaths\n"
	singles := head + rows("%d,1,7", 84)
	for _, c := range []trial{
		{"unknown words", "Umri,deaths\n" + rows("miaka %d,7", 84) + "miaka 85 na zaidi,9\n", nil, singles + "85,Inf,9\n",
			[]string{`by the contents, "Umri" is age`, `warning: "miaka 85 na zaidi" ends the ages`}},
		{"an unknown under", "age,deaths\n" + strings.Replace(rows("%d,7", 84), "0", "chini ya 1", 1), nil, singles, []string{"follow one another"}},
		{"a dash for under", "age,deaths\n" + strings.Replace(rows("%d,7", 84), "0", "-1", 1), nil, singles, nil},
		{"a last age worded like the rest", "age,deaths\n" + rows("miaka %d,7", 84), nil, singles, nil},
		{"over the last age", "age,deaths\n" + rows("%d,7", 84) + "over 84,9\n", nil, singles + "85,Inf,9\n", []string{"as 85+"}},
		{"a gap", "age,deaths\n" + rows("%d,7", 84) + "90 na zaidi,9\n", nil, "", []string{"is not a whole age"}},
		{"too few to be years", "age,deaths\n" + rows("miezi %d,7", 59), nil, "", []string{"is not a whole age"}},
		{"bare numbers", "Umri,deaths\n" + rows("%d,7", 84), nil, singles, []string{"warning: column 1"}},
		{"years of age", "Years,deaths\n" + rows("%d,7", 84), nil, singles, []string{`"Years" is age`}},
		{"calendar years", "Mwaka,age,deaths\n" + rows("2020,%d,7", 3), nil, "year," + head + rows("2020,%d,1,7", 3), []string{`warning: "Mwaka" is year`}},
		{"a sum of the sexes", "Deaths\nage,Jumla,men,women\n" + rows("%d,9,5,4", 4), nil,
			"sex," + head + rows("total,%d,1,9", 4) + rows("male,%d,1,5", 4) + rows("female,%d,1,4", 4), []string{"sum of the sexes"}},
		{"no sum", "Deaths\nage,Mjini,men,women\n" + rows("%d,8,5,4", 4), nil,
			"sex," + head + rows("male,%d,1,5", 4) + rows("female,%d,1,4", 4), []string{`warning: columns left out: "Mjini"`}},
		{"counts like years", "age,deaths,Watu\n0,7,2020\n1,7,2021\n2,7,2022\n", nil, head + rows("%d,1,7", 2), []string{`warning: columns left out: "Watu"`}},
	} {
		c.run(t)
	}
}

func TestLabelsThatSaySeveralThings(t *testing.T) {
	const head = "sex,age,age_width,"
	const deaths = head + "deaths\nmale,0,1,5\nfemale,0,1,4\n"
	for _, c := range []trial{
		{"humps", "age,DeathsMale,DeathsFemale\n0,5,4\n", nil, deaths, nil},
		{"y for women", "x,qx,qy\n0,0.005,0.004\n", nil, head + "qx\nmale,0,1,0.005\nfemale,0,1,0.004\n", nil},
		{"ages in names", "sex,pop_0_4,pop_5_9,pop_10_plus\nf,3,4,5\n", nil, head + "population\nfemale,0,5,3\nfemale,5,5,4\nfemale,10,Inf,5\n", nil},
		{"unknown words beside the sex", "Deaths\nage,nchi men,nchi women\n0,5,4\n", nil, deaths, []string{"warning: Lexis knows only the sex"}},
		{"unknown sex", "Deaths\n,2020,,\nage,men,women,unknown\n0,5,4,1\n", nil,
			"sex,year,age,age_width,deaths\nmale,2020,0,1,5\nfemale,2020,0,1,4\n", []string{"warning: columns left out"}},
		{"counts and shares", "Number and percent of deaths\n,men,,women,\nage,Number,Percent,Number,Percent\n0,5,1.2,4,1.1\n", nil, deaths, nil},
		{"shares alone", "Deaths (%)\nage,men,women\n0,1.2,1.1\n", nil, "", []string{"shares"}},
		{"x + 1 is no age", "age,Person-years lived between ages x and x + 1\n0,99\n", nil, "age,age_width,Lx\n0,1,99\n", nil},
		{"M and K", "age,sex,deaths\n0,M,5\n0,K,4\n", nil, deaths, nil},
		{"M and V", "Deaths\nage,V,M\n0,5,4\n", nil, "", []string{"--sex-codes"}},
		{"and with codes", "Deaths\nage,V,M\n0,5,4\n", &read.Options{SexCodes: map[string]surface.Sex{"V": surface.Male, "M": surface.Female}}, deaths, nil},
		{"numbered columns", "Deaths\nage,men,women\n1,2,3\n0,5,4\n", nil, deaths, []string{"numbers of the columns"}},
		{"small counts", "age,deaths,exposure\n1,2,3\n2,2,30\n", nil, "age,age_width,deaths,exposure\n1,1,2,3\n2,1,2,30\n", nil},
		{"thousandths", "age,population\n0,21.314\n", nil, "age,age_width,population\n0,1,21.314\n", []string{"warning: population is taken as plain"}},
		{"the UN's thousands", "LocID,VarID,AgeGrp,PopMale\n4,2,0,21.314\n", nil, head + "population\nmale,0,1,21314\n", []string{"units of 1000"}},
	} {
		c.run(t)
	}
}
