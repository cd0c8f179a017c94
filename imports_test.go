package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

const modulePath = "github.com/lexis/lexis/"

// layers are the module's top folders, from the roof down. None imports one above itself.
var layers = []string{"main.go", "cmd", "reproductions", "datasets", "lib", "internal"}

// importers lists, for some imports, the only folders whose non-test code may have them.
var importers = map[string][]string{
	modulePath + "internal/settings": {"cmd/", "reproductions/", "datasets/", "lib/nb/", "internal/"},
	modulePath + "lib/chart":         {"cmd/", "reproductions/", "lib/backtest/", "lib/chart/"},
	modulePath + "lib/nb":            {"lib/nb/"},
	"github.com/janpfeifer/gonb":     {"lib/nb/"},
	"gonum.org/v1/plot":              {"lib/chart/"},
	"github.com/xuri/excelize":       {"datasets/read/xlsx/"},
	"net":                            {"datasets/", "cmd/internal/jupyter/"},
}

// layer is the place in layers of a file or package of the module, or -1.
func layer(path string) int {
	top, _, _ := strings.Cut(path, "/")
	return slices.Index(layers, top)
}

func TestImportsRunOneWay(t *testing.T) {
	checked := 0
	err := fs.WalkDir(os.DirFS("."), ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			path := strings.Trim(spec.Path.Value, `"`)
			if ours, ok := strings.CutPrefix(path, modulePath); ok && layer(ours) < layer(file) {
				t.Errorf("%s imports %s, which lies above it; imports run down through %v", file, ours, layers)
			}
			for restricted, allowed := range importers {
				if !strings.HasPrefix(path+"/", restricted+"/") {
					continue
				}
				if checked++; !slices.ContainsFunc(allowed, func(folder string) bool { return strings.HasPrefix(file, folder) }) {
					t.Errorf("%s imports %s, which only %v may", file, path, allowed)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports (%v)", checked, err)
	}
}
