package formats

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets/internal/table"
)

// readWHO reads the raw files of the WHO Mortality Database. Columns Deaths2 to Deaths25, or Pop2 to Pop25,
// start at ages 0, 1, 2, 3, 4, 5, 10 and so on to 95. A country that groups ages more widely leaves some
// empty, so each group reaches to the next that is filled, and the last is open.
func readWHO(text string) (*table.Sheet, error) {
	t, err := table.Parse(text, "the table", &table.Options{})
	if err != nil {
		return nil, err
	}
	prefix, measure := "Deaths", "deaths"
	if t.Index("Pop2") >= 0 {
		prefix, measure = "Pop", "population"
	}
	ages := []int{0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95}
	first, sex := t.Index(prefix+"2"), t.Index("Sex")
	if sex < 0 || first < 0 || t.Index(prefix+"25") != first+len(ages)-1 {
		return nil, fmt.Errorf("it lacks some of the WHO's columns Sex and %s2 to %[1]s25; use the file as it was downloaded", prefix)
	}
	s, err := titled("of the WHO Mortality Database", nil, append(slices.Clone(t.Header[:sex]), "sex", "age", measure))
	sexes := map[string]string{"1": "male", "2": "female", "9": "unknown"}
	var unaged []int
	for i := 0; i < t.Len() && err == nil; i++ {
		cells := make([]string, sex+3)
		copy(cells[:sex], t.Row(i))
		cells[sex] = cmp.Or(sexes[t.Cell(i, sex)], t.Cell(i, sex))
		for k, next := 0, 1; k < len(ages) && err == nil; k, next = next, next+1 {
			for next < len(ages) && t.Cell(i, first+next) == "" {
				next++
			}
			if cells[sex+1], cells[sex+2] = fmt.Sprint(ages[k], "+"), t.Cell(i, first+k); next < len(ages) {
				cells[sex+1] = fmt.Sprint(ages[k], "-", ages[next]-1)
			}
			if cells[sex+2] != "" {
				err = s.Add(t.Line(i), cells)
			}
		}
		if unknown := t.Cell(i, first+len(ages)); unknown != "" && unknown != "0" || t.Cell(i, first) == "" {
			unaged = append(unaged, i)
		}
	}
	if err == nil && unaged != nil {
		s.Notes = s.Notes.Warn("%s: some are of unknown age, and are left out", t.Lines(unaged...))
	}
	return s, err
}
