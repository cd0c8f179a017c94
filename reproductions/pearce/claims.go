package pearce

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/reproductions/paper"
)

// A ledger gathers claims, knowing which of the paper's records are at hand.
type ledger struct {
	claims  paper.Claims
	records lifetimes.Records
	native  bool     // whether the records are a download from the IDL
	present []string // their countries
	err     error    // the first failure of a measurement
}

func newLedger(records lifetimes.Records) *ledger {
	l := &ledger{records: records}
	l.present, l.err = records.Levels("country")
	l.native = slices.ContainsFunc(records.People, func(p lifetimes.Record) bool {
		_, ok := p.Traits["update"]
		return ok
	})
	return l
}

// countriesOf lists the paper's countries in some regions, or in all.
func countriesOf(names ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(regions)), func(country string) bool {
		return len(names) > 0 && !slices.Contains(names, regions[country])
	})
}

// allButJapan are the countries that have records below 110, or might have had.
func allButJapan() []string { return countriesOf(northAmerica, northernEurope, southernEurope) }

// lacking says why a claim about these countries cannot be checked, or is empty if it can.
func (l *ledger) lacking(countries []string) string {
	if !l.native {
		return "Needs your own download from the IDL."
	}
	var names []string
	for _, country := range countries {
		if !slices.Contains(l.present, country) {
			names = append(names, datasets.CountryName(country))
		}
	}
	if names == nil {
		return ""
	}
	return "Needs the IDL's records for " + strings.Join(names, ", ") + "."
}

// add enters a claim that rests on the records of some countries. If any are lacking it is not checked, and
// its note gives what the others yield.
func (l *ledger) add(c paper.Claim, countries []string) {
	if why := l.lacking(countries); why != "" {
		others := slices.ContainsFunc(countries, func(country string) bool { return slices.Contains(l.present, country) })
		if found := c.Measured(); others && found != "" && !strings.Contains(found, "NaN") && !l.records.Notes.Simulated() {
			why += " The records at hand give " + found + "."
		}
		c = paper.Missing(c.ID, c.Text, c.Published, why)
	}
	l.claims = append(l.claims, c.On(l.records.Notes))
}

// addFinding enters a qualitative claim about all the records, which Japan's 7% are not needed to judge.
func (l *ledger) addFinding(c paper.Claim, criterion string) {
	if !slices.Contains(l.present, "JPN") {
		criterion += " Judged without Japan."
	}
	l.add(c.Remark(criterion), allButJapan())
}

// value is the number in the row of a table whose column key holds name, or NaN if there is no such row.
func (l *ledger) value(table frame.Frame, key, name, column string) float64 {
	row := table.Where(key, name)
	if l.err = cmp.Or(l.err, table.Err); row.Err != nil || row.Nrow() == 0 {
		return math.NaN()
	}
	v, err := row.Value(column)
	l.err = cmp.Or(l.err, err)
	return v
}

func (l *ledger) floats(table frame.Frame, column string) []float64 {
	values, err := table.Floats(column)
	l.err = cmp.Or(l.err, err)
	return values
}

// RecordClaims are the paper's claims about the IDL's records and the law that they follow.
func RecordClaims(records lifetimes.Records, seed uint64) (paper.Claims, error) {
	l := newLedger(records)
	if l.err != nil {
		return nil, l.err
	}
	l.counts()
	l.shapes()
	l.tests()
	l.rate(seed)
	return l.claims, l.err
}

// tableA1 has the paper's counts of men and women.
var tableA1 = map[string][2]int{
	"AUT": {0, 6}, "BEL": {2, 17}, "CAN": {0, 12}, "DNK": {0, 3}, "GBRTENW": {9, 148}, "FIN": {0, 5}, "FRATNP": {8, 233},
	"DEUTNP": {3, 13}, "JPN": {10, 68}, "NOR": {1, 7}, "ESP": {9, 51}, "SWE": {1, 9}, "USA": {47, 457},
}

func (l *ledger) counts() {
	oldest := l.records.Above(Threshold)
	count := func(id, whose string, want [2]int, records lifetimes.Records, countries []string) {
		male, female, _ := countBySex(records)
		format := func(n [2]int) string { return fmt.Sprintf("%d + %d = %d", n[0], n[1], n[0]+n[1]) }
		l.add(paper.Statement(id, "Men and women who died at 110 or over, "+whose+" (Table A-1)", format(want),
			format([2]int{male, female}), want == [2]int{male, female}), countries)
	}
	count("count-all", "in all 13 countries", [2]int{90, 1029}, oldest, countriesOf())
	for _, country := range countriesOf() {
		count("count-"+strings.ToLower(country), datasets.CountryName(country), tableA1[country],
			oldest.Keep(func(p lifetimes.Record) bool { return p.Country == country }), []string{country})
	}
	abroad := oldest.Keep(func(p lifetimes.Record) bool {
		return p.Country == "FRATNP" && (p.Traits["died_in"] == "ITA" || p.Traits["died_in"] == "LBN")
	})
	l.add(paper.Number("french-abroad", "French supercentenarians who died in Italy or Lebanon (note to Table A-1)", "2",
		float64(abroad.Len())), []string{"FRATNP"})

	updates := Updates(l.records)
	for i, published := range []string{"613", "404", "102"} {
		update := fmt.Sprint(i + 1)
		l.add(paper.Number("update-"+update, "Supercentenarians added in update "+update+" of the IDL (Table A-2)",
			published, l.value(updates, "update", update, "total")), countriesOf())
	}

	younger := l.records.Keep(func(p lifetimes.Record) bool { return p.Age < Threshold })
	from, _ := younger.Levels("country")
	want := slices.DeleteFunc(allButJapan(), func(c string) bool { return c == "ESP" || c == "FIN" || c == "SWE" })
	l.add(paper.Number("semi-count", "Deaths at ages 105-109 (section 2.2)", "13,931", float64(younger.Len())), want)
	l.add(paper.Statement("semi-countries", "They come from all countries but Finland, Japan, Spain and Sweden (section 2.2)",
		"9 countries", fmt.Sprintf("%d countries", len(from)), slices.Equal(from, want)), allButJapan())
	l.add(paper.Number("record-days", "The record age is 122 years and this many days (sections 1 and 5)", "164",
		(oldest.Oldest()-122)*lifetimes.DaysPerYear), []string{"FRATNP"})
	japanese := oldest.Above(115).Keep(func(p lifetimes.Record) bool { return p.Country == "JPN" }).Len()
	l.add(paper.Statement("japan-over-115", "Japan's records hold numerous deaths above 115 (section 2.2)", "numerous",
		fmt.Sprint(japanese), japanese >= 3).Remark("We take it to hold if there are three or more."), []string{"JPN"})
	l.claims = append(l.claims, paper.Missing("living-2021", "In February 2021 the oldest living person was 118, and "+
		"three others were over 115 (section 5)", "118; 3", "Needs the GRG's list of that date; ours is of 2014."))
}
