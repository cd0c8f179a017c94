package wpp_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets/wpp"
)

const (
	header = "country_code\tname\tage\t2010\t2015\n"
	people = header + "1\tErewhon\t0-4\t10.5\t11\n1\tErewhon\t5+\t90\t95\n901\tNowhere\t5+\t7\t8\n901\tNowhere\t0-4\t1\tNA\n"
	early  = "\ufeff\"country\"\t\"country_code\"\t\"1940-1945\"\t\"1945-1950\"\t\"Source\"\r\n\"Erewhon\"\t1\t\t61.5\tA guess\r\n"
)

func ExampleRead() {
	table, err := wpp.Read(strings.NewReader(people), "popF.txt")
	if err != nil {
		panic(err)
	}
	erewhon, _ := table.Find("Erewhon")
	fmt.Println(table.Years, table.Ages, erewhon.Values)
	// Output: [2010 2015] [0 5] [[10.5 11] [90 95]]
}

func TestRowsMayBeUnorderedMissingOrRepeated(t *testing.T) {
	table, err := wpp.Read(strings.NewReader(people+"\n901\tNowhere\t0-4\t1\tNA\n"), "popF.txt")
	if err != nil {
		t.Fatal(err)
	}
	region, _ := table.Find("901")
	if region.Country() || fmt.Sprint(region.Values) != "[[1 NaN] [7 8]]" {
		t.Errorf("the region is %+v", region)
	}
	if f := table.Frame(); f.Nrow() != 7 || !reflect.DeepEqual(f.Names(), []string{"country_code", "name", "year", "age", "value"}) {
		t.Errorf("the frame is\n%v", f)
	}
}

func TestTheSupplementalLayout(t *testing.T) {
	table, err := wpp.Read(strings.NewReader(early), "e0F_supplemental.txt")
	if err != nil {
		t.Fatal(err)
	}
	l, _ := table.Find("EREWHON")
	if table.Ages != nil || table.Years[1] != 1945 || !math.IsNaN(l.Values[0][0]) || l.Values[0][1] != 61.5 {
		t.Errorf("the table is %+v", table)
	}
	if !wpp.Detect([]byte(early)) || wpp.Detect([]byte("year\tage\tdeaths\n")) {
		t.Error("Detect is wrong")
	}
}

func TestErrorsNameTheFileAndLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "line 1: the header needs",
		"country_code\tname\t2015\t2010\n":  "line 1: the column 2010 follows 2015",
		header:                              "no rows",
		header + "1\tErewhon\t0-4\t10":      "line 2: there are 4 cells under 5",
		header + "x\tErewhon\t0-4\t1\t2":    `line 2: country_code is "x"`,
		header + "1\tErewhon\told\t1\t2":    `line 2: age is "old"`,
		header + "1\tErewhon\t0-4\t1\t1,5":  `line 2: the column 2015 holds "1,5"`,
		header + "1\tErewhon\t0-4\t1\tInf":  `holds "Inf"`,
		people + "1\tErewhon\t5+\t90\t96":   "lines 3 and 6 give different numbers",
		people + "2\tUtopia\t0-4\t90\t96\n": "Utopia, from line 6, has the ages [0]",
	} {
		_, err := wpp.Read(strings.NewReader(text), "popF.txt")
		if err == nil || !strings.HasPrefix(err.Error(), "wpp: popF.txt") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(people)
	f.Add(early)
	f.Fuzz(func(t *testing.T, text string) {
		table, err := wpp.Read(strings.NewReader(text), "fuzz")
		if err != nil {
			return
		}
		for _, l := range table.Locations {
			if len(l.Values) != max(len(table.Ages), 1) || len(l.Values[0]) != len(table.Years) {
				t.Errorf("%+v does not fit %v by %v", l, table.Ages, table.Years)
			}
		}
		table.Frame()
	})
}
