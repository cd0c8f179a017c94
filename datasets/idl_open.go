package datasets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/datasets/rdata"
	"github.com/lexis/lexis/lib/lifetimes"
)

const (
	frenchFile       = "french.rda"
	englandWalesFile = "englandwales.rda"
)

var openIDLData = catalogue.Register(&catalogue.Dataset{
	ID:       "idl-open",
	Title:    "IDL records for France and for England and Wales",
	Provider: "IDL",
	Licence:  "CC BY 4.0",
	Citation: idlCitation + ", as distributed with the R package longevity.",
	Advice:   "Register at https://www.supercentenarians.org for the other countries and for current releases.",
	Files: []catalogue.File{
		longevityPin(frenchFile, 1978, 2017, 77441, "03f19424a0bc37d1334447b01e031f85621d3ba557609c032150e87c99170cda"),
		longevityPin(englandWalesFile, 1968, 2020, 46309, "cbc586b6b28c3c3f1839d1da0b28fd7b9cd1b080e95d9a02cbec9cff914323c2"),
	},
	Inspect: func(name string, content []byte) (catalogue.Info, error) {
		return yearsOfDeath(parseOpenIDL(name, content))
	},
	HasStandIn: true,
})

func longevityPin(name string, firstYear, lastYear int, size int64, sha256 string) catalogue.File {
	return catalogue.File{
		Name: name, Repo: "lbelzile/longevity", Commit: "5cf8f5a1b19a23caadc2fd669a1862ce25f76645", Path: "data/" + name,
		SHA256: sha256, Bytes: size, Info: catalogue.Info{FirstYear: firstYear, LastYear: lastYear},
	}
}

func parseOpenIDL(name string, content []byte) (lifetimes.Records, error) {
	f, err := rdata.Read(bytes.NewReader(content), name, nil)
	if err != nil {
		return lifetimes.Records{}, err
	}
	records, err := idl.FromDays(f, registers[name].country)
	if err != nil {
		return records, fmt.Errorf("datasets: %s: %w", name, err)
	}
	return records, nil
}

// French gives the deaths at age 105 and over in France, 1978-2017, with their truncation bounds.
// Ages are days lived over 365.25.
func French() (lifetimes.Records, error) { return openList(frenchFile) }

// EnglandWales gives the deaths at age 105 and over in England and Wales, to 2020, with one or two
// windows each. Ages are days lived over 365.25.
func EnglandWales() (lifetimes.Records, error) { return openList(englandWalesFile) }

func openList(name string) (lifetimes.Records, error) {
	records, err := realOpenIDL(name)
	if !errors.Is(err, catalogue.ErrAbsent) {
		return records, err
	}
	notes, err := openIDLData.StandIn(registers[name].country+" lifetimes", err)
	if err != nil {
		return lifetimes.Records{}, err
	}
	return lifetimes.Records{People: registers[name].simulate(), Notes: notes}, nil
}

// realOpenIDL joins those of the named lists that can be had. They are absent only if all are.
func realOpenIDL(names ...string) (lifetimes.Records, error) {
	var all lifetimes.Records
	err := openIDLData.FindEach(names, func(file *catalogue.Copy) error {
		records, err := readPeople(file, "", parseOpenIDL)
		if err == nil {
			all = lifetimes.Bind(all, records)
		}
		return err
	})
	if err == nil || errors.Is(err, catalogue.ErrAbsent) && all.Len() > 0 {
		return all, nil
	}
	return lifetimes.Records{}, err
}

// openIDL is what [IDL] gives to those without a download of their own.
func openIDL() (lifetimes.Records, error) {
	records, err := realOpenIDL(frenchFile, englandWalesFile)
	if errors.Is(err, catalogue.ErrAbsent) {
		french, errFrench := French()
		english, errEnglish := EnglandWales()
		return lifetimes.Bind(french, english), cmp.Or(errFrench, errEnglish)
	}
	records.Notes = records.Notes.State("only the IDL's openly licensed records; for all its countries, " +
		"download them from https://www.supercentenarians.org and run 'lexis data import'")
	return records, err
}
