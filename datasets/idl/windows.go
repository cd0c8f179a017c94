package idl

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
)

// A Window is the span of dates, both included, in which a country's deaths at certain ages are listed.
type Window struct {
	Country     string
	Ages        lifetimes.Window // 105 up to 110, or 110 to +Inf
	First, Last time.Time
}

// Windows are the sampling frame of one release of the IDL.
type Windows []Window

//go:embed windows2021.csv
var windows2021 string

// Windows2021 are the windows of the 2021 release, model-compiled from the IDL's country metadata
// and, for Japan, from the R package longevity. Later releases have others for Belgium, England
// and Wales, and France.
func Windows2021() Windows {
	windows, err := ReadWindows(strings.NewReader(windows2021), "windows2021.csv")
	if err != nil {
		panic(err) // the embedded table is tested
	}
	return windows
}

var groups = map[string]lifetimes.Window{"105-109": {From: 105, To: 110}, "110+": {From: 110, To: math.Inf(1)}}

// ReadWindows reads a table with the columns country, group (105-109 or 110+), and either the years
// first_year and last_year or the ISO dates ldate and rdate.
func ReadWindows(r io.Reader, name string) (Windows, error) {
	var windows Windows
	err := eachRow(r, name, func(row row) (err error) {
		w := Window{Country: countryCode(row.text("COUNTRY")), Ages: groups[row.text("GROUP")]}
		if w.Country == "" || w.Ages.From == 0 {
			return fmt.Errorf("the country is %q and the group %q; give a country's code, and 105-109 or 110+",
				w.Country, row.text("GROUP"))
		}
		first := cmp.Or(row.text("LDATE"), row.text("FIRST_YEAR")+"-01-01")
		last := cmp.Or(row.text("RDATE"), row.text("LAST_YEAR")+"-12-31")
		if w.First, err = time.Parse(time.DateOnly, first); err == nil {
			w.Last, err = time.Parse(time.DateOnly, last)
		}
		if err != nil || w.Last.Before(w.First) {
			return fmt.Errorf("%q to %q is no span of time; give first_year and last_year, or the ISO dates "+
				"ldate and rdate", first, last)
		}
		if slices.ContainsFunc(windows, func(v Window) bool { return v.Country == w.Country && v.Ages == w.Ages }) {
			return fmt.Errorf("%s has a second window for %s; keep one", w.Country, row.text("GROUP"))
		}
		windows = append(windows, w)
		return nil
	})
	return windows, err
}

// Frame has the columns country, group, ldate and rdate, which [ReadWindows] reads.
func (ws Windows) Frame() frame.Frame {
	b := frame.NewBuilder("country", "group", "ldate", "rdate")
	for _, w := range ws {
		b.Add(w.Country, groupOf(w.Ages.From), w.First.Format(time.DateOnly), w.Last.Format(time.DateOnly))
	}
	return b.Frame()
}

func groupOf(age float64) string {
	if age < 110 {
		return "105-109"
	}
	return "110+"
}

// Truncate gives each record the ages at which its country would have listed the death: up to two
// windows, since deaths below and above 110 were collected over different years. Nil windows mean
// [Windows2021]. A record outside its window is left out, with a warning that counts such records.
func Truncate(records lifetimes.Records, windows Windows) (lifetimes.Records, error) {
	if err := records.Check(); err != nil {
		return lifetimes.Records{}, err
	}
	if windows == nil {
		windows = Windows2021()
	}
	byCountry := map[string]Windows{}
	for _, w := range slices.SortedFunc(slices.Values(windows), func(a, b Window) int {
		return cmp.Compare(a.Ages.From, b.Ages.From)
	}) {
		byCountry[w.Country] = append(byCountry[w.Country], w)
	}
	kept := make([]lifetimes.Record, 0, records.Len())
	outside := map[string]int{}
	for _, p := range records.People {
		p.Windows = nil
		inside := false
		for _, w := range byCountry[p.Country] {
			ages := lifetimes.Window{From: max(w.Ages.From, p.AgeOn(w.First)), To: min(w.Ages.To, p.AgeOn(w.Last))}
			if ages.From <= ages.To {
				p.Windows = append(p.Windows, ages)
				inside = inside || ages.From <= p.Age && p.Age <= ages.To && p.Age < w.Ages.To
			}
		}
		if inside {
			kept = append(kept, p)
		} else {
			outside[p.Country+" "+groupOf(p.Age)]++
		}
	}
	if len(outside) == 0 {
		records.People = kept
		return records, nil
	}
	var counts []string
	for _, group := range slices.Sorted(maps.Keys(outside)) {
		counts = append(counts, fmt.Sprintf("%s: %d", group, outside[group]))
	}
	report := fmt.Sprintf("%d of %d IDL records lie outside the sampling windows (%s)",
		records.Len()-len(kept), records.Len(), strings.Join(counts, ", "))
	const remedy = "put the windows of your release in a file idl-windows.csv beside it"
	if len(kept) == 0 {
		return lifetimes.Records{}, fmt.Errorf("idl: %s; %s", report, remedy)
	}
	records.People, records.Notes = kept, records.Notes.Warn("%s and are left out; %s", report, remedy)
	return records, nil
}
