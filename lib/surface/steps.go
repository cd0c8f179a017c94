package surface

import (
	"fmt"

	"github.com/lexis/lexis/lib/frame"
)

// FromGroupedYears is [FromFrame] for a table whose years are groups such as 1950-1954, given by the
// columns year and year_width. Each group stands at its middle year, here 1952, and the years between
// are missing. The forecasting models take such data in steps.
func FromGroupedYears(t frame.Table) (*Surface, error) {
	f := frame.From(t)
	years, err := f.Ints("year")
	if err != nil {
		return nil, err
	}
	widths, err := f.Ints("year_width")
	if err != nil {
		return nil, err
	}
	middles := make([]int, len(years))
	for row, width := range widths {
		if width < 1 {
			return nil, fmt.Errorf("surface: row %d: year_width is %d; give the number of years in the group", row+1, width)
		}
		middles[row] = years[row] + (width-1)/2
	}
	s, err := FromFrame(f.Drop("year_width").With(frame.Column("year", middles)))
	if err != nil {
		return nil, err
	}
	s.Notes = s.Notes.State("each group of years stands at its middle year, or the earlier of two")
	return s, nil
}
