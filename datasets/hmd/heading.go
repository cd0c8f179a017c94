package hmd

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/lexis/lexis/lib/surface"
)

var (
	titleKind = lazy(`(?i)life tables?|life expectancy|death rates|deaths|exposure|population size|births`)
	titleSex  = lazy(`(?i)\b(females?|males?|total|both)\b`)
	titleDate = lazy(`(?i)last modified\W*(\d{4}-\d\d-\d\d|\d\d?\W+[a-z]{3,9}\W+\d{4})`)
	protocol  = lazy(`(?i)(?:MP|protocol\W*)(v\d+)`)
	nameKind  = lazy(`(?i)(?:^|[^a-z])(c?deaths|c?exposures?|c?mx|population|births|e0(?:per|coh)|[fmb]lt(?:per|coh))(?:[^a-z]|$)`)
	nameCode  = lazy(`(?:^|[./])([A-Z]{3}(?:_?[A-Z]{2,4})?)(?:[._][A-Za-z][^/]*|/(?:STATS/)?[^/]*)$`)
	notWord   = lazy(`\W+`)
)

// kinds gives the kind that a word in a title or a file's name stands for.
var kinds = map[string]Kind{
	"life table": LifeTable, "life tables": LifeTable, "life expectancy": Expectancy, "death rates": Rates,
	"deaths": Deaths, "exposure": Exposures, "exposures": Exposures, "mx": Rates, "births": Births,
	"population size": Population, "population": Population, "e0": Expectancy,
	"flt": LifeTable, "mlt": LifeTable, "blt": LifeTable,
}

// readHeading reads a title, and takes what it does not say from the file's name.
func readHeading(title, name string) Heading {
	name = filepath.ToSlash(name)
	h := headingOfName(name)
	title = strings.Join(strings.Fields(title), " ")
	h.Title = title
	for _, relative := range []string{"JMD", "CHMD", "USMDB"} {
		if strings.Contains(title, relative) || strings.Contains(path.Base(name), relative) {
			h.Provider, h.Country = relative, ""
		}
	}
	if date := titleDate().FindStringSubmatch(title); date != nil {
		for _, layout := range []string{"2006 01 02", "2 Jan 2006", "2 January 2006"} {
			if t, err := time.Parse(layout, notWord().ReplaceAllString(date[1], " ")); err == nil {
				h.Release, h.Provider = t.Format(time.DateOnly), cmp.Or(h.Provider, "HMD")
			}
		}
	}
	if version := protocol().FindStringSubmatch(title); version != nil {
		h.Protocol = strings.ToLower(version[1])
	}
	at := titleKind().FindStringIndex(title)
	if at == nil || h.Release == "" && !strings.Contains(title[at[1]:], "(") {
		return h // a remark of the user's own, which may mention anything
	}
	h.Kind = cmp.Or(kinds[strings.ToLower(title[at[0]:at[1]])], h.Kind)
	h.Area = strings.Trim(title[:at[0]], " \t,;\"")
	if code := Code(h.Area); code != "" && (h.Provider == "HMD" || h.Provider == "") {
		h.Country = code
	}
	rest := strings.ToLower(title[at[1]:])
	if strings.Contains(rest, "cohort") {
		h.Axis = surface.Cohort
	} else if strings.Contains(rest, "period") {
		h.Axis = surface.Period
	}
	if sex, err := sexOf([]byte(titleSex().FindString(rest))); err == nil {
		h.Sex = sex
	}
	return h
}

func headingOfName(name string) Heading {
	h := Heading{Kind: Unknown}
	if code := nameCode().FindStringSubmatch(name); code != nil && CountryName(code[1]) != "" {
		h.Country, h.Provider = code[1], "HMD"
	}
	match := nameKind().FindStringSubmatch(path.Base(name))
	if match == nil {
		return h
	}
	word := strings.ToLower(match[1])
	if word[0] == 'c' || strings.HasSuffix(word, "coh") {
		h.Axis = surface.Cohort
	}
	word = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(word, "c"), "coh"), "per")
	if h.Kind = cmp.Or(kinds[word], Unknown); h.Kind == LifeTable {
		h.Sex, _ = sexOf([]byte(word[:1])) // f, m or b, by the pattern
	}
	return h
}
