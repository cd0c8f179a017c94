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

// importers lists, for some imports, the only folders whose non-test code may have them.
var importers = map[string][]string{
	modulePath + "reproductions":     {"reproductions/", "internal/cli/", "internal/report/"},
	modulePath + "datasets":          {"datasets/", "reproductions/", "internal/cli/"},
	modulePath + "internal/settings": {"datasets/", "reproductions/", "internal/"},
	modulePath + "internal/cli":      {"main.go"},
	modulePath + "internal/report":   {"internal/cli/"},
	modulePath + "lib/chart":         {"reproductions/", "lib/backtest/"},
	modulePath + "lib/nb":            {"lib/nb/"},
	"github.com/janpfeifer/gonb":     {"lib/nb/"},
	"gonum.org/v1/plot":              {"lib/chart/"},
	"github.com/xuri/excelize":       {"datasets/read/xlsx/"},
	"net":                            {"datasets/", "internal/jupyter/"},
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
