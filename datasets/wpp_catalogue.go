package datasets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/datasets/internal/wppstandin"
	"github.com/lexis/lexis/datasets/wpp"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/lib/surface"
)

const wppRelease = "2019"

var wppData = catalogue.Register(&catalogue.Dataset{
	ID:       "wpp",
	Title:    "UN World Population Prospects 2019",
	Provider: "UN WPP",
	Licence:  "CC BY 3.0 IGO",
	Citation: "United Nations, Department of Economic and Social Affairs, Population Division (2019). " +
		"World Population Prospects 2019.",
	Advice:     "Later revisions are at https://population.un.org/wpp; Lexis uses the files of the R package wpp2019.",
	Files:      wppFiles,
	Inspect:    inspectWPP,
	HasStandIn: true,
})

var wppFiles = []catalogue.File{
	wppPin("e0F", 1950, 2019, 30035, "a46c5214dad525d64298de2041a94c2bbacffe226a5d0ce8e330729d5b24f8e0"),
	wppPin("e0F_supplemental", 1750, 1949, 5130, "bd00968c00625ef68af5d3fdc6af79fe1f93c6c769b9e2f3808aeb5fefd2a922"),
	wppPin("e0Fproj", 2020, 2099, 32357, "6b3000dc7af342476c15020604353ed027a82d5cccd90e1d0207b28e9b81e0b5"),
	wppPin("e0Fproj80l", 2020, 2099, 35817, "4bec0f4bb820d6cbc643f7493ae80fdb7623214f5d42fec50419417670817bb5"),
	wppPin("e0Fproj80u", 2020, 2099, 35807, "127b0dad5f8f86699f1b6dc168a65fd871e1ed8f90d62eedb53fedb5a60d79bd"),
	wppPin("e0Fproj95l", 2020, 2099, 35815, "3ca07a53d537f0bea07a8d77403824354af8c2da6c04b3e71b7b44518214fb22"),
	wppPin("e0Fproj95u", 2020, 2099, 35823, "887ade4a93092e2d46ac04123bf741d3bb6fe294fcdc9574d724004a74448591"),
	wppPin("e0M", 1950, 2019, 29988, "258e9d50ade7ba201e50d3b12e167616d5ef032d58951e9f52a686098be30468"),
	wppPin("e0M_supplemental", 1750, 1949, 5130, "b92e59c9b927b817bcf4f53b58e27ff0639014453ebac0304ce20447e38bcf55"),
	wppPin("e0Mproj", 2020, 2099, 32374, "ddaebaefb8b88bfddaf87cb30e0da21813a4112ca61d9a0cf445f3c6f0807ccd"),
	wppPin("e0Mproj80l", 2020, 2099, 35780, "73588585448f38b67c5f9b4883b5a4ff59c23de93bc246be76542694b4eea7d2"),
	wppPin("e0Mproj80u", 2020, 2099, 35826, "9a82681e2e2aac9f605533f7e5596257e8fd6ab357588a0945efef6dd71434aa"),
	wppPin("e0Mproj95l", 2020, 2099, 35815, "7552023543838fb3b0adc6f6d176eda394337a9ea603bd0bbd5df0b589afada6"),
	wppPin("e0Mproj95u", 2020, 2099, 35804, "81f11ebdf5f6cb870e28477d62c621a6a730fb7397000cfff6d9cfeaf3bfb8c0"),
	wppPin("mxF", 1950, 2099, 1959330, "73da1c60e4bc3b893d44712cf3a8314a427809ae694d20bf1960b41600e48ebd"),
	wppPin("mxM", 1950, 2099, 1967267, "1be5a0188c2158bc2318936cf0600748f3fb9933e4f15842eb45931203d5d22b"),
	wppPin("popF", 1950, 2020, 692310, "5ddbfbd2bb9fd0d314ccf54ad1d9ecbd2a676c2f3bd5258ff902da4938a1cf89"),
	wppPin("popFprojMed", 2025, 2100, 779699, "cea3623f0732002c896bf5c2213a983f09298d7bec7d4cabf4159434559bdb48"),
	wppPin("popM", 1950, 2020, 687860, "b2e643e8929424309176c5a21b0d18eeba2ade375d2b2270fefb3e233176e8e0"),
	wppPin("popMprojMed", 2025, 2100, 776744, "5b5f2e10be738ceba198903b5140b9a2761171869cc87a95556c401b3acff98f"),
}

func wppPin(stem string, firstYear, lastYear int, size int64, sha256 string) catalogue.File {
	return catalogue.File{
		Name: stem + ".txt", Repo: "cran/wpp2019", Commit: "a1693cc46274ad5905bd93327e988f91692fb4da",
		Path: "data/" + stem + ".txt", SHA256: sha256, Bytes: size,
		Info: catalogue.Info{Release: wppRelease, FirstYear: firstYear, LastYear: lastYear},
	}
}

// parseWPP reads a file of the catalogue, and checks that it has the years and ages of its namesake in
// the 2019 revision. Other revisions use the same names.
func parseWPP(name string, content []byte) (*wpp.Table, error) {
	t, err := wpp.Read(bytes.NewReader(content), name)
	if err != nil {
		return nil, err
	}
	want := wppInfo(name)
	years, ages := []int{}, wppstandin.Ages(name)
	for year := want.FirstYear; year <= want.LastYear; year += 5 {
		years = append(years, year)
	}
	if !slices.Equal(t.Years, years) || !slices.Equal(t.Ages, ages) {
		return nil, fmt.Errorf("datasets: %s has not the years (%d–%d) and ages of that file in WPP 2019; "+
			"use the one from the R package wpp2019", name, want.FirstYear, want.LastYear)
	}
	return t, nil
}

func wppInfo(name string) catalogue.Info {
	return wppFiles[slices.IndexFunc(wppFiles, func(f catalogue.File) bool { return f.Name == name })].Info
}

func inspectWPP(name string, content []byte) (catalogue.Info, error) {
	_, err := parseWPP(name, content)
	return wppInfo(name), err
}

// wppTables are the files that a result needs, by stem, all real or all simulated.
type wppTables struct {
	byStem map[string]*wpp.Table
	notes  meta.Notes
	found  wpp.Location // what locate first found
}

// loadWPP reads files named by their stems, in which ? stands for both F and M. what names the
// result, should it be simulated.
func loadWPP(what string, patterns ...string) (wppTables, error) {
	w := wppTables{byStem: map[string]*wpp.Table{}}
	var stems []string
	for _, pattern := range patterns {
		stems = append(stems, wppStem(pattern, surface.Female), wppStem(pattern, surface.Male))
	}
	stems = slices.Compact(stems)
	var names []string
	for _, stem := range stems {
		names = append(names, stem+".txt")
	}
	err := wppData.FindEach(names, func(file *catalogue.Copy) (err error) {
		w.notes = w.notes.With(meta.From(file.Source(wppRelease)))
		w.byStem[strings.TrimSuffix(file.Name, ".txt")], err = catalogue.Parse(file, parseWPP)
		return err
	})
	if !errors.Is(err, catalogue.ErrAbsent) {
		return w, err
	}
	if w.notes, err = wppData.StandIn(what, err); err != nil {
		return w, err
	}
	for _, stem := range stems {
		w.byStem[stem] = wppstandin.Table(stem)
	}
	return w, nil
}

func wppStem(pattern string, sex surface.Sex) string {
	return strings.Replace(pattern, "?", strings.ToUpper(string(sex[:1])), 1)
}

// locate finds a country in a table. The UN has no parts of countries, so England and Wales, say,
// gives the United Kingdom, with a warning. The files spell a few names differently, so the first
// table asked settles the code and the name.
func (w *wppTables) locate(stem, country string) (*wpp.Table, wpp.Location, error) {
	t, wanted := w.byStem[stem], country
	if code := hmd.Code(country); code != "" {
		for national, number := range wpp.Codes() {
			if national[:3] != code[:3] {
				continue
			}
			if wanted = strconv.Itoa(number); national != code {
				w.notes = w.notes.Warn("the UN has no figures for %s, so these are for %s as a whole",
					CountryName(code), CountryName(national))
			}
		}
	}
	if w.found.Name != "" {
		wanted = strconv.Itoa(w.found.Code)
	}
	l, ok := t.Find(wanted)
	switch {
	case ok:
		l.Name = cmp.Or(w.found.Name, l.Name)
		w.found = l
		return t, l, nil
	case w.notes.Simulated():
		return t, l, fmt.Errorf("datasets: the stand-in for UN WPP has only the HMD's countries, and not %q; "+
			"use an HMD code such as JPN, or run 'lexis data fetch wpp'", country)
	}
	return t, l, fmt.Errorf("datasets: UN WPP %s has no location %q; give an HMD code such as JPN, "+
		"or the UN's name or number, such as Brazil or 76", stem, country)
}

// wppCountry is what the column country holds: the HMD code, or else the UN's name.
func wppCountry(l wpp.Location) string {
	for code, number := range wpp.Codes() {
		if number == l.Code {
			return code
		}
	}
	return l.Name
}
