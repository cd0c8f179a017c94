package pearce

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/idl"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/reproductions/paper"
)

// tableA1 has the paper's counts of men and women.
var tableA1 = map[string][2]int{
	"AUT": {0, 6}, "BEL": {2, 17}, "CAN": {0, 12}, "DNK": {0, 3}, "GBRTENW": {9, 148}, "FIN": {0, 5}, "FRATNP": {8, 233},
	"DEUTNP": {3, 13}, "JPN": {10, 68}, "NOR": {1, 7}, "ESP": {9, 51}, "SWE": {1, 9}, "USA": {47, 457},
}

// The paper's counts of deaths from 110, and at 105-109.
const printedTotal, printedYounger = 1119, 13931

func printedCounts(countries []string) (men, women int) {
	for _, country := range countries {
		men, women = men+tableA1[country][0], women+tableA1[country][1]
	}
	return men, women
}

const otherRelease = "The records at hand are not of the paper's release"

func countClaim(id, whose string, published [2]int, men, women int) paper.Claim {
	format := func(men, women int) string { return fmt.Sprintf("%d + %d = %d", men, women, men+women) }
	return paper.Statement(id, "Men and women who died at 110 or over, "+whose+" (Table A-1)", format(published[0], published[1]),
		format(men, women), published == [2]int{men, women})
}

// counts enters the paper's account of its records. These are its inputs, and none is a result.
func (l *ledger) counts() {
	men, women := printedCounts(countriesOf())
	l.claims = append(l.claims, countClaim("count-all", "in all 13 countries", [2]int{90, 1029}, men, women).
		Analytic().As(paper.Consistency).Remark("The sum of the printed rows."))
	for _, country := range countriesOf() {
		l.countIn(country)
	}
	l.updates()

	input := func(c paper.Claim, countries ...string) {
		l.add(c.As(paper.Input).DueTo(paper.InData, otherRelease), countries)
	}
	oldest := l.records.Above(Threshold)
	abroad := oldest.Keep(func(p lifetimes.Record) bool {
		return p.Country == "FRATNP" && (p.Traits["died_in"] == "ITA" || p.Traits["died_in"] == "LBN")
	}).Len()
	younger := l.records.Keep(func(p lifetimes.Record) bool { return p.Age < Threshold })
	from, _ := younger.Levels("country")
	want := slices.DeleteFunc(allButJapan(), func(c string) bool { return c == "ESP" || c == "FIN" || c == "SWE" })
	days := (oldest.Oldest() - 122) * lifetimes.DaysPerYear
	japanese := oldest.Above(115).Keep(func(p lifetimes.Record) bool { return p.Country == "JPN" }).Len()

	input(paper.Number("french-abroad", "French supercentenarians who died in Italy or Lebanon (note to Table A-1)", "2",
		float64(abroad)), "FRATNP")
	input(paper.Number("semi-count", "Deaths at ages 105-109 (section 2.2)", "13,931", float64(younger.Len())), want...)
	input(paper.Statement("semi-countries", "They come from all countries but Finland, Japan, Spain and Sweden (section 2.2)",
		"9 countries", fmt.Sprintf("%d countries", len(from)), slices.Equal(from, want)), allButJapan()...)
	input(paper.Number("record-days", "The record age is 122 years and this many days (sections 1 and 5)", "164", days), "FRATNP")
	input(paper.Statement("japan-over-115", "Japan's records hold numerous deaths above 115 (section 2.2)", "numerous",
		fmt.Sprint(japanese), japanese >= 3).Remark("We take it to hold if there are three or more."), "JPN")
	l.claims = append(l.claims, paper.Claims{
		paper.Missing("living-2021", "In February 2021 the oldest living person was 118, and three others were over 115 (section 5)",
			"118; 3", "Needs the GRG's list of that date; ours is of 2014."),
		paper.Missing("figure-a1", "Figure A-1", "not in our copy", "Our copy of the paper has neither this figure nor its caption."),
	}.As(paper.Input)...)
}

func (l *ledger) countIn(country string) {
	open := !l.native && slices.Contains(openCountries, country) && slices.Contains(l.present, country)
	listed := func(p lifetimes.Record) bool { return p.Age >= Threshold }
	if open { // days over 365.25 can fall short of a birthday, and the years run on past the paper's
		listed = func(p lifetimes.Record) bool {
			return !p.Death.Before(p.Birth.AddDate(Threshold, 0, 0)) && slices.ContainsFunc(idl.Windows2021(), func(w idl.Window) bool {
				return w.Country == country && w.Ages.From == Threshold && !p.Death.Before(w.First) && !p.Death.After(w.Last)
			})
		}
	}
	men, women, _ := countBySex(l.records.Keep(func(p lifetimes.Record) bool { return p.Country == country && listed(p) }))
	c := countClaim("count-"+strings.ToLower(country), datasets.CountryName(country), tableA1[country], men, women).
		As(paper.Input).DueTo(paper.InData, otherRelease)
	switch {
	case open:
		l.claims = append(l.claims, c.Remark("Counted in the open records, over the paper's years.").On(l.records.Notes))
	case country == "JPN" && l.lacksOnlyJapan():
		men, women, _ := countBySex(l.records.Above(Threshold))
		l.add(countClaim(c.ID, "Japan", tableA1[country], 90-men, 1029-women).As(paper.Consistency).
			DueTo(paper.InData, otherRelease).Remark("The printed total, less the records of the other 12 countries."), allButJapan())
	default:
		l.add(c, []string{country})
	}
}

func (l *ledger) lacksOnlyJapan() bool {
	return l.lacking(allButJapan()) == "" && !slices.Contains(l.present, "JPN")
}

// updates enters Table A-2. Japan's printed count stands in for its records, if only they are lacking.
func (l *ledger) updates() {
	updates := Updates(l.records)
	l.err = cmp.Or(l.err, updates.Err)
	for i, published := range []string{"613", "404", "102"} {
		update := fmt.Sprint(i + 1)
		n, kind, remark, countries := l.value(updates, "update", update, "total"), paper.Input, "", countriesOf()
		if l.lacksOnlyJapan() {
			kind, remark, countries = paper.Consistency, "With Japan's printed 78 all put in the first update.", allButJapan()
			if men, women := printedCounts([]string{"JPN"}); i == 0 {
				n += float64(men + women)
			}
		}
		l.add(paper.Number("update-"+update, "Supercentenarians added in update "+update+" of the IDL (Table A-2)", published, n).
			As(kind).DueTo(paper.InData, otherRelease).Remark(remark), countries)
	}
}
