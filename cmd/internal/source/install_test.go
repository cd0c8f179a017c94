package source

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"testing/fstest"

	"github.com/lexis/lexis/internal/atomicfile"
)

type texts = map[string]string

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func moduleOf(files texts) fs.FS {
	module := fstest.MapFS{}
	for name, text := range files {
		module[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return module
}

func install(t *testing.T, dir string, files texts) Installed {
	t.Helper()
	done, err := Install(dir, moduleOf(files))
	check(t, err)
	return done
}

func save(t *testing.T, dir string, files texts) {
	t.Helper()
	for name, text := range files {
		check(t, atomicfile.Write(filepath.Join(dir, name), []byte(text)))
	}
}

func wantLab(t *testing.T, dir string, want texts) {
	t.Helper()
	got := texts{}
	check(t, eachFile(os.DirFS(dir), func(name string, data []byte) error {
		got[name] = string(data)
		return nil
	}))
	if delete(got, recordFile); !maps.Equal(got, want) {
		t.Errorf("the lab holds %v, want %v", got, want)
	}
}

func TestAnUpgradeChangesOnlyWhatTheUserHasNot(t *testing.T) {
	dir := t.TempDir()
	install(t, dir, texts{"same": "1", "old": "1", "edited": "1", "gone/deep/a": "1", "gone, edited": "1"})
	save(t, dir, texts{"edited": "mine", "gone, edited": "mine", "own": "mine", "clash": "mine"})
	second := texts{"same": "1", "old": "2", "edited": "2", "new": "2", "clash": "2"}
	want := Installed{Added: 1, Upgraded: 1, Removed: 1, Kept: []string{"clash", "edited"}, Dropped: []string{"gone, edited"}}
	for range 2 {
		if got := install(t, dir, second); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		want.Added, want.Upgraded, want.Removed = 0, 0, 0
	}
	wantLab(t, dir, texts{"same": "1", "old": "2", "edited": "mine", "new": "2", "clash": "mine", "own": "mine", "gone, edited": "mine"})
	if _, err := os.Stat(filepath.Join(dir, "gone")); err == nil {
		t.Error("an empty folder is left")
	}

	save(t, dir, texts{"edited": "1"}) // the edit is undone
	install(t, dir, texts{"edited": "3"})
	wantLab(t, dir, texts{"edited": "3", "clash": "mine", "own": "mine", "gone, edited": "mine"})
}

func TestABinaryBuiltInTheLabDoesNotMakeItsEditsOurs(t *testing.T) {
	dir, edits := t.TempDir(), texts{"a.go": "mine", "b.go": "mine"}
	install(t, dir, texts{"a.go": "1"})
	save(t, dir, edits)
	install(t, dir, edits)
	install(t, dir, texts{"a.go": "2"})
	wantLab(t, dir, edits)
}

func TestAnUpgradeThatStopsHalfwayIsFinishedByAnyLaterOne(t *testing.T) {
	dir := t.TempDir()
	install(t, dir, texts{"a": "1", "c": "1"})
	obstacle := filepath.Join(dir, "b")
	if err := os.Symlink("nowhere", obstacle); err != nil {
		t.Skip(err)
	}
	if _, err := Install(dir, moduleOf(texts{"a": "2", "b/b": "2", "c": "2"})); err == nil {
		t.Fatal("the upgrade was not stopped")
	}
	check(t, os.Remove(obstacle))
	wantLab(t, dir, texts{"a": "2", "c": "1"})
	third := texts{"a": "3", "c": "3"}
	install(t, dir, third)
	wantLab(t, dir, third)
}
