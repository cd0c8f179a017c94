package datasets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	countries "github.com/lexis/lexis/internal/country"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

// hmdFiles are the files of one country that a result needs, all real or all simulated.
type hmdFiles struct {
	country string
	tables  []hmdTable
	files   []hmdColumns // one for each table
	notes   meta.Notes
}

// hmdColumns is a file or its stand-in. Column returns values that the caller may alter.
type hmdColumns interface {
	Column(name string) (surface.Grid, []float64, error)
}

// An hmdGrid is a real file laid out by year and age, which is all that a cell need read back.
type hmdGrid struct {
	name, release string
	grid          surface.Grid
	columns       map[string][]float64
}

var lifeTableColumns = []string{"mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"}

func layOutHMD(name string, content []byte) (*hmdGrid, error) {
	file, err := parseHMD(name, content)
	if err != nil {
		return nil, err
	}
	names := []string{string(surface.Female), string(surface.Male), string(surface.Total)}
	if file.Kind == hmd.LifeTable {
		names = lifeTableColumns
	}
	h := &hmdGrid{name: name, release: file.Release, columns: map[string][]float64{}}
	for _, name := range names {
		// The grid has been checked, and a column that the file lacks is an error only to those who ask for it.
		if g, values, err := file.Column(name); err == nil {
			h.grid, h.columns[name] = g, values
		}
	}
	return h, nil
}

func (h *hmdGrid) Column(name string) (surface.Grid, []float64, error) {
	g := h.grid
	if g.Ages = slices.Clone(g.Ages); h.columns[name] == nil {
		return g, nil, fmt.Errorf("datasets: %s has no column %q; use the HMD's file as it is published", h.name, name)
	}
	return g, slices.Clone(h.columns[name]), nil
}

// loadHMD returns the real files if all can be had, and otherwise their stand-ins.
func loadHMD(country string, sex surface.Sex, tables ...hmdTable) (*hmdFiles, error) {
	h, err := findHMD(country, sex, tables...)
	if errors.Is(err, catalogue.ErrAbsent) {
		return h.standIn(err)
	}
	return h, err
}

// findHMD reads real files. If some are absent, it returns the others along with that error.
func findHMD(country string, sex surface.Sex, tables ...hmdTable) (*hmdFiles, error) {
	if !sex.Valid() {
		return nil, fmt.Errorf("datasets: the sex is %q; use surface.Female, surface.Male or surface.Total", sex)
	}
	code, err := hmdCode(country)
	if err != nil {
		return nil, err
	}
	h := &hmdFiles{country: code, tables: tables}
	var names []string
	for _, table := range tables {
		names = append(names, table.file(code))
	}
	return h, hmdData.FindEach(names, func(found *catalogue.Copy) error {
		file, err := catalogue.Parse(found, layOutHMD)
		if err == nil {
			h.files, h.notes = append(h.files, file), h.notes.With(meta.From(found.Source(file.release)))
		}
		return err
	})
}

// hmdCode returns the code of a country given by code or name.
func hmdCode(country string) (string, error) {
	if code := hmd.Code(country); code != "" {
		return code, nil
	}
	names, err := hmdData.Names()
	if err != nil {
		return "", err
	}
	var choices []string
	for _, name := range names {
		code := hmdData.Group(name)
		if strings.EqualFold(code, country) {
			return code, nil
		}
		choices = append(choices, fmt.Sprintf("%s (%s)", code, CountryName(code)))
	}
	if similar := countries.Similar(country); len(similar) > 0 {
		for i, code := range similar {
			similar[i] = fmt.Sprintf("%q (%s)", code, CountryName(code))
		}
		return "", fmt.Errorf("datasets: there is no HMD population %q; you may mean %s", country, strings.Join(similar, " or "))
	}
	return "", fmt.Errorf("datasets: there is no HMD population %q; choose from %s",
		country, strings.Join(slices.Compact(choices), ", "))
}

// columns returns a column of each file, over the years that all of them have.
func (h *hmdFiles) columns(name string) (surface.Grid, [][]float64, error) {
	grids, columns := make([]surface.Grid, len(h.files)), make([][]float64, len(h.files))
	var g surface.Grid
	for i, file := range h.files {
		var err error
		if grids[i], columns[i], err = file.Column(name); err != nil {
			return g, nil, err
		}
		if i == 0 {
			g = grids[0]
		}
		g.FirstYear, g.LastYear = max(g.FirstYear, grids[i].FirstYear), min(g.LastYear, grids[i].LastYear)
		if g.FirstYear > g.LastYear || !slices.Equal(g.Ages, grids[i].Ages) {
			return g, nil, fmt.Errorf("datasets: %s do not cover the same ages and years; use files of one release", h.notes.Data())
		}
	}
	for i := range columns {
		columns[i] = columns[i][grids[i].Index(g.Ages[0], g.FirstYear):][:g.Size()]
		if grids[i].Size() != g.Size() {
			h.notes = h.notes.Warn("the files of %s cover different years; only %d-%d are in both", h.country, g.FirstYear, g.LastYear)
		}
	}
	return g, columns, nil
}
