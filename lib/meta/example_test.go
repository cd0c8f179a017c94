package meta_test

import (
	"fmt"

	"github.com/lexis/lexis/lib/meta"
)

func ExampleNotes() {
	observed := meta.From(meta.Source{Provider: "HMD", Name: "JPN.Deaths_1x1", Release: "2024-03-01"})
	standIn := meta.From(meta.Source{Provider: "HMD", Name: "JPN.Population", Simulated: true})
	both := observed.With(standIn, observed).Warn("%d cells have no exposure", 3)
	fmt.Println(both.Data())
	fmt.Println(observed.Simulated(), both.Simulated(), both.Warnings)
	// Output:
	// HMD JPN.Deaths_1x1 (2024-03-01); SIMULATED stand-in for HMD JPN.Population
	// false true [3 cells have no exposure]
}

func ExampleNotes_Data() {
	var notes meta.Notes
	for i, country := range []string{"AUS", "BEL", "CAN", "DNK"} {
		notes = notes.With(meta.From(meta.Source{Provider: "HMD", Name: country, Release: fmt.Sprint(2020 + i)}))
	}
	fmt.Println(notes.Data())
	// Output: HMD, 4 files (releases 2020 to 2023)
}
