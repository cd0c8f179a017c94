package read

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/surface"
)

// A slot is what a header says of the numbers below it besides what they measure: "2018" and
// "deaths_female" each have one. In a long table every slot is the zero one.
type slot struct {
	sex       surface.Sex
	year, age span
	hasAge    bool
}

// A heading is the meaning of one column in a table of counts.
type heading struct {
	meaning
	slot
	per float64 // as in "rate per 1,000"; 0 if not said
}

func (h heading) measured() bool { return h.name == unnamed || slices.Contains(measures, h.name) }

var perPhrase = regexp.MustCompile(`(?i)(?:(?:\bper|_per|\bpour|\bje|/)[ _]?(1(?:[ ,.']?0)+|thousand|mille)\b|‰|%)`)

// base finds the number in "per 100,000", or gives 0.
func base(text string) float64 {
	m := perPhrase.FindStringSubmatch(table.Fold(text))
	if m == nil {
		return 0
	}
	if n, err := strconv.ParseFloat(table.Key(m[1]), 64); err == nil {
		return n
	}
	if m[0] == "%" {
		return 100
	}
	return 1000
}

func (j *job) heading(header string) heading {
	if _, chosen := j.columns[table.Key(header)]; !chosen {
		if per := base(header); per != 0 {
			h := j.heading(perPhrase.ReplaceAllString(table.Fold(header), ""))
			if h.name == "deaths" {
				h.meaning = meaning{"mx", len(countWords)}
			}
			if h.per = per; h.name == "mx" || h.name == "qx" || h.name == unnamed {
				return h
			}
			return heading{}
		}
	}
	if m, ok := j.meaningOf(header, countWords); ok {
		if m.name == "lx" && m.rank > 0 && strings.HasPrefix(header, "L") && !strings.Contains(header, "X") {
			m.name = "Lx"
		}
		return heading{meaning: m}
	}
	if year, ok := parseYear(header); ok {
		return heading{meaning: meaning{name: unnamed}, slot: slot{year: year}}
	}
	if age, ok := parseAge(header); ok {
		return heading{meaning: meaning{name: unnamed}, slot: slot{age: age, hasAge: true}}
	}
	return compound(table.Words(header))
}

// compound reads a header that joins a sex, a year or both to a measure, or to nothing.
func compound(words []string) (h heading) {
	rest := ""
	for _, word := range words {
		if year, ok := parseYear(word); ok && h.year.first == 0 {
			h.year = year
		} else if sex := sexWords[word]; sex != "" && h.sex == "" {
			h.sex = sex
		} else if word != "sexes" {
			rest += word
		}
	}
	if h.meaning = countWords[cmp.Or(rest, unnamed)]; h.slot == (slot{}) || !h.measured() {
		return heading{}
	}
	return h
}

func (j *job) headings(names []string) []heading {
	headings := make([]heading, len(names))
	years, ages := 0, 0
	for i, name := range names {
		headings[i] = j.heading(name)
		if headings[i].year.first != 0 {
			years++
		} else if headings[i].hasAge {
			ages++
		}
	}
	has := func(name string) bool {
		return slices.ContainsFunc(headings, func(h heading) bool { return h.name == name })
	}
	if len(names) > 2 && names[0] == "" { // the corner of a matrix
		if years == len(names)-1 {
			headings[0].name = "age"
		} else if ages == len(names)-1 && headings[1].age.first < headings[2].age.first && len(names) > 5 {
			headings[0].name = "year"
		}
	}
	for i, h := range headings {
		switch {
		case h.hasAge && has("age"), h.year.first != 0 && has("year"):
			headings[i] = heading{}
		case h.name == "Lx" && !has("lx"):
			headings[i].name = "lx"
		case h.name == "dx" && !has("deaths") && !has("lx") && !has("Lx") && !has("qx"):
			headings[i].name = "deaths" // D(x) and E(x), outside a life table
		}
	}
	for i, h := range headings {
		if h.name == "ex" && h.rank == 1 && has("deaths") && !has("exposure") && !has("lx") && !has("mx") && !has("qx") {
			headings[i].name = "exposure"
		}
	}
	return headings
}

func (j *job) listsCounts(names []string) bool {
	var age, time, measured bool
	across := 0
	for _, h := range j.headings(names) {
		age, time = age || h.name == "age", time || h.name == "year" || h.name == "cohort" || h.name == "sex"
		if measured = measured || h.measured(); h.hasAge {
			across++
		}
	}
	return age && measured || time && across > 1
}

// A layout says where a table of counts keeps what.
type layout struct {
	keys     map[string]int // the columns of country, sex, year, age and so on
	slots    []slot
	values   map[string]map[slot]int // each measure's columns
	per      map[int]float64
	others   []int // columns that we do not know
	required []int // those of them that Options.Columns asks for
}

func (j *job) layoutOf(t *table.Table) (*layout, error) {
	headings := j.headings(t.Header)
	j.heedSurroundings(t, headings)
	if err := j.nameMeasure(t, headings); err != nil {
		return nil, err
	}
	type role struct {
		name string
		slot
	}
	rivals := map[role][]int{}
	for column, h := range headings {
		rivals[role{h.name, h.slot}] = append(rivals[role{h.name, h.slot}], column)
	}
	l := &layout{keys: map[string]int{}, values: map[string]map[slot]int{}, per: map[int]float64{}}
	names := map[int]string{}
	for column, h := range headings {
		ours, chosen := j.columns[table.Key(t.Header[column])]
		if !h.measured() && !slices.Contains(keyColumns, h.name) {
			if ours != "" {
				l.required = append(l.required, column)
			} else if !chosen && !isFiller(t, column) {
				l.others = append(l.others, column)
			}
			continue
		}
		switch first, err := best(t, rivals[role{h.name, h.slot}], func(c int) int { return headings[c].rank }); {
		case err != nil:
			return nil, err
		case first != column:
			l.others = append(l.others, column)
			continue
		case h.measured():
			l.addValues(h, column)
		default:
			l.keys[h.name] = column
		}
		if h.slot == (slot{}) {
			names[column] = h.name
		}
	}
	noteNames(t, names)
	return l, l.check(t)
}

var keyColumns = []string{"country", "sex", "year", "year_width", "cohort", "age", "age_width"}

func (l *layout) addValues(h heading, column int) {
	if l.values[h.name] == nil {
		l.values[h.name] = map[slot]int{}
	}
	if l.values[h.name][h.slot], l.per[column] = column, h.per; !slices.Contains(l.slots, h.slot) {
		l.slots = append(l.slots, h.slot)
	}
}

// check refuses a table that is partly wide, since its columns cannot be matched up.
func (l *layout) check(t *table.Table) error {
	if len(l.slots) == 0 {
		return unrecognised(t)
	}
	_, hasSex := l.keys["sex"]
	_, hasAge := l.keys["age"]
	first := l.slots[0]
	for _, name := range slices.Sorted(maps.Keys(l.values)) {
		for _, s := range l.slots {
			column, ok := l.values[name][s]
			if ok && ((s.sex == "") != (first.sex == "") || (s.year.first == 0) != (first.year.first == 0) ||
				s.hasAge == hasAge || s.sex != "" && hasSex) {
				return fmt.Errorf("%s: column %s does not fit the others: sex, year and age must each be either a column or "+
					"part of every header of numbers; rename it, or leave it out with %s and nothing for OURS",
					t.Name, table.Quote(t.Header[column]), columnOption)
			}
		}
	}
	return nil
}
