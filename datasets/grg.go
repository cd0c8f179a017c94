package datasets

import (
	"bytes"
	"errors"

	"github.com/lexis/lexis/datasets/grg"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/lifetimes"
)

const grgFile = "GRG_data.csv"

var grgData = catalogue.Register(&catalogue.Dataset{
	ID:       "grg",
	Title:    "Gerontology Research Group, validated supercentenarians",
	Provider: "GRG",
	Licence:  "a copy in a GPL-3.0 repository; the GRG's own terms may differ",
	Citation: "Gerontology Research Group, Table A: verified supercentenarians, as of 1 January 2014.",
	Advice:   "The current list is at https://grg.org.",
	Files: []catalogue.File{{
		Name: grgFile, Repo: "philippberens/lifespan", Commit: "63ea4c1c835cecbc6a3808446329f61429edb561", Path: grgFile,
		SHA256: "2dcb6884eaad661b8d79d5e608244cd4dde19018da369c3c18a903c0470472ce", Bytes: 453886,
		Info: catalogue.Info{FirstYear: 1899, LastYear: 2013},
	}},
	Inspect: func(name string, content []byte) (catalogue.Info, error) {
		return yearsOfDeath(parseGRG(name, content))
	},
	HasStandIn: true,
})

func parseGRG(name string, content []byte) (lifetimes.Records, error) {
	return grg.Read(bytes.NewReader(content), name)
}

// GRG gives the supercentenarians validated by the Gerontology Research Group, the living among them
// censored. The list has no sampling frame and favours the oldest, so it shows who has been observed
// but gives biased estimates of mortality.
func GRG() (lifetimes.Records, error) {
	records, err := realGRG()
	if !errors.Is(err, catalogue.ErrAbsent) {
		return records, err
	}
	if records.Notes, err = grgData.StandIn("supercentenarians", err); err != nil {
		return lifetimes.Records{}, err
	}
	// The six countries with the most records, each with about as many as it has in the list.
	for i, c := range []struct {
		country string
		size    float64
	}{{"USA", 750}, {"JPN", 230}, {"FRATNP", 140}, {"GBRTENW", 115}, {"ITA", 120}, {"CAN", 45}} {
		records.People = append(records.People, register{c.country, 1960, 2013, 110, c.size / 33, 0.08, 10 + i}.simulate()...)
	}
	return records, nil
}

func realGRG() (lifetimes.Records, error) {
	file, err := grgData.Find(grgFile)
	if err != nil {
		return lifetimes.Records{}, err
	}
	return readPeople(file, "", parseGRG)
}
