// Package prelude imports the packages that a notebook cell names, so that cells need no import lines.
//
// goimports would do this too, but it searches the whole module cache on every cell, which is slow
// and may find a namesake of "frame" or "chart". This file is compiled into the kernel, outside
// this module, so it imports only the standard library.
package prelude

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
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

// Import rewrites the Go file to import those Packages that it uses, unless it or a file beside it
// gives their names another meaning. The file may be half typed. Every line keeps its number.
func Import(file, root string) error {
	code, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	positions := token.NewFileSet()
	syntax, _ := parser.ParseFile(positions, file, code, parser.AllErrors) // the compiler reports errors
	if syntax == nil || !syntax.Package.IsValid() {
		return nil
	}
	known := Packages(root)
	for _, spec := range syntax.Imports {
		if spec.Name != nil {
			delete(known, spec.Name.Name)
		} else {
			delete(known, nameOf(strings.Trim(spec.Path.Value, "\"`")))
		}
	}
	for _, name := range declaredBeside(file) {
		delete(known, name)
	}
	var imports bytes.Buffer
	ast.Inspect(syntax, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok && id.Obj == nil && known[id.Name] != "" {
				fmt.Fprintf(&imports, "; import %q", known[id.Name])
				delete(known, id.Name)
			}
		}
		return true
	})
	if imports.Len() == 0 {
		return nil
	}
	clauseEnd := positions.Position(syntax.Name.End()).Offset
	return os.WriteFile(file, bytes.Join([][]byte{code[:clauseEnd], imports.Bytes(), code[clauseEnd:]}, nil), 0o600)
}

// declaredBeside lists the package-level names of the other Go files in file's folder. That is
// where the kernel puts earlier cells' declarations while the current cell does not parse.
func declaredBeside(file string) []string {
	var names []string
	entries, _ := os.ReadDir(filepath.Dir(file))
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" || entry.Name() == filepath.Base(file) {
			continue
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), filepath.Join(filepath.Dir(file), entry.Name()), nil, 0)
		if err != nil {
			continue
		}
		for name := range syntax.Scope.Objects {
			names = append(names, name)
		}
	}
	return names
}
