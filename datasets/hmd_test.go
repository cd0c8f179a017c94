package datasets_test

import (
	"archive/zip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/datasets/internal/catalogue"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
	"github.com/lexis/lexis/lib/surface"
)

// inventedHMD is a file from 2000 to lastYear whose every cell is women for women and twice that for men.
func inventedHMD(title string, release, lastYear int, women float64) string {
	text := fmt.Appendf(nil, "%s\tLast modified: 01 Feb %d;  Methods Protocol: v6 (2017)\n\nYear Age Female Male Total\n", title, release)
	for year := 2000; year <= lastYear; year++ {
		for age := range 111 {
			text = fmt.Appendf(text, "%d %d %v %v %v\n", year, age, women, 2*women, 3*women)
		}
	}
	return strings.ReplaceAll(string(text), " 110 ", " 110+ ")
}

func icelandicDeaths(release int) string {
	return inventedHMD("Iceland, Deaths (period 1x1), ", release, 2001, 200)
}

func icelandicExposures(release, lastYear int) string {
	return inventedHMD("Iceland, Exposure to risk (period 1x1), ", release, lastYear, 1000)
}

func useHMDFolder(t *testing.T, files map[string]string) {
	testenv.StandIns(t)
	dir := t.TempDir()
	t.Setenv(settings.DataVar, dir)
	for name, text := range files {
		path := filepath.Join(dir, name)
		verify.Must(0, os.MkdirAll(filepath.Dir(path), 0o755))
		verify.Must(0, os.WriteFile(path, []byte(text), 0o644))
	}
}

func TestHMDFilesAreFoundUnderTheProvidersNames(t *testing.T) {
	for _, pattern := range []string{"ISL.%s.txt", "x/ISL/STATS/%s.txt", "STATS/%s.txt", "%s (1).txt", "isl.%s.TXT"} {
		useHMDFolder(t, map[string]string{
			fmt.Sprintf(pattern, "Deaths_1x1"):    icelandicDeaths(2020),
			fmt.Sprintf(pattern, "Exposures_1x1"): icelandicExposures(2020, 2001),
			"old/ISL.Deaths_1x1.txt":              inventedHMD("Iceland, Deaths (period 1x1), ", 2010, 2001, 1),
		})
		s, err := datasets.HMD("Iceland", surface.Total)
		if err != nil || s.Deaths(110, 2001) != 600 || s.Rate(0, 2000) != 0.2 || len(s.Notes.Warnings) > 0 ||
			s.Notes.Data() != "HMD ISL.Deaths_1x1 (2020-02-01), ISL.Exposures_1x1 (2020-02-01)" {
			t.Errorf("%s: %v, %v", pattern, s, err)
		}
	}
}

func TestMixedHMDReleasesAreFlagged(t *testing.T) {
	useHMDFolder(t, map[string]string{
		"ISL.Deaths_1x1.txt": icelandicDeaths(2020), "ISL.Exposures_1x1.txt": icelandicExposures(2023, 2004),
	})
	s := verify.Must(datasets.HMD("ISL", surface.Male))
	if warnings := fmt.Sprint(s.Notes.Warnings); s.LastYear() != 2001 ||
		!strings.Contains(warnings, "different releases") || !strings.Contains(warnings, "only 2000-2001") {
		t.Errorf("%v: %s", s, warnings)
	}
}

func TestLifeTablesAreBuiltFromRealCountsWhenNoneArePublished(t *testing.T) {
	useHMDFolder(t, map[string]string{
		"ISL.Deaths_1x1.txt": icelandicDeaths(2020), "ISL.Exposures_1x1.txt": icelandicExposures(2020, 2001),
	})
	tables := verify.Must(datasets.HMDLifeTables("ISL", surface.Female))
	if notes := tables.Notes(); len(tables) != 2 || tables[0].Mx[30] != 0.2 || notes.Simulated() ||
		!strings.Contains(fmt.Sprint(notes.Warnings), "built from deaths") {
		t.Errorf("%d tables: %+v", len(tables), notes)
	}
}

func TestRealAndSimulatedHMDFilesAreNeverMixed(t *testing.T) {
	useHMDFolder(t, map[string]string{"JPN.Deaths_1x1.txt": inventedHMD("Japan, Deaths (period 1x1), ", 2020, 2001, 1)})
	s := verify.Must(datasets.HMD("JPN", surface.Male))
	if len(s.Notes.Sources) != 1 || !s.Notes.Simulated() || !strings.Contains(fmt.Sprint(s.Notes.Warnings), "JPN.Deaths_1x1") {
		t.Errorf("%+v", s.Notes)
	}
}

func TestTheJapaneseMortalityDatabaseIsNotTakenForTheHMD(t *testing.T) {
	useHMDFolder(t, map[string]string{
		"Deaths_1x1.txt":    inventedHMD("Japan, Deaths (1x1) JMD(IPSS)", 2020, 2001, 1),
		"Exposures_1x1.txt": inventedHMD("Japan, Exposure to risk (period 1x1) JMD(IPSS)", 2020, 2001, 9),
	})
	if s := verify.Must(datasets.HMD("JPN", surface.Male)); !s.Notes.Simulated() {
		t.Errorf("%+v", s.Notes)
	}
}

func TestABadHMDFileIsAnErrorAndNotAStandIn(t *testing.T) {
	sound := inventedHMD("Japan, Deaths (period 1x1), ", 2020, 2001, 1)
	for want, text := range map[string]string{
		"saved web page":          "<html>Log in</html>",
		"line 9":                  strings.Replace(sound, "2000 5 1", "2000 5 x", 1),
		"cut short":               sound[:strings.Index(sound, "2001 60")],
		`title is "Iceland`:       icelandicDeaths(2020),
		`title is "Japan, Death `: strings.Replace(sound, "Deaths", "Death rates", 1),
		"single years":            "Year Age Female Male Total\n2000 0 1 1 2\n2000 1-4 1 1 2\n2000 5+ 1 1 2\n",
	} {
		useHMDFolder(t, map[string]string{"JPN.Deaths_1x1.txt": text})
		_, err := datasets.HMD("JPN", surface.Female)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), settings.Data()) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestHMDExplainsABadRequest(t *testing.T) {
	testenv.StandIns(t)
	for want, id := range map[string]surface.Identity{
		"JPN (Japan), NLD": {Country: "Atlantis", Sex: surface.Male},
		"data import":      {Country: "ISL", Sex: surface.Male},
		"surface.Female":   {Country: "JPN", Sex: "women"},
	} {
		_, counts := datasets.HMD(id.Country, id.Sex)
		_, tables := datasets.HMDLifeTables(id.Country, id.Sex)
		if !strings.Contains(fmt.Sprint(counts), want) || !strings.Contains(fmt.Sprint(tables), want) {
			t.Errorf("%v: got %v and %v", id, counts, tables)
		}
	}
}

func TestImportTakesTheHMDsArchives(t *testing.T) {
	for archive, pattern := range map[string]string{"ISL.zip": "ISL/STATS/%[1]s.txt", "all.zip": "%[1]s/ISL.%[1]s.txt"} {
		testenv.StandIns(t)
		path := filepath.Join(t.TempDir(), archive)
		file := verify.Must(os.Create(path))
		w := zip.NewWriter(file)
		for stem, text := range map[string]string{
			"Deaths_1x1": icelandicDeaths(2020), "Exposures_1x1": icelandicExposures(2020, 2001), "Deaths_5x1": "unused",
		} {
			fmt.Fprint(verify.Must(w.Create(fmt.Sprintf(pattern, stem))), text)
		}
		verify.Must(0, w.Close())
		verify.Must(0, file.Close())
		if imported := verify.Must(datasets.Import(path)); imported.Nrow() != 2 || len(imported.Notes.Warnings) > 0 {
			t.Errorf("%s: %v", archive, imported)
		}
		if s := verify.Must(datasets.HMD("ISL", surface.Male)); s.Deaths(50, 2000) != 400 || s.Notes.Sources[0].Origin != "import" {
			t.Errorf("%s: %+v", archive, s.Notes)
		}
	}
}

func TestTheCatalogueIsComplete(t *testing.T) {
	for _, d := range catalogue.Datasets() {
		if d.ID == "" || d.Title == "" || d.Licence == "" || d.Citation == "" {
			t.Errorf("%+v lacks a field", d)
		}
		for _, f := range d.Files {
			if f.SHA256 != "" && (len(f.SHA256) != 64 || len(f.Commit) != 40 || f.Path == "" || !strings.Contains(f.Repo, "/")) {
				t.Errorf("%s: bad pin %+v", d.ID, f)
			}
		}
	}
}

// A loopback mirror serves the real files at their pinned addresses.
func TestTheHMDsPinsMatchTheRealFiles(t *testing.T) {
	data := testenv.RealData(t)
	paths := map[string]string{}
	for _, d := range catalogue.Datasets() {
		for _, f := range d.Files {
			paths["/"+f.Repo+"/"+f.Commit+"/"+f.Path] = filepath.Join(data, "hmd", f.Name)
		}
	}
	if _, err := os.Stat(filepath.Join(data, "hmd", "SOURCES.tsv")); err != nil {
		t.Skipf("needs the pinned copies: %v", err)
	}
	want := verify.Must(datasets.HMD("GBR_NP", surface.Male))
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, paths[r.URL.Path]) }))
	defer mirror.Close()
	t.Setenv(settings.MirrorVar, mirror.URL)
	t.Setenv(settings.DataVar, "")
	t.Setenv(settings.OfflineVar, "")
	if got := verify.Must(datasets.HMD("GBR_NP", surface.Male)); got.Rate(80, 2000) != want.Rate(80, 2000) || got.Notes.Sources[0].Origin != "download" {
		t.Errorf("got %+v", got.Notes)
	}
	if downloaded, cached, err := datasets.Fetch("hmd"); downloaded != 22*5+4-2 || cached != 2 || err != nil {
		t.Errorf("Fetch gives %d, %d, %v", downloaded, cached, err)
	}
}
