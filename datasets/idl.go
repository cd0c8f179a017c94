package datasets

import (
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
)

const (
	idlCitation    = "International Database on Longevity, hosted by Ined. https://www.supercentenarians.org"
	idlWindowsFile = "idl-windows.csv"
)

var idlData = catalogue.Register(&catalogue.Dataset{
	ID:       "idl",
	Title:    "International Database on Longevity, your own download",
	Provider: "IDL",
	Licence:  "the IDL's terms of use; never downloaded by Lexis",
	Citation: idlCitation,
	Advice:   "Register at https://www.supercentenarians.org, download the records and run 'lexis data import' on them.",
	Recognise: func(file string, head func() []byte) string {
		name := path.Base(file)
		if name == idlWindowsFile ||
			slices.Contains([]string{".csv", ".txt", ".tsv"}, strings.ToLower(path.Ext(name))) && idl.Detect(head()) {
			return name
		}
		return ""
	},
	Inspect: func(name string, content []byte) (catalogue.Info, error) {
		if name == idlWindowsFile {
			_, err := parseIDLWindows(name, content)
			return catalogue.Info{}, err
		}
		return yearsOfDeath(parseIDL(name, content))
	},
})

func parseIDL(name string, content []byte) (lifetimes.Records, error) {
	return idl.Read(bytes.NewReader(content), name)
}

func parseIDLWindows(name string, content []byte) (idl.Windows, error) {
	return idl.ReadWindows(bytes.NewReader(content), name)
}

func yearsOfDeath(records lifetimes.Records, err error) (catalogue.Info, error) {
	var info catalogue.Info
	for _, p := range records.People {
		if year := p.Death.Year(); !p.Death.IsZero() {
			if info.FirstYear == 0 || year < info.FirstYear {
				info.FirstYear = year
			}
			info.LastYear = max(info.LastYear, year)
		}
	}
	return info, err
}

// readPeople parses a list and names its source. The caller may alter the people, though not their
// windows or traits.
func readPeople(file *catalogue.Copy, release string,
	parse func(string, []byte) (lifetimes.Records, error)) (lifetimes.Records, error) {
	records, err := catalogue.Parse(file, parse)
	return lifetimes.Records{People: slices.Clone(records.People), Notes: meta.From(file.Source(release))}, err
}

// IDL gives the deaths at age 105 and over in the International Database on Longevity, each with the
// ages at which it could have been listed.
//
// It pools all of your own IDL downloads, counting each person once, and truncates them by
// [IDLWindows]. Without any, it gives the openly licensed part of the database: [French] and
// [EnglandWales].
func IDL() (lifetimes.Records, error) {
	records, err := ownIDL()
	if errors.Is(err, catalogue.ErrAbsent) {
		return openIDL()
	} else if err != nil {
		return records, err
	}
	windows, notes, err := idlWindows(records)
	if err != nil {
		return lifetimes.Records{}, err
	}
	// The two age groups are separate downloads, and one that is not here was not observable.
	present := map[idl.Window]bool{}
	for i := range records.People {
		p := &records.People[i]
		for _, w := range windows {
			if w.Country == p.Country && w.Ages.From <= p.Age && p.Age < w.Ages.To {
				present[w] = true
			}
		}
	}
	records.Notes = records.Notes.With(notes)
	return idl.Truncate(records, slices.DeleteFunc(windows, func(w idl.Window) bool { return !present[w] }))
}

// ownIDL pools the user's downloads, without windows.
func ownIDL() (lifetimes.Records, error) {
	files, err := idlData.All()
	if err != nil {
		return lifetimes.Records{}, err
	}
	var downloads []lifetimes.Records
	for _, file := range files {
		if file.Name == idlWindowsFile {
			continue
		}
		records, err := readPeople(file, "", parseIDL)
		if err != nil {
			return lifetimes.Records{}, err
		}
		downloads = append(downloads, records)
	}
	if downloads == nil {
		return lifetimes.Records{}, catalogue.ErrAbsent
	}
	return idl.Merge(downloads...), nil
}

// IDLWindows are the years of death that each country's list covers: those in a file idl-windows.csv
// of your own (see [idl.ReadWindows]), or else those of the release that your downloads come from.
func IDLWindows() (idl.Windows, error) {
	records, err := ownIDL()
	if err != nil && !errors.Is(err, catalogue.ErrAbsent) {
		return nil, err
	}
	windows, _, err := idlWindows(records)
	return windows, err
}

func idlWindows(records lifetimes.Records) (idl.Windows, meta.Notes, error) {
	file, err := idlData.Local(idlWindowsFile)
	if errors.Is(err, catalogue.ErrAbsent) {
		windows, notes := idl.WindowsOf(records)
		return windows, notes, nil
	} else if err != nil {
		return nil, meta.Notes{}, err
	}
	windows, err := catalogue.Parse(file, parseIDLWindows)
	return slices.Clone(windows), meta.From(file.Source("")), err
}
