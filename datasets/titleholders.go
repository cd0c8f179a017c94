package datasets

import (
	_ "embed"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/oldest"
)

//go:embed titleholders.csv
var titleholdersCSV string

var titleholderData = catalogue.Register(&catalogue.Dataset{
	ID:       "titleholders",
	Title:    "The world's oldest living people since 1955",
	Provider: "GRG",
	Licence:  "published facts",
	Citation: "Gerontology Research Group. World's oldest person titleholders since 1955 (Table C). grg.org. " +
		"Model-compiled, and continued after 2018 from public pages.",
	Advice:   "Newer titleholders are announced at https://grg.org; add one with the method Succeed.",
	Embedded: &catalogue.Info{Release: "2025-04-30", FirstYear: 1955, LastYear: 2025},
})

// TitleholderTable has a row for each of the world's oldest living people since 1955: n, name, sex,
// country, birth and death, and how well each is attested. These are real facts and part of the program;
// titleholders.md explains the columns and gives the sources.
func TitleholderTable() frame.Frame {
	return frame.From(dataframe.ReadCSV(strings.NewReader(titleholdersCSV))).Noted(meta.From(meta.Source{
		Provider: titleholderData.Provider, Name: "titleholders", Release: titleholderData.Embedded.Release, Origin: "embedded",
	}))
}

// Titleholders is [TitleholderTable] as a succession. It ends on 30 April 2025, when the title last passed;
// [oldest.Succession.AliveOn] and [oldest.Succession.Succeed] bring it up to date.
func Titleholders() (oldest.Succession, error) { return oldest.FromFrame(TitleholderTable()) }
