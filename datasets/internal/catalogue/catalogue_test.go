package catalogue

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lexis/lexis/datasets/internal/store"
	"github.com/lexis/lexis/internal/progress"
	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
)

// A file of the invented census is its release, a space, and any text.
const pinnedText = "2015 the public copy"

func census(t *testing.T) *Dataset {
	testenv.StandIns(t)
	pin := func(name string) File {
		return File{Name: name, Repo: "a/b", Commit: "c", Path: "my data/" + name, SHA256: store.Sum([]byte(pinnedText)),
			Bytes: int64(len(pinnedText)), Info: Info{Release: "2015"}}
	}
	return &Dataset{
		ID: "census", Provider: "ONS", Title: "Census", Licence: "open", Citation: "ONS (2015)", Advice: "Register.", HasStandIn: true,
		Files: []File{pin("ages.txt"), pin("towns.txt"), {Name: "people.txt"}},
		Inspect: func(name string, content []byte) (Info, error) {
			release, _, ok := strings.Cut(string(content), " ")
			if !ok {
				return Info{}, fmt.Errorf("%s is malformed", name)
			}
			return Info{Release: release}, nil
		},
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got the error %v, want one with %q", err, text)
	}
}

func write(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

func dataFolder(t *testing.T) string {
	dir := t.TempDir()
	t.Setenv(settings.DataVar, dir)
	return dir
}

func asText(_ string, content []byte) (string, error) { return string(content), nil }

func load(d *Dataset, name string) (string, error) {
	c, err := d.Find(name)
	if err != nil {
		return "", err
	}
	text, err := Parse(c, asText)
	return c.Origin + ": " + text, err
}

func wantFile(t *testing.T, d *Dataset, name, want string) {
	t.Helper()
	if got, err := load(d, name); got != want || err != nil {
		t.Fatalf("%s is %q (%v), want %q", name, got, err, want)
	}
}

func importText(t *testing.T, d *Dataset, name, text string) {
	t.Helper()
	_, _, err := Import([]*Dataset{d}, write(t, t.TempDir(), name, text))
	check(t, err)
}

func openStore(t *testing.T) store.Store {
	s, err := store.Open()
	check(t, err)
	return s
}

type notices []string

func (*notices) Status(string)           {}
func (n *notices) Notice(message string) { *n = append(*n, message) }

func listen(t *testing.T) *notices {
	n := &notices{}
	noticed.Clear()
	progress.Use(n)
	t.Cleanup(func() { progress.Use(nil) })
	return n
}

func TestOrderOfResolution(t *testing.T) {
	d := census(t)
	if _, err := d.Find("ages.txt"); !errors.Is(err, ErrAbsent) {
		t.Fatalf("offline: %v", err)
	}
	serve(t, wholeFile)
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	importText(t, d, "ages.txt", "2001 mine")
	wantFile(t, d, "ages.txt", "import: 2001 mine")
	write(t, dataFolder(t), "a/b/AGES.TXT", "1999 old but chosen")
	wantFile(t, d, "ages.txt", "data folder: 1999 old but chosen")

	all, err := d.All()
	check(t, err)
	var origins []string
	for _, c := range all {
		origins = append(origins, c.Origin)
	}
	if !slices.Equal(origins, []string{FromFolder, FromImport, FromDownload}) {
		t.Errorf("All gives %v", origins)
	}
}

func TestTheNewerReleaseIsUsed(t *testing.T) {
	d := census(t)
	importText(t, d, "ages.txt", "2020 new")
	importText(t, d, "ages.txt", "2010 old")
	wantFile(t, d, "ages.txt", "import: 2020 new")
	dir := dataFolder(t)
	for _, release := range []string{"a/2001", "b/2003", "c/2002", ".hidden/2009"} {
		write(t, dir, filepath.Dir(release)+"/ages.txt", filepath.Base(release)+" x")
	}
	wantFile(t, d, "ages.txt", "data folder: 2003 x")

	bad := write(t, dir, "d/ages.txt", "<html>")
	_, err := load(d, "ages.txt")
	if wantError(t, err, bad); errors.Is(err, ErrAbsent) {
		t.Error("a malformed file passes for absent")
	}
}

func TestLinksAreFollowedOnce(t *testing.T) {
	d, dir, elsewhere := census(t), dataFolder(t), t.TempDir()
	write(t, elsewhere, "ages.txt", "2001 linked")
	if err := errors.Join(os.Symlink(elsewhere, filepath.Join(dir, "out")), os.Symlink(dir, filepath.Join(elsewhere, "back"))); err != nil {
		t.Skip(err)
	}
	if all, err := d.All(); err != nil || len(all) != 1 {
		t.Errorf("got %d copies (%v)", len(all), err)
	}
}

func TestAMissingDataFolderIsAnError(t *testing.T) {
	d := census(t)
	t.Setenv(settings.DataVar, filepath.Join(t.TempDir(), "typo"))
	_, err := d.Find("ages.txt")
	wantError(t, err, settings.DataVar)
}

func TestAFileIsParsedOnceUntilItChanges(t *testing.T) {
	d, dir := census(t), dataFolder(t)
	age := func(hours time.Duration, paths ...string) {
		for _, path := range paths {
			check(t, os.Chtimes(path, time.Time{}, time.Now().Add(-hours*time.Hour)))
		}
	}
	age(3, write(t, dir, "ages.txt", "2001 a"), dir)
	parses := 0
	read := func() string {
		c, err := d.Find("ages.txt")
		if err != nil {
			return err.Error()
		}
		text, _ := Parse(c, func(_ string, content []byte) ([]byte, error) { parses++; return content, nil })
		return string(text)
	}
	var readers sync.WaitGroup
	for range 8 {
		readers.Go(func() { read() })
	}
	if readers.Wait(); parses != 1 {
		t.Errorf("%d parses", parses)
	}
	age(2, write(t, dir, "ages.txt", "2001 b"))
	if got := read(); got != "2001 b" {
		t.Errorf("after an edit: %s", got)
	}
	if runtime.GOOS == "linux" || runtime.GOOS == "darwin" {
		path := filepath.Join(dir, "ages.txt")
		before, err := os.Stat(path)
		check(t, err)
		time.Sleep(20 * time.Millisecond) // a tick of the file system's clock
		check(t, os.Chtimes(write(t, dir, "ages.txt", "2001 x"), time.Time{}, before.ModTime()))
		if got := read(); got != "2001 x" {
			t.Errorf("after an edit that kept the size and the date: %s", got)
		}
	}
	write(t, dir, "new/ages.txt", "2002 c")
	if got := read(); got != "2002 c" {
		t.Errorf("after a new release: %s", got)
	}
}

func TestHoldingsSayWhereFilesWouldComeFrom(t *testing.T) {
	d := census(t)
	sources := func() (list []string) {
		holdings, err := d.Holdings()
		check(t, err)
		for _, h := range holdings {
			list = append(list, fmt.Sprint(h.Files, " ", h.Source, " ", h.Release))
		}
		return list
	}
	if got := sources(); !slices.Equal(got, []string{"[ages.txt people.txt towns.txt] SIMULATED stand-in "}) {
		t.Errorf("offline: %q", got)
	}
	requests := serve(t, wholeFile)
	importText(t, d, "ages.txt", "2020 x")
	write(t, dataFolder(t), "people.txt", "malformed")
	want := []string{"[ages.txt] import 2020", "[people.txt] unreadable ", "[towns.txt] not yet downloaded 2015"}
	if got := sources(); !slices.Equal(got, want) || requests.Load() > 0 {
		t.Errorf("online: %q after %d requests", got, requests.Load())
	}
}

// testdata/format1 was written by the first release. Never regenerate it: add a folder for each new format.
func TestAStoreOfFormat1Opens(t *testing.T) {
	d := census(t)
	check(t, os.CopyFS(os.Getenv(settings.CacheVar), os.DirFS("testdata/format1")))
	wantFile(t, d, "ages.txt", "download: "+pinnedText)
	wantFile(t, d, "people.txt", "import: 2020 the newer import")
}

func TestAStoreOfALaterFormatIsLeftAlone(t *testing.T) {
	d := census(t)
	write(t, os.Getenv(settings.CacheVar), "data/FORMAT", "2\n")
	_, err := d.Find("ages.txt")
	wantError(t, err, "update Lexis")
	_, _, err = Import([]*Dataset{d}, write(t, t.TempDir(), "ages.txt", "2001 x"))
	wantError(t, err, "update Lexis")
}
