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
	"github.com/lexis/lexis/lib/meta"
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
// and, for Japan, from the R package longevity. [WindowsOf] also knows those of later releases.
func Windows2021() Windows {
	windows, err := ReadWindows(strings.NewReader(windows2021), "windows2021.csv")
	if err != nil {
		panic(err) // the embedded table is tested
	}
	return windows
}

// revisions are the years of death that later releases cover, where they differ, in order of release.
// Those to 2018 for France and to 2014 for England and Wales below 110 are the R package longevity's of
// February 2023; the longer spans are those of 2024.
var revisions = []struct {
	country, group string
	first, last    int
}{
	{"BEL", "105-109", 1996, 2021}, {"BEL", "110+", 2003, 2021},
	{"GBRTENW", "105-109", 1999, 2014}, {"GBRTENW", "105-109", 1999, 2020}, {"GBRTENW", "110+", 1968, 2020},
	{"FRATNP", "105-109", 1978, 2018}, {"FRATNP", "105-109", 1978, 2022},
	{"FRATNP", "110+", 1987, 2018}, {"FRATNP", "110+", 1987, 2022},
}

// WindowsOf gives the windows of the release that records come from, and notes that say which. A download
// does not name its release, so a country gets later windows than [Windows2021] if it has deaths after those.
func WindowsOf(records lifetimes.Records) (Windows, meta.Notes) {
	latest := map[[2]string]int{}
	for _, p := range records.People {
		key := [2]string{p.Country, groupOf(p.Age)}
		latest[key] = max(latest[key], p.Death.Year())
	}
	windows, later := Windows2021(), map[string]bool{}
	for _, w := range windows {
		later[w.Country] = later[w.Country] || latest[[2]string{w.Country, groupOf(w.Ages.From)}] > w.Last.Year()
	}
	var changes []string
	for i := range windows {
		w, group, change := &windows[i], groupOf(windows[i].Ages.From), ""
		for _, r := range revisions {
			if later[r.country] && r.country == w.Country && r.group == group && (change == "" || latest[[2]string{r.country, group}] > w.Last.Year()) {
				w.First, w.Last = time.Date(r.first, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(r.last, 12, 31, 0, 0, 0, 0, time.UTC)
				change = fmt.Sprintf("%s %s %d-%d", r.country, group, r.first, r.last)
			}
		}
		if change != "" {
			changes = append(changes, change)
		}
	}
	if changes == nil {
		return windows, meta.Notes{}.State("sampling windows of the IDL's 2021 release")
	}
	return windows, meta.Notes{}.State("sampling windows of the IDL's 2021 release, but those of a later one where there are "+
		"later deaths: %s", strings.Join(changes, ", "))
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
// those of [WindowsOf]. A record outside its window is left out, with a warning that counts such records.
func Truncate(records lifetimes.Records, windows Windows) (lifetimes.Records, error) {
	if err := records.Check(); err != nil {
		return lifetimes.Records{}, err
	}
	if windows == nil {
		var notes meta.Notes
		windows, notes = WindowsOf(records)
		records.Notes = records.Notes.With(notes)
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
