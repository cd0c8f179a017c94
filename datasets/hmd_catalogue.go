package datasets

import (
	_ "embed"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/lib/surface"
)

//go:embed hmd_pins.tsv
var hmdPins string

var hmdData = catalogue.Register(&catalogue.Dataset{
	ID:       "hmd",
	Title:    "Human Mortality Database",
	Provider: "HMD",
	Licence:  "CC BY 4.0",
	Citation: "HMD. Human Mortality Database. Max Planck Institute for Demographic Research (Germany), " +
		"University of California, Berkeley (USA), and French Institute for Demographic Studies (France). www.mortality.org.",
	Advice:     "For current releases, register at https://www.mortality.org and use 'lexis data import'.",
	Files:      readHMDPins(),
	Recognise:  recogniseHMD,
	Inspect:    inspectHMD,
	Group:      func(name string) string { return strings.Split(name, ".")[0] },
	HasStandIn: true,
})

// readHMDPins reads the embedded table, which a test checks.
func readHMDPins() []catalogue.File {
	var files []catalogue.File
	for _, line := range strings.Split(strings.TrimSpace(hmdPins), "\n")[1:] {
		f := strings.Split(strings.TrimSpace(line), "\t")
		file := catalogue.File{Name: f[0], Repo: f[1], Commit: f[2], Path: f[3], SHA256: f[4]}
		file.Release = f[6]
		file.Bytes, _ = strconv.ParseInt(f[5], 10, 64)
		if !strings.Contains(file.Name, ".c") { // a cohort file has no calendar years
			file.FirstYear, _ = strconv.Atoi(f[7])
			file.LastYear, _ = strconv.Atoi(f[8])
		}
		files = append(files, file)
	}
	return files
}

// An hmdTable is one of the HMD's files that Lexis uses.
type hmdTable struct {
	stem string
	kind hmd.Kind
	axis surface.Axis
	sex  surface.Sex
}

var (
	hmdDeaths          = hmdTable{stem: "Deaths_1x1", kind: hmd.Deaths}
	hmdExposures       = hmdTable{stem: "Exposures_1x1", kind: hmd.Exposures}
	hmdPopulation      = hmdTable{stem: "Population", kind: hmd.Population}
	hmdCohortRates     = hmdTable{stem: "cMx_1x1", kind: hmd.Rates, axis: surface.Cohort}
	hmdCohortExposures = hmdTable{stem: "cExposures_1x1", kind: hmd.Exposures, axis: surface.Cohort}
	hmdLifeTables      = map[surface.Sex]hmdTable{
		surface.Female: {stem: "fltper_1x1", kind: hmd.LifeTable, sex: surface.Female},
		surface.Male:   {stem: "mltper_1x1", kind: hmd.LifeTable, sex: surface.Male},
		surface.Total:  {stem: "bltper_1x1", kind: hmd.LifeTable, sex: surface.Total},
	}
	hmdTables = []hmdTable{
		hmdDeaths, hmdExposures, hmdPopulation, hmdCohortRates, hmdCohortExposures,
		hmdLifeTables[surface.Female], hmdLifeTables[surface.Male], hmdLifeTables[surface.Total],
	}
)

func (t hmdTable) file(country string) string { return country + "." + t.stem + ".txt" }

func hmdTableOf(stem string) (hmdTable, bool) {
	i := slices.IndexFunc(hmdTables, func(t hmdTable) bool { return strings.EqualFold(t.stem, stem) })
	if i < 0 {
		return hmdTable{}, false
	}
	return hmdTables[i], true
}

// recogniseHMD knows JPN.Deaths_1x1.txt, JPN/STATS/Deaths_1x1.txt, and a bare Deaths_1x1.txt whose
// title names the country. A browser's " (1)" may follow the stem.
func recogniseHMD(file string, head func() []byte) string {
	dir, base := path.Split(file)
	if !strings.EqualFold(path.Ext(base), ".txt") {
		return ""
	}
	stem, _, _ := strings.Cut(strings.TrimSuffix(base, path.Ext(base)), "(")
	country, stem, prefixed := strings.Cut(strings.TrimSpace(stem), ".")
	if !prefixed {
		country, stem = "", country
	}
	table, ok := hmdTableOf(stem)
	if !ok {
		return ""
	}
	if !prefixed {
		country = hmdCountryOfBareFile(dir, head())
	}
	if code := strings.ToUpper(country); hmd.CountryName(code) != "" || plausibleHMDCode(country) {
		return table.file(code)
	}
	return ""
}

func hmdCountryOfBareFile(dir string, head []byte) string {
	heading, _ := hmd.Detect(head, "")
	if heading.Provider != "" && heading.Provider != "HMD" {
		return "" // a relative of the HMD, with other methods and numbers
	}
	if dir = path.Clean(dir); strings.EqualFold(path.Base(dir), "STATS") {
		dir = path.Dir(dir)
	}
	if folder := strings.TrimSuffix(path.Base(dir), ".zip"); hmd.CountryName(folder) != "" {
		return folder
	}
	return heading.Country
}

// plausibleHMDCode admits populations that the HMD adds later.
func plausibleHMDCode(code string) bool {
	return len(code) >= 3 && len(code) <= 7 && strings.Trim(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" &&
		!slices.Contains([]string{"JMD", "CHMD", "USMDB"}, code)
}

// parseHMD reads a file of the catalogue, and checks that it holds what its name promises.
func parseHMD(name string, content []byte) (*hmd.File, error) {
	f, err := hmd.Parse(content, name)
	if err != nil {
		return nil, err
	}
	country, stem, _ := strings.Cut(strings.TrimSuffix(name, ".txt"), ".")
	want, _ := hmdTableOf(stem)
	// Related populations, such as FRATNP and FRACNP, may share a title.
	otherCountry := f.Country != "" && f.Country[:3] != country[:3]
	if otherCountry || f.Kind != want.kind || f.Axis != want.axis || f.Sex != want.sex {
		return nil, fmt.Errorf("datasets: %s does not hold what its name says (its title is %q); rename it or download it again",
			name, f.Title)
	}
	column := string(surface.Female)
	if f.Kind == hmd.LifeTable {
		column = "mx"
	}
	g, _, err := f.Column(column)
	if err == nil && g.Ages[len(g.Ages)-1]-g.Ages[0] >= len(g.Ages) {
		err = fmt.Errorf("datasets: %s does not have single years of age; use the HMD's 1x1 file", name)
	}
	return f, err
}

func inspectHMD(name string, content []byte) (catalogue.Info, error) {
	f, err := parseHMD(name, content)
	if err != nil {
		return catalogue.Info{}, err
	}
	info := catalogue.Info{Release: f.Release}
	if f.Axis == surface.Period {
		info.FirstYear, info.LastYear = f.Years()
	}
	return info, nil
}
