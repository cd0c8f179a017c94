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

	// The tables on which claims rest, and which a run also publishes.
	assumptions, from105, sensitivity frame.Frame

	// The results that only a download from the IDL can check, and those that the open records can in its place.
	needDownload, needAny int
}

const needsDownload = "Needs your own download from the IDL."

// openCountries are those whose records are openly licensed.
var openCountries = []string{"FRATNP", "GBRTENW"}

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
		return needsDownload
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
	if c.Kind() == paper.Finding {
		l.needDownload++
	}
	if why := l.lacking(countries); why != "" {
		others := slices.ContainsFunc(countries, func(country string) bool { return slices.Contains(l.present, country) })
		found := c.Measured()
		measured := found != "" && found != "no value" && !strings.Contains(found, "NaN") && !l.records.Notes.Simulated()
		if others && measured && c.Kind() == paper.Finding {
			why += " The records at hand give " + found + "."
		}
		c = paper.Missing(c.ID, c.Text, c.Published, why).As(c.Kind())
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

// addOpen is [ledger.addFinding] for a claim that the open records can put to the test, if with less power.
func (l *ledger) addOpen(c paper.Claim, criterion string) {
	l.needAny++
	switch {
	case l.native:
		l.addFinding(c, criterion)
		l.needDownload-- // it is counted in needAny
	case slices.Equal(l.present, openCountries):
		scope := fmt.Sprintf(" Judged only on the open records of France and of England and Wales: %d deaths, where the paper has 1,119.",
			l.records.Above(Threshold).Len())
		c = c.DueTo(paper.InData, "These are only part of the paper's records, and of a later release")
		l.claims = append(l.claims, c.Remark(criterion+scope).On(l.records.Notes))
	default:
		l.claims = append(l.claims, paper.Missing(c.ID, c.Text, c.Published, needsDownload).On(l.records.Notes))
	}
}

// needs says what the results, of which there are total, need of the IDL.
func (l *ledger) needs(total int) string {
	return fmt.Sprintf("%d of its %d results need your own download from the IDL; without one, %d more are judged on the "+
		"open French and English records alone.", l.needDownload, total, l.needAny)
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
	l := judgeRecords(records, seed)
	return l.claims, l.err
}

func judgeRecords(records lifetimes.Records, seed uint64) *ledger {
	l := newLedger(records)
	if l.err != nil {
		return l
	}
	l.assumptions, l.from105, l.sensitivity = Assumptions(records), From105(records, OwnWindow), Sensitivity(records)
	l.counts()
	l.shapes()
	l.tests()
	l.rate(seed)
	return l
}
