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
	"strconv"
	"strings"
	"time"
	"unicode"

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
// the trait validation; UPDATE becomes update. The records have no windows until [Truncate] adds them.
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
	p.Traits = map[string]string{"validation": strings.ToLower(r.text("VALIDATION")), "update": r.text("UPDATE")}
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

var aliases = map[string][]string{
	"AUT":     {"AUSTRIA"},
	"BEL":     {"BELGIUM"},
	"CAN":     {"CANADA", "QC", "QUE", "QUEBEC"},
	"CHE":     {"SWITZERLAND"},
	"DEUTNP":  {"DEU", "GERMANY"},
	"DNK":     {"DENMARK"},
	"ESP":     {"SPAIN"},
	"FIN":     {"FINLAND"},
	"FRATNP":  {"FRA", "FRANCE"},
	"GBRTENW": {"UK", "EW", "EAW", "ENW", "GBR", "ENGLAND AND WALES", "ENGLAND & WALES"},
	"ITA":     {"ITALY"},
	"JPN":     {"JAPAN"},
	"NOR":     {"NORWAY"},
	"SWE":     {"SWEDEN"},
	"USA":     {"US", "UNITED STATES"},
}

// countryCode is the HMD code for one of the IDL's names, or else the name in capitals.
func countryCode(name string) string {
	name = strings.ToUpper(name)
	for code, names := range aliases {
		if slices.Contains(names, name) {
			return code
		}
	}
	return name
}

// Merge pools downloads that may overlap, such as the complete file and one country's. A person
// who stands in several is taken from the first, and is recognised by the identifier or else by
// country, sex, age and date of death.
func Merge(downloads ...lifetimes.Records) lifetimes.Records {
	facts := func(p lifetimes.Record) string {
		return p.Country + string(p.Sex) + strconv.FormatFloat(p.Age, 'f', 4, 64) + p.Death.Format(time.DateOnly)
	}
	var all lifetimes.Records
	for _, download := range downloads {
		// Different people can share all four facts, so each earlier record matches only one later one.
		ids, unmatched := map[string]string{}, map[string]int{}
		for _, p := range all.People {
			ids[p.Country+p.ID] = facts(p)
			unmatched[facts(p)]++
		}
		fresh := download.Keep(func(p lifetimes.Record) bool {
			earlier, known := ids[p.Country+p.ID]
			if known && p.ID != "" {
				unmatched[earlier]--
			}
			return !known || p.ID == ""
		}).Keep(func(p lifetimes.Record) bool {
			unmatched[facts(p)]--
			return unmatched[facts(p)] < 0
		})
		if fresh.Len() > 0 {
			all = lifetimes.Join(all, fresh)
		}
	}
	return all
}
