// Package idl reads downloads from the International Database on Longevity (IDL), which lists
// validated deaths at age 105 and over, and knows the years of death that each country's list covers.
//
// Countries get their HMD codes, so England and Wales is GBRTENW. The Canadian records are Quebec's.
package idl

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// Detect reports whether the start of a file is the header of an IDL download.
func Detect(start []byte) bool {
	header, _, _ := bytes.Cut(bytes.ToUpper(start), []byte("\n"))
	has := func(name string) bool { return bytes.Contains(header, []byte(name)) }
	return has("AGEYEARS") && (has("IDNUMBER") || has("IDL_ID"))
}

// Read reads a download in the layout of 2021 (IDNUMBER, BDATE, DDATE) or with today's column names
// (IDL_ID, COUNTRY, BIRTH_YEAR and so on). The name is for messages and notes.
//
// Age is AGEYEARS + DAYSSINCEBD/365.25, so that nobody falls short of a birthday reached. A death
// known only by its year is put on 1 July. Every row is kept, whatever its VALIDATION, which becomes
// the trait validation; UPDATE becomes update, and the country of death died_in. The records have no
// windows until [Truncate] adds them.
func Read(r io.Reader, name string) (lifetimes.Records, error) {
	records := lifetimes.Records{Notes: meta.From(meta.Source{Provider: "IDL", Name: name})}
	lines := map[string]int{}
	err := eachRow(r, name, func(row row) error {
		p, err := person(row)
		if err != nil {
			return err
		}
		if first, twice := lines[p.ID]; twice && p.ID != "" {
			return fmt.Errorf("the same identifier stands on line %d; remove one of the two", first)
		}
		lines[p.ID] = row.line()
		records.People = append(records.People, p)
		return nil
	})
	if err != nil {
		return lifetimes.Records{}, err
	}
	return records, nil
}

func person(r row) (p lifetimes.Record, err error) {
	p.ID = cmp.Or(r.text("IDNUMBER"), r.text("IDL_ID"))
	prefix := p.ID[:len(p.ID)-len(strings.TrimLeftFunc(p.ID, unicode.IsLetter))]
	if p.Country = countryCode(cmp.Or(r.text("COUNTRY"), prefix)); p.Country == "" {
		return p, errors.New("no country: an IDL download has COUNTRY, or IDNUMBER starting with its code")
	}
	years, err := r.whole("AGEYEARS", 0, 150)
	if err != nil {
		return p, err
	}
	days, err := r.whole("DAYSSINCEBD", 0, 365)
	if err != nil {
		return p, err
	}
	p.Age = float64(years) + float64(days)/lifetimes.DaysPerYear
	switch sex := strings.ToUpper(r.text("SEX")); sex {
	case "F", "FEMALE":
		p.Sex = surface.Female
	case "M", "MALE":
		p.Sex = surface.Male
	default:
		return p, fmt.Errorf("SEX is %q; it should be F or M", sex)
	}
	birth, yearOnly, err := date(r, "BDATE", "BIRTH")
	if err != nil {
		return p, err
	}
	if p.Cohort = birth.Year(); !yearOnly {
		p.Birth = birth
	}
	if p.Death, p.YearOnly, err = date(r, "DDATE", "DEATH"); err != nil {
		return p, err
	}
	if span := p.Death.Year() - p.Cohort; span != years && span != years+1 {
		return p, fmt.Errorf("someone born in %d cannot die in %d aged %d; correct the row or remove it",
			p.Cohort, p.Death.Year(), years)
	}
	p.Traits = map[string]string{"validation": strings.ToLower(r.text("VALIDATION")), "update": r.text("UPDATE"),
		"died_in": countryCode(cmp.Or(r.text("DCOUNTRY"), r.text("DEATH_COUNTRY")))}
	return p, nil
}

// date reads one column of dates, or three that start with prefix. It fills in an unknown month
// with 1 July and an unknown day with the 15th.
func date(r row, column, prefix string) (d time.Time, yearOnly bool, err error) {
	text := r.text(column)
	if !r.has(column) {
		column = prefix + "_YEAR, _MONTH and _DAY"
		text = r.text(prefix + "_YEAR")
		if month := r.text(prefix + "_MONTH"); strings.Trim(month, "0") != "" {
			day := r.text(prefix + "_DAY")
			text = cmp.Or(strings.TrimLeft(day, "0"), "15") + "/" + month + "/" + text
		}
	}
	if yearOnly = len(text) == len("2006"); yearOnly {
		text = "1/7/" + text
	}
	for _, layout := range []string{"2/1/2006", time.DateOnly, "2.1.2006"} {
		if d, err := time.Parse(layout, text); err == nil {
			return d, yearOnly, nil
		}
	}
	return d, false, fmt.Errorf("%s: %q is not a date; write day/month/year, or the year alone", column, text)
}

var codes = map[string]string{
	"DEU": "DEUTNP", "FRA": "FRATNP", "QC": "CAN", "QUE": "CAN", "QUEBEC": "CAN", "US": "USA",
	"UK": "GBRTENW", "EW": "GBRTENW", "EAW": "GBRTENW", "ENW": "GBRTENW", "GBR": "GBRTENW",
}

// countryCode is the HMD code for one of the IDL's names, or else the name in capitals.
func countryCode(name string) string {
	name = strings.ToUpper(name)
	if code, ok := codes[name]; ok || len(name) <= len("USA") {
		return cmp.Or(code, name)
	}
	return cmp.Or(hmd.Code(name), name)
}

// Merge pools downloads that may overlap, such as the complete file and one country's. A person
// who stands in several is taken from the first, and is recognised by the identifier or else by
// country, sex, age and date of death.
func Merge(downloads ...lifetimes.Records) lifetimes.Records {
	type identifier struct{ country, id string }
	type facts struct {
		country string
		sex     surface.Sex
		age     float64
		death   int64
	}
	factsOf := func(p lifetimes.Record) facts { return facts{p.Country, p.Sex, p.Age, p.Death.Unix()} }
	var all lifetimes.Records
	for _, download := range downloads {
		// Different people can share all four facts, so each earlier record matches only one later one.
		ids, unmatched := map[identifier]facts{}, map[facts]int{}
		countries, _ := download.Levels("country")
		for _, p := range all.People {
			if slices.Contains(countries, p.Country) {
				ids[identifier{p.Country, p.ID}] = factsOf(p)
				unmatched[factsOf(p)]++
			}
		}
		if len(ids) > 0 {
			download = download.Keep(func(p lifetimes.Record) bool {
				earlier, known := ids[identifier{p.Country, p.ID}]
				if known = known && p.ID != ""; known {
					unmatched[earlier]--
				}
				return !known
			}).Keep(func(p lifetimes.Record) bool {
				unmatched[factsOf(p)]--
				return unmatched[factsOf(p)] < 0
			})
		}
		if download.Len() > 0 {
			all = lifetimes.Bind(all, download)
		}
	}
	return all
}
