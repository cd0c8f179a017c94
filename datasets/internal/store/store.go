// Package store keeps imported and downloaded files in the cache. In format 1 the layout is
//
//	data/FORMAT                          the format's number
//	data/imports/DATASET/NAME/SHA256     the user's own files, every release side by side
//	data/downloads/DATASET/NAME/SHA256   pinned public copies
//	data/downloads/.failures/KEY         downloads that failed lately
//
// A file is named by its checksum and written whole or not at all. So writers need no lock, an
// import never overwrites another, and damage is noticed on reading.
package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/settings"
)

const format = 1

// A Shelf is one of the two parts of the store.
type Shelf string

// Imports are the user's data and are never deleted. Downloads can be had again.
const (
	Imports   Shelf = "imports"
	Downloads Shelf = "downloads"
)

// A Store is the data folder of a cache.
type Store struct{ dir string }

// Open returns the store in the cache that the settings name. It creates nothing.
func Open() (Store, error) {
	cache, err := settings.Cache()
	if err != nil {
		return Store{}, err
	}
	s := Store{filepath.Join(cache, "data")}
	text, err := os.ReadFile(s.formatFile())
	if err != nil {
		return s, nil //nolint:nilerr // A store that cannot be read is empty, and writing to it says why.
	}
	switch found, err := strconv.Atoi(strings.TrimSpace(string(text))); {
	case err != nil || found < 1:
		return s, fmt.Errorf("%s is damaged: it should hold the number %d; delete that one file", s.formatFile(), format)
	case found > format:
		return s, fmt.Errorf("the store %s has format %d, and this Lexis reads up to %d; update Lexis, or set %s to another folder",
			s.dir, found, format, settings.CacheVar)
	}
	return s, nil
}

func (s Store) formatFile() string { return filepath.Join(s.dir, "FORMAT") }

// Sum is the SHA-256 of content, in hexadecimal.
func Sum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Intact reports whether content, read from a path in the store, is what was put there.
func Intact(path string, content []byte) bool { return Sum(content) == filepath.Base(path) }

// Path is where the file with a checksum is, or would be, kept.
func (s Store) Path(shelf Shelf, dataset, name, sum string) string {
	return filepath.Join(s.dir, string(shelf), dataset, name, sum)
}

// Put keeps content under a name.
func (s Store) Put(shelf Shelf, dataset, name string, content []byte) error {
	if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\`) || strings.HasPrefix(name, ".") {
		return fmt.Errorf("%q is not a plain file name", name)
	}
	if _, err := os.Stat(s.formatFile()); err != nil {
		if err := atomicfile.Write(s.formatFile(), fmt.Appendln(nil, format)); err != nil {
			return err
		}
	}
	path := s.Path(shelf, dataset, name, Sum(content))
	sweep(filepath.Dir(path))
	return atomicfile.Write(path, content)
}

// sweep removes what killed writers left in a folder. It spares recent files, which may be in use.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && strings.HasSuffix(entry.Name(), ".partial") && time.Since(info.ModTime()) > time.Hour {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// Imported lists the names under which a data set has imports.
func (s Store) Imported(dataset string) []string {
	return visible(filepath.Join(s.dir, string(Imports), dataset))
}

// Releases lists the paths of all imports of one name.
func (s Store) Releases(dataset, name string) []string {
	var paths []string
	for _, sum := range visible(s.Path(Imports, dataset, name, "")) {
		if len(sum) == 2*sha256.Size {
			paths = append(paths, s.Path(Imports, dataset, name, sum))
		}
	}
	return paths
}

func visible(dir string) []string {
	entries, _ := os.ReadDir(dir) // a missing folder is an empty one
	var names []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return names
}

// ClearDownloads deletes the downloads, and returns their number and size.
func (s Store) ClearDownloads() (files int, bytes int64, err error) {
	dir := filepath.Join(s.dir, string(Downloads))
	err = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == failures:
			return fs.SkipDir
		}
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
			files, bytes = files+1, bytes+info.Size()
		}
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return 0, 0, err
	}
	return files, bytes, os.RemoveAll(dir)
}
