package read_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/read"
	"github.com/lexis/lexis/datasets/read/xlsx"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// A sample is a file and what must be true of it. A fact is "KEYS: VALUES", both as name=value, and the
// keys must pick one row. "!name" is a column that must not be there, "~words" is in a warning,
// and "#8" is the number of rows.
type sample struct {
	file  string
	facts string // separated by semicolons
}

var sampleOptions = map[string]read.Options{
	"hld.csv":             {SexCodes: map[string]surface.Sex{"1": surface.Male, "2": surface.Female}},
	"portugal-deaths.csv": {SexCodes: map[string]surface.Sex{"H": surface.Male, "M": surface.Female}},
	"czso-open-data.csv":  {Measure: "population"},
	"denmark-api.csv":     {Measure: "deaths"},
	"poland-bdl.csv":      {Measure: "population"},
	"romania-tempo.csv":   {Measure: "population"},
	"un-data.csv":         {Measure: "deaths"},
	"us-census.csv":       {SexCodes: map[string]surface.Sex{"0": surface.Total, "1": surface.Male, "2": surface.Female}},
	"dst-bare.csv":        {Measure: "population"},
	"statcan-groups.csv":  {Measure: "population"},
}

func readSample(t *testing.T, path string) frame.Frame {
	t.Helper()
	opts := sampleOptions[filepath.Base(path)]
	opts.Excel = xlsx.Open
	f, err := read.File(path, &opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func pick(f frame.Frame, keys string) frame.Frame {
	for _, pair := range strings.Fields(keys) {
		name, value, _ := strings.Cut(pair, "=")
		f = f.Keep(func(r frame.Row) bool { return r.Text(name) == value })
	}
	return f
}

func (s sample) check(t *testing.T, dir string) {
	t.Run(s.file, func(t *testing.T) {
		f := readSample(t, filepath.Join(dir, s.file))
		for fact := range strings.SplitSeq(s.facts, "; ") {
			switch keys, values, _ := strings.Cut(fact, ": "); fact[0] {
			case '!':
				if f.Has(fact[1:]) {
					t.Errorf("there is a column %s", fact[1:])
				}
			case '#':
				if strconv.Itoa(f.Nrow()) != fact[1:] {
					t.Errorf("there are %d rows, want %s", f.Nrow(), fact[1:])
				}
			case '~':
				if !strings.Contains(strings.Join(f.Notes.Warnings, "\n"), fact[1:]) {
					t.Errorf("no warning has %q: %q", fact[1:], f.Notes.Warnings)
				}
			default:
				for _, pair := range strings.Fields(values) {
					name, text, _ := strings.Cut(pair, "=")
					want, _ := strconv.ParseFloat(text, 64)
					got, err := pick(f, keys).Value(name)
					if err != nil || got != want && math.IsNaN(got) != math.IsNaN(want) || math.Abs(got/want-1) > 1e-9 {
						t.Errorf("%s: %s is %v, want %v (%v)", keys, name, got, want, err)
					}
				}
			}
		}
	})
}

// The files in testdata have invented numbers, in the layouts of the providers that they are named after.
func TestProvidersLayouts(t *testing.T) {
	for _, s := range []sample{
		{"insee-age-reached.csv", "sex=female year=2019 age=0: qx=0.00273; ~reached in the year"},
		{"vital-open-interval.csv", "sex=female age=90: age_width=Inf deaths=10927 mx=0.238555"},
		{"hld.csv", "!exposure; sex=male year=2019 age=84: qx=0.11469 ex=5.39; sex=male age=90: age_width=Inf; ~e(x)Orig"},
		{"istat-tavola.csv", "!deaths; sex=male year=2019 age=0: qx=0.00417855 dx=418 lx=100000 ex=75.707"},
		{"hmd-through-excel.csv", "age=90: qx=0.15699; age=100: qx=1; ~line 12: qx is 100"},
		{"ons-lx-only.xlsx", "!qx; sex=male age=1: lx=99582.14"},
		{"who-gho.csv", "sex=male year=2019 age=0: mx=0.004187; sex=female age=5: qx=0.001209 age_width=5"},
		{"ssa-male-female.csv", "sex=male year=2019 age=0: qx=0.004179; sex=female age=1: lx=99678"},
		{"estat_demo_magec.tsv", "country=XX sex=female year=2019 age=0: deaths=161; sex=male year=2020 age=100: age_width=Inf deaths=115; " +
			"sex=male year=2018 age=2: deaths=NaN"},
		{"eurostat-sdmx.csv", "sex=female year=2019 age=0: population=50100; sex=male year=2020 age=100: age_width=Inf population=193"},
		{"statcan-13100114.csv", "sex=male year=2017 age=0: year_width=3 qx=0.00418; sex=female age=1: lx=99678"},
		{"statcan-web.csv", "sex=total year=2019 age=50: age_width=5 population=482580; year=2021 age=100: age_width=Inf population=1305"},
		{"wonder.txt", "sex=female year=2019 age=0: deaths=161 population=50100; sex=male age=85: deaths=1833 population=NaN; " +
			"sex=female age=2: deaths=NaN; ~Crude Rate"},
		{"ons-national-life-tables.xlsx", "sex=male year=2019 age=0: qx=0.004179 year_width=3; sex=female year=2019 age=0: qx=0.003216; " +
			"sex=male year=2018 age=0: qx=0.00422"},
		{"ssa-period.csv", "!mx; !ax; !deaths; sex=male year=2019 age=0: qx=0.004179 ex=75.71 dx=418"},
		{"nchs-life-table.xlsx", "sex=male year=2019 age=0: qx=0.004179 age_width=1; age=12: age_width=Inf"},
		{"insee-t68.xlsx", "sex=male age=0: qx=0.00418 year=2017; sex=female age=1: lx=99678"},
		{"genesis-deaths.csv", "sex=male year=2019 age=0: deaths=218; sex=female year=2020 age=100: age_width=Inf deaths=255"},
		{"genesis-life-table.csv", "sex=male year=2019 age=0: year_width=3 qx=0.00417855; sex=female age=0: ex=78.53"},
		{"infoshare-deaths.csv", "sex=male year=2019 age=0: deaths=218; sex=female year=2020 age=1: age_width=4 deaths=48"},
		{"scb-mixed-labels.csv", "sex=female year=2019 age=110: age_width=Inf population=36"},
		{"soa-table.csv", "sex=female age=89: qx=0.14314; age=100: qx=1"},
		{"soa-table.xml", "sex=male age=60: qx=0.01121"},
		{"who-mdb.csv", "sex=male year=2019 age=0: deaths=218; sex=male year=2019 age=5: age_width=5 deaths=80"},
		{"wpp-wide.csv", "sex=female year=1985 age=80: age_width=Inf population=150000; year=1990 age=80: age_width=5 population=85000"},
		{"pc-axis.px", "sex=male year=2019 age=80: deaths=1883"},
		{"stmomo-data.rds", "sex=male year=2019 age=80: deaths=1883 exposure=23066"},

		{"abs-deaths.csv", "sex=male age=0: age_width=5 deaths=60 population=75000 mx=0.0008"},
		{"abs-life-table.csv", "!mx; sex=female year=2019 age=0: year_width=3 qx=0.003 lx=100000 Lx=99850 ex=85"},
		{"cbs-deaths.csv", "sex=male year=2020 age=1: age_width=4 deaths=11; sex=female year=2019 age=95: age_width=Inf"},
		{"cbs-life-table.csv", "!deaths; sex=total year=2019 age=0: qx=0.003 dx=300; ~reached in the year"},
		{"dst-bare.csv", "sex=female year=2020 age=99: age_width=Inf population=132"},
		{"e-stat-deaths.csv", "sex=female year=2019 age=5: age_width=5 deaths=20; sex=male year=2020 age=100: age_width=Inf"},
		{"eurostat-sheet.csv", "country=Nowhere sex=female year=2020 age=3: age_width=Inf population=391000; year=2020 age=1: population=NaN"},
		{"eurostat.json", "sex=female year=2019 age=2: age_width=Inf deaths=900"},
		{"genesis-flat.csv", "!country; sex=female year=2019 age=85: age_width=Inf population=7000"},
		{"gus-sections.csv", "sex=male year=2019 age=0: qx=0.0036; sex=female age=0: qx=0.003"},
		{"ine-life-table.csv", "sex=male year=2019 age=0: qx=0.0036 mx=0.003606492 lx=100000 dx=360"},
		{"ine-population.csv", "sex=male year=2021 age=0: population=35001; sex=total year=2020 age=100: age_width=Inf"},
		{"insee-deaths.csv", "sex=female year=2020 age=90: age_width=Inf deaths=4200; sex=male year=2019 age=1: age_width=4"},
		{"istat-sdmx.csv", "sex=female year=2019 age=100: age_width=Inf population=23"},
		{"mhlw-life-table.csv", "!deaths; !mx; sex=male year=2020 age=0: qx=0.003 Lx=99850 Tx=8000000; age=1: lx=99700"},
		{"ons-deaths.csv", "sex=female year=2019 age=0: deaths=110; year=2018 age=0: deaths=NaN"},
		{"pxweb-blanks.csv", "sex=female year=2020 age=100: age_width=Inf deaths=15"},
		{"scb-life-table.csv", "sex=male year=2019 age=0: deaths=174 exposure=58000 qx=0.003"},
		{"ssa-web.csv", "sex=female age=0: qx=0.003 lx=100000"},
		{"ssb.json", "sex=male year=2020 age=0: deaths=65; sex=female year=2019 age=105: age_width=Inf deaths=25"},
		{"statcan-groups.csv", "sex=male age=0: age_width=1 population=2000; sex=male age=18: age_width=47"},

		{"austria-life-table.csv", "#5; sex=male year=2020 age=0: qx=0.0039 lx=100000 dx=390; sex=male year=2020 age=4: qx=0.00017 lx=99562 dx=17"},
		{"austria-statcube.csv", "#16; sex=male year=2021 age=0: deaths=144; sex=female year=2022 age=3: age_width=Inf deaths=16"},
		{"bfs-balance.csv", "#16; sex=male year=2021 age=0: deaths=144 population=42751; sex=female year=2022 age=3: age_width=Inf deaths=16 population=40158"},
		{"bfs-population.csv", "#24; sex=total year=2021 age=0: population=84002; sex=female year=2022 age=3: age_width=Inf population=40158"},
		{"croatia-population.csv", "#12; sex=total year=2022 age=0: population=84000; sex=female year=2022 age=15: age_width=Inf population=35700"},
		{"cso-population.csv", "#24; sex=total year=2021 age=0: population=84002; sex=female year=2022 age=3: age_width=Inf population=40158"},
		{"czso-life-table.csv", "#5; sex=male year=2022 age=0: qx=0.00382 lx=100000 dx=382 deaths=164 population=42768; sex=male year=2022 age=4: qx=0.00016 lx=99570 dx=16 deaths=7 population=41288"},
		{"czso-open-data.csv", "#16; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=3: age_width=Inf population=40158"},
		{"datasus-deaths.csv", "#12; sex=total year=2022 age=0: deaths=283; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"denmark-api.csv", "#16; sex=male year=2021 age=0: deaths=144; sex=female year=2022 age=3: age_width=Inf deaths=16"},
		{"denmark-life-table.csv", "#10; sex=male year=2021 age=0: lx=100000 qx=0.00386; sex=female year=2021 age=4: lx=99666 qx=0.00013"},
		{"e-stat-population.csv", "#24; sex=total year=2021 age=0: population=840000; sex=female year=2022 age=3: age_width=Inf population=401000"},
		{"elstat-deaths.csv", "#12; sex=total year=2022 age=0: deaths=283; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"estonia-life-table.csv", "#15; sex=total year=2022 age=0: qx=0.00338 lx=100000; sex=female year=2022 age=4: qx=0.00013 lx=99670"},
		{"finland-population.csv", "#16; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=15: age_width=Inf population=35718"},
		{"ibge-life-table.csv", "#5; sex=male year=2022 age=0: qx=0.00382 lx=100000 dx=382; sex=male year=2022 age=4: qx=0.00016 lx=99570 dx=16"},
		{"iceland-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=3: age_width=Inf deaths=16"},
		{"kosis-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"ksh-population.csv", "#24; sex=male year=2021 age=0: population=42751; sex=total year=2022 age=3: age_width=Inf population=81816"},
		{"ksh-rates.csv", "#16; sex=male year=2021 age=0: mx=0.00144; sex=female year=2022 age=10: age_width=Inf mx=0.00046"},
		{"lithuania-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"nisra-deaths.csv", "#16; sex=male year=2021 age=0: deaths=144 mx=0.00288; sex=female year=2022 age=10: age_width=Inf deaths=46 mx=0.00092"},
		{"norway-life-table.csv", "#15; sex=total year=2022 age=0: lx=100000 dx=338 qx=0.00338; sex=female year=2022 age=4: lx=99670 dx=13 qx=0.00013"},
		{"nrs-rates.csv", "#24; sex=total year=2021 age=0: mx=0.00277; sex=female year=2022 age=10: age_width=Inf mx=0.00046"},
		{"poland-bdl.csv", "#16; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=15: age_width=Inf population=35718"},
		{"portugal-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"portugal-life-table.csv", "#5; sex=female year=2020 age=0: qx=0.003 lx=100000 dx=300; sex=female year=2020 age=4: qx=0.00013 lx=99663 dx=13"},
		{"romania-tempo.csv", "#16; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=15: age_width=Inf population=35718"},
		{"rosstat-rates.csv", "#16; sex=male year=2021 age=0: mx=0.00144; sex=female year=2022 age=10: age_width=Inf mx=0.00046"},
		{"singstat-rates.csv", "#16; sex=male year=2021 age=0: mx=0.00144; sex=female year=2022 age=10: age_width=Inf mx=0.00046"},
		{"slovenia-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=3: age_width=Inf deaths=16"},
		{"statbel-life-table.csv", "#5; sex=male year=2022 age=0: qx=0.00382 lx=1000000 dx=3820 deaths=163 population=42768; sex=male year=2022 age=4: qx=0.00016 lx=995702 dx=159 deaths=7 population=41288"},
		{"statbel-open-data.txt", "#12; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=2: age_width=1 population=40528"},
		{"turkstat-life-table.csv", "#10; sex=male year=2020 age=0: qx=0.0039 lx=100000; sex=female year=2020 age=4: qx=0.00013 lx=99663"},
		{"bfs-life-table.xlsx", "#10; sex=male year=2022 age=0: qx=0.00382 lx=100000; sex=female year=2022 age=4: qx=0.00013 lx=99670.1101471"},
		{"bulgaria-population.xlsx", "#24; sex=total year=2021 age=0: population=84002; sex=female year=2022 age=10: age_width=Inf population=37568"},
		{"cso-life-table.json", "#10; sex=male year=2022 age=0: lx=100000 qx=0.00382; sex=female year=2022 age=4: lx=99670.1101471 qx=0.00013"},
		{"ihme-gbd.csv", "#16; sex=male year=2021 age=0: deaths=144; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"inegi-deaths.csv", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"latvia-deaths.px", "#24; sex=total year=2021 age=0: deaths=277; sex=female year=2022 age=3: age_width=Inf deaths=16"},
		{"mhlw-deaths.xlsx", "#16; sex=male year=2021 age=0: deaths=144 mx=0.00072; sex=female year=2022 age=15: age_width=Inf deaths=88 mx=0.00044"},
		{"nrs-population.xlsx", "#12; sex=total year=2022 age=0: population=84036; sex=female year=2022 age=3: age_width=Inf population=40158"},
		{"oecd-sdmx.csv", "#24; sex=total year=2021 age=0: population=84002; sex=female year=2022 age=15: age_width=Inf population=35718"},
		{"ons-mid-year.xlsx", "#8; sex=male year=2022 age=0: population=42768; sex=female year=2022 age=3: age_width=Inf population=40158"},
		{"serbia-deaths.csv", "#12; sex=total year=2022 age=0: deaths=283; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"slovakia-life-table.xlsx", "#10; sex=male year=2022 age=0: qx=0.00382 lx=100000 dx=382 deaths=164 population=42768; sex=female year=2022 age=4: qx=0.00013 lx=99670.1101471 dx=12.9571143191 deaths=5 population=39788"},
		{"statec-population.csv", "#16; sex=male year=2021 age=0: population=42751; sex=female year=2022 age=15: age_width=Inf population=35718"},
		{"un-data.csv", "#16; sex=male year=2021 age=0: deaths=144; sex=female year=2022 age=10: age_width=Inf deaths=46"},
		{"us-census.csv", "#18; sex=total year=2021 age=0: population=84002; sex=female year=2022 age=2: age_width=1 population=40528"},
		{"idescat-deaths.csv", "#12; sex=male age=0: age_width=1 deaths=147; sex=female age=1: age_width=4 deaths=13"},

		{"merged-years.xlsx", "year=2000 age=81: deaths=6; year=2001 age=81: exposure=90"},
		{"frame-and-model.rda", "age=80: deaths=5 exposure=100"},
		{"truncated-ages.csv", "age=112.6: ltrunc=110.5 rtrunc=116"},
		{"birth-years.xlsx", "id=1 birth=1899: age=110.66666666666667; birth=1906-03-01: id=2"},
	} {
		s.check(t, "testdata")
	}
}

func TestRealDownloads(t *testing.T) {
	dir := filepath.Join(testenv.RealData(t), "formats", "providers")
	for _, s := range []sample{
		{"istat-Italia_2014_Femmine.csv", "!deaths; sex=female year=2014 age=0: qx=0.00268543 dx=269 ex=85"},
		{"vital-norway_mortality.rda", "sex=female year=1900 age=0: deaths=2376.5 mx=0.077791; sex=male year=2000 age=110: age_width=Inf"},
		{"insee-fe_t69qmort.xlsx", "sex=female year=1994 age=0: qx=0.00426; ~reached in the year"},
		{"ssa-PerLifeTables_M_Hist_TR2020.csv", "!mx; !deaths; sex=male year=1900 age=0: qx=0.145957"},
		{"ons-ELT16.xlsx", "sex=male age=1: lx=99402.41138030143"},
		{"portugal_tabla.csv", "year=1940 age=0: qx=0.13177"},
		{"abs-VIC_lt.csv", "age=0: qx=0.00236"},
		{"insee-donnees_pyramide_act.csv", "sex=male year=1991 age=0: population=399548; ~open group"},
		{"ktdb-maustl.txt", "year=1964 age=80 cohort=1884: deaths=623"},
		{"scb-BE0101A5.csv", "sex=male year=2006 age=0: population=27342"},
		{"scb-BE0101D9.csv", "sex=male year=2019 age=80: deaths=1435"},
		{"scb-deaths.csv", "sex=male year=1968 age=0: deaths=783"},
		{"scb-0000053A.csv", "sex=male year=1860 age=0: population=60589"},
		{"wpp2017-deaths-male.csv", "country=900 year=1950 age=0: deaths=53932000 year_width=5"},
		{"nchs-Life_table_males_2018.xlsx", "sex=male year=2018 age=0: qx=0.006213345564901829"},
		{"soa-t17.csv", "sex=female age=0: qx=0.00245"},
		{"soa-t428.csv", "sex=male age=15: qx=0.00052; ~only its ultimate rates"},
		{"soa-t2581.xml", "sex=male age=0: qx=0.001783"},
		{"insee-pop-totale-france.xlsx", "sex=total age=0: population=746977; sex=male age=100: age_width=Inf"},
		{"insee-fe_t68.xlsx", "sex=male year=2017 age=0: qx=0.00431; sex=male year=1997 age=0: qx=0.0052"},
		{"ssa-table4c6.csv", "sex=male year=2022 age=0: qx=0.006064"},
		{"wonder-us_annual_deaths.txt", "sex=female year=2015 age=0: deaths=10447 population=1942904"},
		{"eurostat-demo_mlexpec.tsv", "country=AT sex=female year=2017 age=1: ex=83.2"},
		{"ons-nationallifetables3yruk.xlsx", "sex=male year=2018 age=0: qx=0.004224"},
		{"destatis-12613-0004.csv", "sex=male year=2000 age=0: deaths=1917; ~only the total"},
		{"destatis-12621-0001.csv", "!deaths; sex=male year=2020 age=0: qx=0.00324814"},
		{"destatis-12621-0001.zip", "sex=male year=2020 age=0: qx=0.00324814"},
		{"statcan-1710000501-eng.csv", "sex=total year=2021 age=0: population=1902883"},
		{"ine-example.px", "sex=total municipios=Total age=0: population=3773"},
		{"statsnz-VSD349204.csv.gz", "sex=male year=2021 age=0: deaths=165"},
		{"StMoMo-EWMaleData.rda", "sex=male year=1961 age=0: deaths=9988"},
		{"demography-france.rda", "sex=total year=1816 age=0: mx=0.205344; sex=male year=2000 age=110: age_width=Inf"},
		{"MortalityLaws-ahmd.rda", "year=1850 age=0: deaths=37942 mx=0.141755"},
	} {
		s.check(t, dir)
	}
}

func TestPublishedTablesGiveTheirProvidersExpectancy(t *testing.T) {
	dir := filepath.Join(testenv.RealData(t), "formats", "providers")
	for _, c := range []struct {
		file, keys string
		e0         float64
	}{
		{"istat-Italia_2014_Femmine.csv", "", 85.000},
		{"ssa-PerLifeTables_M_Hist_TR2020.csv", "year=2017", 75.97},
		{"ssa-table4c6.csv", "sex=male", 74.74},
		{"portugal_tabla.csv", "year=2023", 82.26},
		{"abs-VIC_lt.csv", "", 84.975},
		{"nchs-Life_table_males_2018.xlsx", "", 76.222},
		{"ons-nationallifetables3yruk.xlsx", "year=2018 sex=male", 79.04},
		{"ons-nationallifetables3yruk.xlsx", "year=2018 sex=female", 82.86},
		{"destatis-12621-0001.csv", "sex=male", 78.33},
		{"insee-fe_t68.xlsx", "year=2017 sex=male", 79.5286},
		{"StMoMo-EWMaleData.rda", "year=2011", 79.05},
	} {
		tables, err := lifetable.FromFrame(pick(readSample(t, filepath.Join(dir, c.file)), c.keys), nil)
		if err != nil {
			t.Errorf("%s: %v", c.file, err)
		} else if got := tables[0].Expectancy(0); !(math.Abs(got-c.e0) <= 0.02) {
			t.Errorf("%s %s: e0 is %.3f, want %v", c.file, c.keys, got, c.e0)
		}
	}
	women, err := read.Surface(filepath.Join(dir, "insee-fe_t69qmort.xlsx"), &read.Options{Excel: xlsx.Open, Sex: surface.Female})
	if err != nil {
		t.Fatal(err)
	}
	if table, err := lifetable.New(women.Period(2019), nil); err != nil || !(math.Abs(table.Expectancy(0)-85.57) <= 0.02) {
		t.Errorf("by ages reached: got %v, %v; want 85.57", table.Expectancy(0), err)
	}
}

func TestFormatsAreRefusedByName(t *testing.T) {
	for file, want := range map[string]string{
		"counts.parquet": "Parquet", "counts.dta": "Stata", "Mx_1x1.txt": "login page", "stmf.csv": "weekly", "austria-codes.csv": "--column",
		"prevalence.csv": "read.Frame",
	} {
		if _, err := read.File(filepath.Join("testdata", file), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", file, err, want)
		}
	}
}

// textSamples seed the fuzzing of the formats that we parse ourselves.
func textSamples(f *testing.F) []string {
	paths, _ := filepath.Glob("testdata/*")
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, ".xlsx") })
	var files []string
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			files = append(files, string(data))
		}
	}
	if len(files) == 0 {
		f.Fatal("there are no samples")
	}
	return files
}
