// Package store keeps imported files in the user's data folder, and downloaded ones in the cache.
// The two folders may be one. In format 1 their layout is
//
//	data/FORMAT                          the format's number
//	data/imports/DATASET/NAME/SHA256     the user's own files, every release side by side
//	data/adopted/DATASET/NAME/SHA256     empty: marks an import that was copied from the cache
//	data/downloads/DATASET/NAME/SHA256   pinned public copies
//	data/downloads/.failures/KEY         downloads that failed lately
//
// A file is named by its checksum and written whole or not at all. So writers need no lock, an
// import never overwrites another, and damage is noticed on reading.
package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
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

// A Store is the imports and the downloads.
type Store struct {
	kept, cached string  // the folders that hold them
	stranded     []entry // imports in the cache that could not be copied
}

// Open returns the store that the settings name. It writes nothing, unless there are imports to adopt.
func Open() (Store, error) {
	cache, err := settings.Cache()
	if err != nil {
		return Store{}, err
	}
	keep, err := settings.Keep()
	if err != nil {
		keep = cache // there is no home folder
	}
	s := Store{kept: filepath.Join(keep, "data"), cached: filepath.Join(cache, "data")}
	if err := cmp.Or(checkFormat(s.kept), checkFormat(s.cached)); err != nil {
		return s, err
	}
	if s.kept != s.cached {
		s.stranded = s.adoptOnce()
	}
	return s, nil
}

func formatFile(dir string) string { return filepath.Join(dir, "FORMAT") }

func checkFormat(dir string) error {
	text, err := os.ReadFile(formatFile(dir))
	if err != nil {
		return nil //nolint:nilerr // A store that cannot be read is empty, and writing to it says why.
	}
	switch found, err := strconv.Atoi(strings.TrimSpace(string(text))); {
	case err != nil || found < 1:
		return fmt.Errorf("%s is damaged: it should hold the number %d; delete that one file", formatFile(dir), format)
	case found > format:
		return fmt.Errorf("the store %s has format %d, and this Lexis reads up to %d; update Lexis, or set %s to another folder",
			dir, found, format, settings.CacheVar)
	}
	return nil
}

func (s Store) dir(shelf Shelf) string {
	if shelf == Imports {
		return s.kept
	}
	return s.cached
}

// Sum is the SHA-256 of content, in hexadecimal.
func Sum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Intact reports whether content, read from a path in the store, is what was put there.
func Intact(path string, content []byte) bool { return Sum(content) == filepath.Base(path) }

// Path is where the file with a checksum is, or would be, kept.
func (s Store) Path(shelf Shelf, dataset, name, sum string) string {
	return filepath.Join(s.dir(shelf), string(shelf), dataset, name, sum)
}

// Put keeps content, whose [Sum] is sum, under a name.
func (s Store) Put(shelf Shelf, dataset, name, sum string, content []byte) error {
	if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\`) || strings.HasPrefix(name, ".") {
		return fmt.Errorf("%q is not a plain file name", name)
	}
	if _, err := os.Stat(formatFile(s.dir(shelf))); err != nil {
		if err := atomicfile.Write(formatFile(s.dir(shelf)), fmt.Appendln(nil, format)); err != nil {
			return err
		}
	}
	path := s.Path(shelf, dataset, name, sum)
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
	names := visible(s.Path(Imports, dataset, "", ""))
	for _, file := range s.stranded {
		if file.dataset == dataset && !slices.Contains(names, file.name) {
			names = append(names, file.name)
		}
	}
	return names
}

// Releases lists the paths of all imports of one name.
func (s Store) Releases(dataset, name string) []string {
	var paths []string
	for _, sum := range visible(s.Path(Imports, dataset, name, "")) {
		if len(sum) == 2*sha256.Size {
			paths = append(paths, s.Path(Imports, dataset, name, sum))
		}
	}
	for _, file := range s.stranded {
		if file.dataset == dataset && file.name == name && !slices.Contains(paths, file.in(s.kept, Imports)) {
			paths = append(paths, file.in(s.cached, Imports))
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
	dir := filepath.Join(s.cached, string(Downloads))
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
