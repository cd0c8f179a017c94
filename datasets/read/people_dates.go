package read

import (
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/lifetimes"
)

func (p *people) readDates(*job) error {
	var columns []int
	var into []*[]table.Date
	for k, dates := range []*[]table.Date{&p.birth, &p.death} {
		event := []string{"birth", "death"}[k]
		column, ok := p.columns[event]
		if parts := p.partsOf(event); slices.Contains(parts, column) && !slices.Contains(parts, -1) {
			var err error
			if *dates, err = p.table.DatesFromParts(parts[0], parts[1], parts[2]); err != nil {
				return err
			}
			p.table.Notes = p.table.Notes.State("the date of %s is in three columns", event)
		} else if ok {
			columns, into = append(columns, column), append(into, dates)
		}
	}
	dates, err := p.table.Dates(columns...)
	for k := range dates {
		*into[k] = dates[k]
	}
	return err
}

// partsOf finds the columns of an event's year, month and day, each −1 if there is none.
func (p *people) partsOf(event string) []int {
	return mapped([]string{"year", "month", "day"}, func(part string) int {
		return p.table.Index(event+part, part+"of"+event, part[:1]+"o"+event[:1])
	})
}

// readEntries reads the age or the date at which each person came under observation. Without it a fit
// would count the years before as survived, though nobody who died in them could have been listed.
func (p *people) readEntries(*job) error {
	t := p.table
	byAge, hasAge := p.columns["entry"]
	byDate, hasDate := p.columns["entry_date"]
	switch {
	case !hasAge && !hasDate:
		return nil
	case t.Index("ltrunc", "ltrunc1") >= 0, !hasAge && p.birth == nil:
		t.Notes = t.Notes.Warn("column %s is not used for late entry, which needs it as an age in a column ltrunc", table.Quote(t.Header[max(byAge, byDate)]))
		return nil
	case hasAge:
		ages, err := t.Numbers(byAge)
		if err != nil || slices.ContainsFunc(ages[0], func(age float64) bool { return age > 150 }) {
			t.Notes = t.Notes.Warn("column %s does not hold ages in years, and is not used for late entry", table.Quote(t.Header[byAge]))
			return nil //nolint:nilerr // the column is passed on as it is
		}
		p.entry = ages[0]
	default:
		dates, err := t.Dates(p.columns["birth"], byDate)
		if err != nil {
			return err
		}
		byAge, p.entry = byDate, make([]float64, t.Len())
		for i, date := range dates[1] {
			if p.entry[i] = nan; date.Year != 0 && p.birth[i].Year != 0 {
				p.entry[i] = lifetimes.Record{Birth: p.birth[i].Middle()}.AgeOn(date.Middle())
			}
		}
	}
	t.Notes = t.Notes.State("people enter late, so column %s gives ltrunc, the age from which each is at risk", table.Quote(t.Header[byAge]))
	return nil
}
