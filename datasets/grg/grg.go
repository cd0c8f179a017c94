// Package grg reads Table A of the Gerontology Research Group (GRG), its list of validated
// supercentenarians.
//
// The list is not a sample with a known frame: the older a person, the likelier to be on it. It
// shows who has been observed, and should not be used to estimate mortality.
package grg

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/lexis/lexis/datasets/internal/table"
	"github.com/lexis/lexis/lib/lifetimes"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

var sexes = map[string]surface.Sex{"F": surface.Female, "M": surface.Male}

// Read reads the columns Born, Died (empty for the living), Years, Days, S and "Residence/Place of
// death"; the name is for messages and notes. The living are censored at the age listed. Country is
// the HMD code of the place where there is one, and otherwise its name. Names of people are not kept.
func Read(r io.Reader, name string) (lifetimes.Records, error) {
	people, err := read(r, name)
	if err != nil {
		return lifetimes.Records{}, fmt.Errorf("grg: %w", err)
	}
	return lifetimes.Records{People: people, Notes: meta.From(meta.Source{Provider: "GRG", Name: name})}, nil
}

func read(r io.Reader, name string) ([]lifetimes.Record, error) {
	t, err := table.Read(r, name, nil)
	if err != nil {
		return nil, err
	}
	column := map[string]int{}
	for _, c := range []string{"Born", "Died", "Years", "Days", "S", "Residence/Place of death"} {
		if column[c] = t.Index(c); column[c] < 0 {
			return nil, fmt.Errorf("%s has no column %q; use the GRG's Table A with its own header", name, c)
		}
	}
	dates, err := t.Dates(column["Born"], column["Died"])
	if err != nil {
		return nil, err
	}
	ages, err := t.Numbers(column["Years"], column["Days"])
	if err != nil {
		return nil, err
	}
	people := make([]lifetimes.Record, t.Len())
	for i := range people {
		born, died := dates[0][i], dates[1][i]
		p := lifetimes.Record{Country: country(t.Cell(i, column["Residence/Place of death"])), Cohort: born.Year,
			Sex: sexes[t.Cell(i, column["S"])], Age: ages[0][i] + ages[1][i]/lifetimes.DaysPerYear, Birth: born.Time()}
		if !born.Full() || !(p.Age > 0) {
			return nil, t.Errorf(i, column["Born"], "needs to be a full date, with Years and Days beside it")
		}
		if died.Year == 0 {
			p.Upper = math.Inf(1)
		} else {
			p.Death = died.Time()
		}
		people[i] = p
	}
	return people, nil
}

// places are tried in order, so that a part of a country comes before the whole.
var places = [][2]string{
	{"Northern Ireland", "GBR_NIR"}, {"Scotland", "GBR_SCO"}, {"England", "GBRTENW"}, {"(Wales)", "GBRTENW"},
	{"USA", "USA"}, {"U.S.", "USA"}, {"Australia", "AUS"}, {"Austria", "AUT"}, {"Belgium", "BEL"},
	{"Canada", "CAN"}, {"Denmark", "DNK"}, {"Finland", "FIN"}, {"France", "FRATNP"}, {"Germany", "DEUTNP"},
	{"Ireland", "IRL"}, {"Israel", "ISR"}, {"Italy", "ITA"}, {"Japan", "JPN"}, {"Netherlands", "NLD"},
	{"New Zealand", "NZL_NP"}, {"Norway", "NOR"}, {"Portugal", "PRT"}, {"Slovenia", "SVN"}, {"Spain", "ESP"},
	{"Sweden", "SWE"}, {"Switzerland", "CHE"},
}

func country(text string) string {
	for _, p := range places {
		if strings.Contains(text, p[0]) {
			return p[1]
		}
	}
	name, _, _ := strings.Cut(text, " (")
	return name
}
