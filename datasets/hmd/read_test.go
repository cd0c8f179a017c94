package hmd_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/surface"
)

// All numbers in these tests are invented.
const (
	title  = "Iceland, Deaths (period 1x1), \tLast modified: 05 Mar 2021;  Methods Protocol: v6 (2017)\n\n"
	header = "  Year   Age    Female    Male    Total\n"
	rows   = `  2000   109   1200.50   30.25  1230.75
  2000   110+     2.00       .        .
  2001   109      7.00    1.00     8.00
  2001   110+     0.00    4.00     4.00
`
	deaths = title + header + rows
)

func parse(t *testing.T, text, name string) *hmd.File {
	t.Helper()
	f, err := hmd.Read(strings.NewReader(text), name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func tidy(t *testing.T, text, name string) string {
	t.Helper()
	var out strings.Builder
	if err := parse(t, text, name).Frame().WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// separated rewrites the header and rows with a separator, changing each field by edit.
func separated(separator string, edit func(string) string) string {
	var out strings.Builder
	for line := range strings.Lines(header + rows) {
		fields := strings.Fields(line)
		for i := range fields {
			fields[i] = edit(fields[i])
		}
		out.WriteString(strings.Join(fields, separator) + "\n")
	}
	return out.String()
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func resavedFiles() map[string]string {
	same := replacing()
	comma := func(s string) string { return regexp.MustCompile(`(\d)\.`).ReplaceAllString(s, "$1,") }
	numbered := func(separator, name string) string {
		lines := strings.Split(strings.TrimSpace(separated(separator, same)), "\n")
		for i := 1; i < len(lines); i++ {
			lines[i] = fmt.Sprintf(`"%d"%s%s`, i, separator, lines[i])
		}
		return name + strings.Join(lines, "\n")
	}
	return map[string]string{
		"CRLF":                 strings.ReplaceAll(deaths, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(deaths, "\n", "\r"),
		"byte-order mark":      "\uFEFF" + header + rows,
		"no final newline":     strings.TrimSpace(deaths),
		"empty lines":          strings.ReplaceAll(deaths, "\n", "\n \n"),
		"comments":             "# my copy\n" + deaths + "# end\n",
		"a remark above":       "Births and deaths, for my thesis\n" + header + rows,
		"no header":            rows,
		"upper case":           strings.ToUpper(deaths),
		"tabs":                 separated("\t", same),
		"bars":                 separated(" | ", same),
		"spreadsheet":          `"Iceland, Deaths (period 1x1)",,,,` + "\n,,,,\n" + strings.ReplaceAll(separated(",", same), "\n", ",,\n"),
		"quotes":               separated(",", strconv.Quote),
		"decimal commas":       separated(";", comma),
		"quoted commas":        separated(",", func(s string) string { return strconv.Quote(comma(s)) }),
		"thousands":            separated("\t", replacing("1200.", "1,200.", "1230.", "1,230.")),
		"German thousands":     separated(";", func(s string) string { return replacing("1200,", "1.200,")(comma(s)) }),
		"French thousands":     separated(";", func(s string) string { return replacing("1200,", "1\u00a0200,")(comma(s)) }),
		"empty cells":          replacing(",.", ",")(separated(",", same)),
		"NA and bare 110":      replacing(",.", ",NA", "110+", "110")(separated(",", same)),
		"floats and exponents": separated(",", replacing("2000", "2000.0", "1200.50", "1.2005e+03")),
		"write.csv":            numbered(",", `"",`),
		"write.table":          numbered(" ", ""),
	}
}

func TestResavedFilesReadTheSame(t *testing.T) {
	want := tidy(t, deaths, "x.txt")
	for name, text := range resavedFiles() {
		t.Run(name, func(t *testing.T) {
			if got := tidy(t, text, "ISL.Deaths_1x1.txt"); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			if _, ok := hmd.Detect([]byte(text), "ISL.Deaths_1x1.txt"); !ok {
				t.Error("not sniffed")
			}
		})
	}
}

func TestHeadings(t *testing.T) {
	const table = "Year Age mx qx ax lx dx Lx Tx ex\n2000 110+ 0.5 1 2 10 10 20 20 2\n"
	for _, c := range []struct{ text, name, want string }{
		{deaths, "x", "HMD|ISL|2021-03-05|v6|deaths||year"},
		{"France, Total Population, Life tables (cohort 1x1), Males  Last modified: 1-Jul-2014, MPv5 (May07)\n" + table, "x",
			"HMD|FRATNP|2014-07-01|v5|life table|male|cohort"},
		{"Japan, Death Rates (period 1x1) Last modified:2020-02-21, ver.001 JMD(IPSS)\n" + header + rows, "x", "JMD||2020-02-21||mx||year"},
		{"New ZealandPopulation size (abridged)\n" + header + rows, "x", "|NZL_NP|||population||year"},
		{header + rows, "a/GBR_NP/STATS/cExposures_1x1.txt", "HMD|GBR_NP|||exposure||cohort"},
		{header + rows, "USA_population.csv", "HMD|USA|||population||year"},
		{table, "bltper_1x1.txt", "||||life table|total|year"},
		{header + rows, "x.txt", "||||value||year"},
	} {
		h := parse(t, c.text, c.name).Heading
		got := fmt.Sprintf("%s|%s|%s|%s|%s|%s|%v", h.Provider, h.Country, h.Release, h.Protocol, h.Kind, h.Sex, h.Axis)
		if got != c.want {
			t.Errorf("%.40q in %s: got %s, want %s", c.text, c.name, got, c.want)
		}
	}
}

func TestLayouts(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"Deaths_5x5.txt", header + "1921-1924 1-4 1 2 3\n", "sex,year,year_width,age,age_width,deaths\nfemale,1921,4,1,4,1\n"},
		{"Deaths_5x1.csv", header + "1921 1 1 2 3\n1921 0 1 2 3\n1921 5 1 2 3\n1921 10 1 2 3\n", "sex,year,age,age_width,deaths\nfemale,1921,1,4,1\n"},
		{"Births.txt", "Year Female Male Total\n1900 1 2 3\n", "sex,year,births\nfemale,1900,1\nmale,1900,2\ntotal,1900,3\n"},
		{"Births.csv", "Year;Female;Male;Total\n1900;1.500;2.000;3.500\n", "sex,year,births\nfemale,1900,1500\n"},
		{"E0coh.txt", "Year Female Male Total\n1900 61.5 2 3\n", "sex,cohort,ex\nfemale,1900,61.5\n"},
		{"Deaths_lexis.txt", "Year Age Cohort Female Male Total\n1950 0 1950 1 2 3\n1950 0 1949 4 5 9\n1950 110+ . 0 0 0\n",
			"sex,year,age,age_width,cohort,deaths\nfemale,1950,0,1,1950,1\nfemale,1950,0,1,1949,4\n"},
		{"Population.txt", header + "1973- 0 1 2 3\n1973+ 0 4 5 9\n",
			"sex,year,age,age_width,territory,population\nfemale,1973,0,1,former,1\nfemale,1973,0,1,current,4\n"},
		{"x.csv", "POPNAME,SEX,YEAR,AGE,MX,QX,AX,LX,DX,LX,TX,EX\nZZ,f,1990,0,1,2,3,4,5,6,7,8\nZZ,m,1990,0,1,2,3,4,5,6,7,9\n",
			"country,sex,year,age,age_width,mx,qx,ax,lx,dx,Lx,Tx,ex\nZZ,female,1990,0,1,1,2,3,4,5,6,7,8\nZZ,male,"},
		{"x.csv", "1990, 1990, 0, 100, 2, 0.02, 0.1, 0.25, 0.75, 1e+05, 5, 6, 7, 8\n",
			"year,age,age_width,exposure,deaths,mx,ax,qx,px,lx,dx,Lx,Tx,ex\n1990,0,1,100,2,0.02,0.1,0.25,0.75,100000,5,6,7,8\n"},
	} {
		if got := tidy(t, c.text, c.name); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got\n%s\nwant it to start\n%s", c.name, got, c.want)
		}
	}
}

func TestColumnTakesTheCurrentTerritory(t *testing.T) {
	g, values, err := parse(t, header+"1972 0 7 0 7\n1973+ 0 4 5 9\n1973- 0 1 2 3\n", "Population.txt").Column("female")
	if err != nil || g.LastYear != 1973 || !slices.Equal(values, []float64{7, 4}) {
		t.Errorf("got %v, %v, %v", g, values, err)
	}
}

func TestAFileCutShortIsNoticed(t *testing.T) {
	f := parse(t, deaths[:strings.LastIndex(deaths, "  2001")], "x.txt")
	if _, _, err := f.Column("male"); err == nil || !strings.Contains(err.Error(), "line 6") || len(f.Notes.Warnings) != 1 {
		t.Errorf("got %v and %v", err, f.Notes.Warnings)
	}
}

func TestErrorsGiveFileAndLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "x.txt is empty",
		"\n<!DOCTYPE html><title>Log in</title>": "x.txt is a saved web page",
		"PK\x03\x04":                             "x.txt is a zip archive",
		"\xff\xfeY\x00e\x00":                     "UTF-16",
		"name,born\nAnn,1900\n":                  "x.txt has no header",
		title + header:                           "x.txt has a header but no rows",
		deaths + "2002 109 1.00":                 "x.txt, line 8: there are 3 fields where 5",
		deaths + "2002 109 1 2 3 4":              "x.txt, line 8: there are 6 fields",
		deaths + "2002 109 1 two 3":              `x.txt, line 8: male is "two"`,
		deaths + "2002 109 1 Inf 3":              `x.txt, line 8: male is "Inf"`,
		deaths + "2002 109 -1 2 1":               "x.txt, line 8: female is -1, and cannot be negative",
		deaths + "20021 109 1 2 3":               `x.txt, line 8: the year is "20021"`,
		deaths + "2002 4-Jan 1 2 3":              "x.txt, line 8: the age is \"4-Jan\"",
		deaths + "2002 999 1 2 3":                "x.txt, line 8: the age",
		deaths + "2000 109 1 2 3":                "x.txt, line 8: year 2000, age 109 is also on line 4",
		deaths + "2002 109 1,5 2 3":              "one decimal mark",
	} {
		if _, err := hmd.Parse([]byte(text), "x.txt"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSniffLeavesOtherTablesAlone(t *testing.T) {
	for _, text := range []string{
		"year,age,sex,deaths,exposure\n2000,0,f,1,2\n", "year,age,mx\n2000,0,0.1\n", "age,1990,1991\n0,1,2\n", "2000,0,1,20,300\n",
	} {
		if _, ok := hmd.Detect([]byte(text), "deaths.csv"); ok {
			t.Errorf("%q passes for an HMD file", text)
		}
	}
}

func TestNumbersAreCorrectlyRounded(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[0-9]{1,12}(\.[0-9]{0,9})?`).Draw(t, "number")
		want, _ := strconv.ParseFloat(text, 64)
		f, err := hmd.Parse([]byte(header+"2000 0 "+text+" 0 0"), "x")
		if err != nil {
			t.Fatal(err)
		}
		if _, got, _ := f.Column("female"); got[0] != want {
			t.Fatalf("got %v", got)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, text := range resavedFiles() {
		f.Add([]byte(text), "ISL.Deaths_1x1.txt")
	}
	f.Add([]byte("PopName,Sex,Year,Age,mx,qx,ax,lx,dx,Lx,Tx,ex\nZZ,f,1990,1-4,1,2,3,4,5,6,7,8\n"), "fltcoh.csv")
	f.Add([]byte("Year Age Cohort Female Male\n1950-1954 0 1950 1 2\n"), "")
	f.Fuzz(func(t *testing.T, text []byte, name string) {
		file, err := hmd.Parse(text, name)
		if err != nil {
			return
		}
		if table := file.Frame(); table.Err != nil || table.Nrow() == 0 {
			t.Fatalf("no frame: %v", table.Err)
		}
		if g, values, err := file.Column("male"); err == nil {
			if _, err := surface.FromRates(surface.Identity{}, g, values); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, years := range []int{150, 1500} {
		text := []byte(title + header)
		for i := range years * 111 {
			v := 1e4 * math.Abs(math.Sin(float64(i)))
			text = fmt.Appendf(text, "  %d %11d %19.2f %15.2f %15.2f\n", 1800+i/111, i%111, v, v, 2*v)
		}
		b.Run(fmt.Sprintf("years=%d", years), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := hmd.Parse(text, "x"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestRunsOfSpacesThatBecameTabs(t *testing.T) {
	want, tabs := tidy(t, deaths, "x.txt"), regexp.MustCompile(" +").ReplaceAllString(deaths, "\t")
	for _, text := range []string{tabs, strings.Replace(tabs, "\tYear", "Year", 1), strings.ReplaceAll(tabs, "\n\t2", "\n2")} {
		if got := tidy(t, text, "x.txt"); got != want {
			t.Errorf("%q gives\n%s", text, got)
		}
	}
}
