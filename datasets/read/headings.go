package read

import (
	"cmp"
	"slices"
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
	unit unit
}

func (h heading) measured() bool { return h.name == unnamed || slices.Contains(measures, h.name) }

func (j *job) heading(header string) heading {
	if _, chosen := j.chosen(header); chosen {
		return j.bareHeading(header).in(unitIn(header))
	}
	return j.bareHeading(withoutUnit(header)).in(unitIn(header))
}

func (j *job) bareHeading(header string) heading {
	if m, ok := j.meaningOf(header, countWords); ok {
		if m.name == "lx" && m.rank > 0 && strings.HasPrefix(header, "L") && !strings.Contains(header, "X") {
			m.name = "Lx"
		}
		return heading{meaning: m}
	}
	unremarked, _, _ := strings.Cut(header, " (") // as in "2023 (provisional)"
	if year, ok := parseYear(unremarked); ok {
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
		case h.hasAge && has("age"), h.year.first != 0 && has("year"), // then it is no age or year
			h.slot == slot{sex: surface.Total} && years+ages > 1: // a sum over the other columns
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
