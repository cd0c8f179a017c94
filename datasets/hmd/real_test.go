package hmd_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/internal/testenv"
)

// Each folder's SOURCES.tsv states the release and years of its files.
func TestRealFilesMatchTheirManifests(t *testing.T) {
	data := testenv.RealData(t)
	for _, folder := range []string{"hmd", "formats/hmd"} {
		t.Run(folder, func(t *testing.T) {
			manifest, err := os.Open(filepath.Join(data, folder, "SOURCES.tsv"))
			if err != nil {
				t.Skipf("needs a manifest: %v", err)
			}
			defer manifest.Close()
			reader := csv.NewReader(manifest)
			reader.Comma = '\t'
			entries, err := reader.ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			for _, entry := range entries[1:] {
				checkRealFile(t, filepath.Join(data, folder, entry[0]), entry[6], entry[7]+"-"+entry[8])
			}
		})
	}
}

var rowStart = regexp.MustCompile(`^\s*(\w+,\w,)?\d{4}`)

func checkRealFile(t *testing.T, path, release, years string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	f, err := hmd.Parse(text, path)
	if err != nil {
		t.Error(err)
		return
	}
	for _, layout := range []string{"02 Jan 2006", "02-Jan-2006"} {
		if date, err := time.Parse(layout, release); err == nil {
			release = date.Format(time.DateOnly)
		}
	}
	first, last := f.Years()
	if _, ok := hmd.Detect(text[:1000], path); !ok || f.Release != release || fmt.Sprint(first, "-", last) != years || len(f.Notes.Warnings) > 0 {
		t.Errorf("%s: %+v, %d-%d, %v", path, f.Heading, first, last, f.Notes.Warnings)
	}
	if len(text) < 500_000 { // frames are slow
		want := len(slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return !rowStart.MatchString(line) }))
		if f.Kind != hmd.LifeTable {
			want *= 3
		}
		if table := f.Frame(); table.Err != nil || table.Nrow() != want || !table.Has("sex") || !table.Has("country") {
			t.Errorf("%s: %d rows, not %d, of %v (%v)", path, table.Nrow(), want, table.Names(), table.Err)
		}
	}
}
