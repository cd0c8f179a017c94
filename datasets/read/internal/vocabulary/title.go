package vocabulary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/surface"
)

// A Title is what the lines above a table, or a name, say of all of it. What they leave open, or say in
// two ways, is zero.
type Title struct {
	Measure  string
	SharesOf string // the count of which it speaks in per cent
	Sex      surface.Sex
	Year     Span
	Unit     Unit
	Derived  bool // whether it speaks of shares, changes, standardised rates or the like
}

// ReadTitle reads lines of prose. Those that credit a source or date the export are passed over.
func ReadTitle(lines ...string) Title {
	var t Title
	var measures, sexes, topics []Term
	var years []Span
	for _, line := range lines {
		words := split(withoutUnit(line))
		subjects, _ := scan(Topic, words)
		if has(subjects, "aside") || strings.Contains(line, "©") {
			continue
		}
		t.Unit = cmp.Or(t.Unit, UnitIn(line))
		named, _ := scan(Column, words)
		found, _ := scan("sex", words)
		vetoes, _ := scan("veto", words)
		measures, sexes, topics = append(measures, named...), append(sexes, found...), slices.Concat(topics, subjects, vetoes)
		// A year counts if it stands with the table's subject or by itself, and so not as the date of a report.
		these, rest := yearsIn(line)
		if periods := slices.DeleteFunc(slices.Clone(these), func(s Span) bool { return !s.Ranged }); len(periods) == 1 {
			these = periods // as in "2017-2019, provisional at the end of 2020"
		}
		_, others := scan("filler", split(rest))
		if term, _ := Lookup(Column, rest); named != nil || found != nil || has(subjects, "table") || has(subjects, "mortality") || others == nil || term.Name == "year" {
			years = append(years, these...)
		}
	}
	if years = slices.Compact(years); len(years) == 1 {
		t.Year = years[0]
	}
	if sex := oneSex(sexes); sex != surface.Total || !has(sexes, "male") && !has(sexes, "female") {
		t.Sex = sex
	}
	if t.Derived = has(topics, "derived") || has(topics, "always") || t.Unit.Percent; !has(topics, "always") {
		t.Measure = oneMeasure(measures, topics, t.Unit.Per != 0)
		if count := oneMeasure(measures, topics, false); t.Unit.Percent && (count == "deaths" || count == "population") {
			t.Measure, t.SharesOf = "", count
		}
	}
	return t
}

// oneMeasure finds the measure that a title speaks of, if there is just one.
func oneMeasure(named, topics []Term, perSomething bool) string {
	rate, chance := has(topics, "rate") || perSomething, has(topics, "chance")
	var found []string
	for _, term := range named {
		name := term.Name
		switch count := name == "deaths" || name == "population"; {
		case name == "age", name == "population" && (rate || has(topics, "mortality")), count && has(topics, "table") && !rate && !chance:
			continue // a life table's deaths are dx, and its population is only whom it is about
		case name == "deaths" && chance:
			name = "qx"
		case name == "deaths" && rate:
			name = "mx"
		}
		found = append(found, name)
	}
	if slices.Sort(found); len(slices.Compact(found)) != 1 || found[0] == Other {
		return ""
	}
	return found[0]
}
