package cells

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// module starts the import paths of the library.
const module = "github.com/lexis/lexis/"

// packageName finds the name that an import path suggests, as in gopkg.in/yaml.v3, math/rand/v2 and go-isatty.
var packageName = regexp.MustCompile(`(?:^|/)(?:go-)?(\w+)[^/]*?(?:/v\d+)?$`)

func (p *piece) imported() (name, path string) {
	spec := p.node.(*ast.GenDecl).Specs[0].(*ast.ImportSpec)
	path, _ = strconv.Unquote(spec.Path.Value) // it has been parsed
	if spec.Name != nil {
		return spec.Name.Name, path
	}
	return nameOf(path), path
}

func nameOf(path string) string {
	if match := packageName.FindStringSubmatch(path); match != nil {
		return match[1]
	}
	return path
}

// importPath is the package that a name would mean if nothing hid it, or "".
func (m *Memory) importPath(name string) string {
	if p := m.imports[name]; p != nil {
		_, path := p.imported()
		return path
	}
	return m.packages[name]
}

func predeclared(name string) bool { return types.Universe.Lookup(name) != nil }

// ownImports are the packages of the code that the rewriting adds, under names that no cell can hide.
var ownImports = map[string]string{"flag" + mark: "flag", "sync" + mark: "sync", "nb" + mark: module + "lib/nb"}

// file puts a package clause and imports before code, which may be half typed. If the code seems to use a package
// that is not known, find is asked, unless it is nil.
func (m *Memory) file(code string, plain bool, find func(source string) string) string {
	const clause = "package main\n"
	syntax, _ := parser.ParseFile(token.NewFileSet(), "", clause+code, parser.AllErrors) // the compiler reports errors
	used := map[string]bool{}
	each(syntax, func(selector *ast.SelectorExpr) {
		if id, ok := selector.X.(*ast.Ident); ok && id.Obj == nil {
			used[id.Name] = true
		}
	})
	w := &writer{Memory: m, plain: plain}
	w.WriteString(clause)
	unknown := false
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if path := ownImports[name] + m.packages[name]; m.imports[name] == nil && path != "" {
			w.WriteString("import " + name + " " + strconv.Quote(path) + "\n")
		} else if m.imports[name] == nil {
			unknown = true
		}
	}
	ask := unknown && find != nil
	for _, key := range slices.Sorted(maps.Keys(m.imports)) {
		p := m.imports[key]
		if name, _ := p.imported(); used[name] || name == "_" || name == "." || ask && m.names[name] == nil {
			w.write(p, p.keyword, nil)
		}
	}
	if !ask {
		return w.String() + code
	}
	// Only the imports are taken from the answer, whose formatting has moved the line directives.
	answer, err := parser.ParseFile(token.NewFileSet(), "", find(w.String()+code), parser.ImportsOnly)
	if err != nil {
		return m.file(code, plain, nil)
	}
	var head strings.Builder
	for _, spec := range answer.Imports {
		if head.WriteString("import "); spec.Name != nil {
			head.WriteString(spec.Name.Name + " ")
		}
		head.WriteString(spec.Path.Value + "\n")
	}
	return clause + head.String() + code
}
