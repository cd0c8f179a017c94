// Package prelude lists the packages that notebook cells may use with no import lines.
//
// goimports would find them too, but it searches the whole module cache on every cell, which is slow
// and may find a namesake of "frame" or "chart". This file is compiled into the kernel, outside
// this module, so it imports only the standard library.
package prelude

import (
	"io/fs"
	"os"
	"path"
	"strings"
)

const (
	// Module is the import path of the Lexis module.
	Module = "github.com/lexis/lexis"
	// RootVar is the variable that tells the kernel where the module is.
	RootVar = "LEXIS_ROOT"
)

// companions are the packages outside the module that cells commonly use.
var companions = []string{
	"cmp", "errors", "fmt", "maps", "math", "math/rand/v2", "os", "slices", "sort", "strconv", "strings", "time",
	"github.com/go-gota/gota/dataframe",
	"github.com/go-gota/gota/series",
	"github.com/janpfeifer/gonb/cache",
	"github.com/janpfeifer/gonb/gonbui",
	"github.com/janpfeifer/gonb/gonbui/widgets",
	"gonum.org/v1/gonum/floats",
	"gonum.org/v1/gonum/mat",
	"gonum.org/v1/gonum/optimize",
	"gonum.org/v1/gonum/stat",
	"gonum.org/v1/gonum/stat/distuv",
	"gonum.org/v1/plot",
	"gonum.org/v1/plot/plotter",
	"gonum.org/v1/plot/vg",
}

// Packages maps each name that a cell may use unimported to its import path. The public packages of
// the module at root come before the companions, and lib before datasets before reproductions.
func Packages(root string) map[string]string {
	known := map[string]string{}
	add := func(importPath string) {
		if name := nameOf(importPath); known[name] == "" {
			known[name] = importPath
		}
	}
	for _, top := range []string{"lib", "datasets", "reproductions"} {
		// A folder that cannot be read offers no packages.
		_ = fs.WalkDir(os.DirFS(root), top, func(file string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return fs.SkipDir
			case entry.IsDir() && private(entry.Name()):
				return fs.SkipDir
			case strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go"):
				add(path.Join(Module, path.Dir(file)))
			}
			return nil
		})
	}
	for _, importPath := range companions {
		add(importPath)
	}
	return known
}

func private(dir string) bool {
	return dir == "internal" || dir == "testdata" || dir[0] == '.' || dir[0] == '_'
}

func nameOf(importPath string) string { return path.Base(strings.TrimSuffix(importPath, "/v2")) }
