package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/surface"
)

// HMDCountries lists the codes of the 22 populations of the Human Mortality Database that are always
// available, by download or as stand-ins. Any other loads if its files are in the data folder or imported.
func HMDCountries() []string {
	var codes []string
	for _, f := range hmdData.Files {
		codes = append(codes, hmdData.Group(f.Name))
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// CountryName is the English name for an HMD code, such as "Japan" for JPN. Other text is returned as it is.
func CountryName(code string) string { return cmp.Or(hmd.CountryName(code), code) }

// HMD loads a population's deaths and exposures by calendar year and age, 0 to 110+, from the files
// Deaths_1x1 and Exposures_1x1 of the Human Mortality Database. country is an HMD code, such as "JPN",
// or a name; sex is Female, Male or Total. Missing years, such as Belgium's 1914-1918, are NaN.
func HMD(country string, sex surface.Sex) (*surface.Surface, error) {
	files, err := loadHMD(country, sex, hmdDeaths, hmdExposures)
	if err != nil {
		return nil, err
	}
	return files.surface(sex)
}

// HMDPopulation loads the number of people by age on 1 January of each year. Where the territory
// changed on that day, the count is for the new one.
func HMDPopulation(country string, sex surface.Sex) (*surface.Population, error) {
	files, err := loadHMD(country, sex, hmdPopulation)
	if err != nil {
		return nil, err
	}
	g, counts, err := files.columns(string(sex))
	if err != nil {
		return nil, err
	}
	p, err := surface.NewPopulation(surface.Identity{Country: files.country, Sex: sex}, g, counts[0])
	if err != nil {
		return nil, err
	}
	p.Notes = files.notes
	return p, nil
}

// HMDCohorts loads the HMD's own cohort data, by year of birth and age, from cMx_1x1 and
// cExposures_1x1; deaths are their product. Only AUS and FRATNP have downloads and stand-ins. For any country,
// [surface.Surface.ByCohort] approximates cohorts by the diagonals of [HMD].
func HMDCohorts(country string, sex surface.Sex) (*surface.Surface, error) {
	files, absent := findHMD(country, sex, hmdCohortRates, hmdCohortExposures)
	if absent == nil {
		return files.surface(sex)
	} else if !errors.Is(absent, catalogue.ErrAbsent) {
		return nil, absent
	}
	if _, pinned := hmdData.Pinned(hmdCohortRates.file(files.country)); !pinned {
		return nil, fmt.Errorf("%w, or take the diagonals of datasets.HMD with ByCohort", absent)
	}
	files.tables = []hmdTable{hmdDeaths, hmdExposures}
	files, err := files.standIn(absent)
	if err != nil {
		return nil, err
	}
	periods, err := files.surface(sex)
	if err != nil {
		return nil, err
	}
	return periods.ByCohort(), nil
}

// surface makes a surface, paired with the other sex, from deaths or rates and exposures.
func (h *hmdFiles) surface(sex surface.Sex) (*surface.Surface, error) {
	s, err := h.oneSex(sex)
	if err != nil || sex == surface.Total {
		return s, err
	}
	otherSex := surface.Female
	if sex == surface.Female {
		otherSex = surface.Male
	}
	other, err := h.oneSex(otherSex)
	if err != nil {
		return nil, err
	}
	return s.WithOtherSex(other), nil
}

func (h *hmdFiles) oneSex(sex surface.Sex) (*surface.Surface, error) {
	g, columns, err := h.columns(string(sex))
	if err != nil {
		return nil, err
	}
	deaths, exposure := columns[0], columns[1]
	if h.tables[0].kind == hmd.Rates {
		for i, e := range exposure {
			if deaths[i] *= e; e == 0 {
				deaths[i] = 0
			}
		}
	}
	s, err := surface.New(surface.Identity{Country: h.country, Sex: sex}, g, deaths, exposure)
	if err != nil {
		return nil, fmt.Errorf("datasets: %s: %w", h.notes.Data(), err)
	}
	s.Notes = h.notes
	return s, nil
}
