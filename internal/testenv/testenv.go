// Package testenv makes tests repeatable: offline, with a cache of their own, and with seeded cases.
package testenv

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/internal/settings"
)

// StandIns makes every data set that is not embedded fall back on its stand-in.
func StandIns(t testing.TB) {
	t.Helper()
	t.Setenv(settings.DataVar, "")
	t.Setenv(settings.RequireRealVar, "")
	t.Setenv(settings.OfflineVar, "1")
	t.Setenv(settings.CacheVar, t.TempDir())
}

// RealData makes stand-ins an error and returns the folder of real data. Without one it skips the
// test. A relative folder is taken from the module's root.
func RealData(t testing.TB) string {
	t.Helper()
	dir := settings.Data()
	if dir == "" {
		t.Skipf("needs real data: set %s to a folder of them", settings.DataVar)
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(t), dir)
	}
	StandIns(t)
	t.Setenv(settings.DataVar, dir)
	t.Setenv(settings.RequireRealVar, "1")
	return dir
}

// Root is the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}
