package read

import (
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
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
