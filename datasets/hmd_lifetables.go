package datasets

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/lifetable"
	"github.com/lexis/lexis/lib/surface"
)

// HMDLifeTables loads the HMD's published period life tables, from fltper_1x1, mltper_1x1 or
// bltper_1x1, as rounded there. Missing years are left out.
//
// If that file cannot be had, the tables are built from [HMD] by the same protocol, and say so.
func HMDLifeTables(country string, sex surface.Sex) (lifetable.Series, error) {
	files, err := findHMD(country, sex, hmdLifeTables[sex])
	if errors.Is(err, catalogue.ErrAbsent) {
		return buildLifeTables(files.country, sex)
	} else if err != nil {
		return nil, err
	}
	var g surface.Grid
	columns := map[string][]float64{}
	for _, name := range lifeTableColumns {
		if g, columns[name], err = files.files[0].Column(name); err != nil {
			return nil, err
		}
	}
	var tables lifetable.Series
	n := len(g.Ages)
	for year := g.FirstYear; year <= g.LastYear; year++ {
		start := (year - g.FirstYear) * n
		column := func(name string) []float64 { return slices.Clip(columns[name][start : start+n]) }
		if math.IsNaN(column("lx")[0]) {
			continue
		}
		if i := slices.IndexFunc(column("lx"), math.IsNaN); i >= 0 {
			return nil, fmt.Errorf("datasets: %s lacks age %d in %d; download it again", files.notes.Data(), g.Ages[i], year)
		}
		tables = append(tables, &lifetable.Table{
			Identity: surface.Identity{Country: files.country, Sex: sex}, Notes: files.notes, Year: year,
			Age: slices.Clone(g.Ages), Mx: column("mx"), Qx: column("qx"), Ax: column("ax"), Lx: column("lx"),
			Dx: column("dx"), PersonYears: column("Lx"), Tx: column("Tx"), Ex: column("ex"),
		})
	}
	if len(tables) == 0 {
		return nil, fmt.Errorf("datasets: every year of %s is missing; download it again", files.notes.Data())
	}
	return tables, nil
}

func buildLifeTables(country string, sex surface.Sex) (lifetable.Series, error) {
	s, err := HMD(country, sex)
	if err != nil {
		return nil, err
	}
	if !s.Notes.Simulated() {
		s.Notes = s.Notes.Warn("%s is not at hand, so the tables are built from deaths and exposures", hmdLifeTables[sex].file(country))
	}
	return lifetable.Period(s, nil)
}
