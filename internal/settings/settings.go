// Package settings reads the environment variables that commands and notebooks share.
// A command's flags set these variables, so that a kernel it starts sees the same values.
package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// The variables that Lexis reads.
const (
	DataVar        = "LEXIS_DATA"
	OfflineVar     = "LEXIS_OFFLINE"
	MirrorVar      = "LEXIS_MIRROR"
	CacheVar       = "LEXIS_CACHE"
	RequireRealVar = "LEXIS_REQUIRE_REAL"
	RecomputeVar   = "LEXIS_RECOMPUTE"
)

// Data is the user's data folder, or "" if there is none.
func Data() string { return os.Getenv(DataVar) }

// Offline reports whether data must not be downloaded.
func Offline() bool { return switchedOn(OfflineVar) }

// RequireReal reports whether falling back on a stand-in is an error.
func RequireReal() bool { return switchedOn(RequireRealVar) }

// Mirror is the base URL of downloads, without a trailing slash.
func Mirror() string {
	if url := os.Getenv(MirrorVar); url != "" {
		return strings.TrimRight(url, "/")
	}
	return "https://raw.githubusercontent.com"
}

// Cache is the absolute path of the folder for downloads and the lab's environment.
// The folder may not exist yet.
func Cache() (string, error) {
	if dir := os.Getenv(CacheVar); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no place for the cache (%w); set %s to a folder", err, CacheVar)
	}
	return filepath.Join(dir, "lexis"), nil
}

// Memo is the folder in which cells keep slow work, or "" if they must not.
func Memo() string {
	cache, err := Cache()
	if err != nil || switchedOn(RecomputeVar) {
		return ""
	}
	return filepath.Join(cache, "memo")
}

// Keep is the absolute path of the folder for what cannot be had again: the user's imports. It is
// where the system keeps programs' data, which cleaners spare, unless the user has chosen the cache.
// The folder may not exist yet.
func Keep() (string, error) {
	if os.Getenv(CacheVar) != "" {
		return Cache()
	}
	dir, err := systemDataDir()
	if err != nil {
		return "", fmt.Errorf("there is no place for imports (%w); set %s to a folder", err, CacheVar)
	}
	return filepath.Join(dir, "lexis"), nil
}

func systemDataDir() (string, error) {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		return os.UserConfigDir() // Application Support, or AppData
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

func switchedOn(name string) bool {
	switch strings.ToLower(os.Getenv(name)) {
	case "", "0", "false", "no", "off":
		return false
	}
	return true
}
