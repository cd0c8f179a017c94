package store

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/lexis/lexis/internal/settings"
)

var importedAt = time.Date(2024, 1, 2, 3, 4, 5, 0, time.UTC)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// oldHome gives the test a home whose cache has n imports, and returns the folder that is to keep them.
func oldHome(t *testing.T, n int) string {
	for _, name := range []string{"HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME", settings.CacheVar} {
		t.Setenv(name, "")
	}
	cache, err := settings.Cache()
	check(t, err)
	for i := range n {
		content := fmt.Append(nil, "file ", i)
		file := filepath.Join(cache, "data", "imports", "census", fmt.Sprint(i), Sum(content))
		check(t, errors.Join(os.MkdirAll(filepath.Dir(file), 0o755), os.WriteFile(file, content, 0o644), os.Chtimes(file, importedAt, importedAt)))
	}
	keep, err := settings.Keep()
	check(t, err)
	return keep
}

// wantImports opens the store as a new process would.
func wantImports(t *testing.T, n int) Store {
	t.Helper()
	adoptions.Clear()
	s, err := Open()
	check(t, err)
	found := 0
	for _, name := range s.Imported("census") {
		for _, path := range s.Releases("census", name) {
			found++
			content, _ := os.ReadFile(path)
			if info, err := os.Stat(path); err != nil || !Intact(path, content) || !info.ModTime().Equal(importedAt) {
				t.Errorf("%s is not as it was imported (%v)", path, err)
			}
		}
	}
	if found != n {
		t.Fatalf("%d imports, want %d", found, n)
	}
	return s
}

func TestImportsOutliveTheCacheAndStayWithdrawn(t *testing.T) {
	oldHome(t, 3)
	check(t, os.RemoveAll(wantImports(t, 3).Path(Imports, "census", "0", "")))
	s := wantImports(t, 2)
	if len(importsIn(s.cached)) != 3 {
		t.Error("a lab of the first release has lost its imports")
	}
	check(t, os.RemoveAll(s.cached))
	wantImports(t, 2)
}

func TestImportsThatCannotBeCopiedAreUsedWhereTheyAre(t *testing.T) {
	keep := oldHome(t, 3)
	check(t, errors.Join(os.MkdirAll(filepath.Dir(keep), 0o755), os.WriteFile(keep, nil, 0o644)))
	wantImports(t, 3)
	check(t, os.Remove(keep))
	check(t, os.RemoveAll(wantImports(t, 3).cached))
	wantImports(t, 3)
}

func TestAChosenCacheKeepsItsImports(t *testing.T) {
	keep := oldHome(t, 3)
	cache, _ := settings.Cache()
	t.Setenv(settings.CacheVar, cache)
	wantImports(t, 3)
	if _, err := os.Stat(keep); err == nil {
		t.Errorf("%s was made", keep)
	}
}

func TestAKillDuringTheCopyLosesNothing(t *testing.T) {
	const child, n = "LEXIS_TEST_ADOPT", 100
	if os.Getenv(child) != "" {
		_, err := Open()
		check(t, err)
		return
	}
	marks := filepath.Join(oldHome(t, n), "data", "adopted", "census")
	for _, after := range []int{1, 20, 40} {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), child+"=1")
		check(t, cmd.Start())
		for deadline := time.Now().Add(time.Minute); len(visible(marks)) < after && time.Now().Before(deadline); {
			time.Sleep(100 * time.Microsecond)
		}
		_, _ = cmd.Process.Kill(), cmd.Wait()
		t.Logf("killed with %d of %d copied", len(visible(marks)), n)
	}
	check(t, os.RemoveAll(wantImports(t, n).cached))
	wantImports(t, n)
}
