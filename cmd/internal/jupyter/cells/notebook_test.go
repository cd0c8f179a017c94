package cells

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A notebook builds cells as the kernel does, with a small stand-in for package nb.
type notebook struct {
	*Memory
	number   int
	source   string // of the last program
	compiles int
}

func newNotebook() *notebook {
	n := &notebook{Memory: New()}
	n.Offer(map[string]string{
		"errors": "errors", "flag": "flag", "fmt": "fmt", "math": "math", "os": "os", "rand": "math/rand/v2", "sort": "sort",
		"strconv": "strconv", "strings": "strings", "time": "time", "nb": module + "lib/nb",
	})
	return n
}

const smallNB = `package nb
func Must[T any](v T, err error) T { Check(err); return v }
func Check(err error) { if err != nil { panic(err) } }
func Show(things ...any) {
	for _, thing := range things {
		if err, ok := thing.(error); ok { Check(err) }
		if thing != nil { Println(thing) }
	}
}
`

// imports serves the standard library and smallNB to the type checker.
type imports struct{ types.Importer }

var standard = imports{importer.Default()}

func (i imports) Import(path string) (*types.Package, error) {
	if path != module+"lib/nb" {
		return i.Importer.Import(path)
	}
	return check(smallNB + "func Println(any) {}")
}

// check stands for the compiler, whose messages come from the same checker, in tests that need not run anything.
func check(source string) (*types.Package, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "main.go", source, 0)
	if err != nil {
		return nil, err
	}
	var all []error
	config := types.Config{Importer: standard, Error: func(err error) { all = append(all, err) }}
	pkg, _ := config.Check(file.Name.Name, files, []*ast.File{file}, nil)
	return pkg, errors.Join(all...)
}

// build takes a cell whose first line may be "@id". Its error is the one that the user would see.
func (n *notebook) build(code string, compile func(string) error) (*Program, error) {
	n.number++
	cell := Cell{Number: n.number, Code: code, Test: strings.HasPrefix(code, "%test")}
	if strings.HasPrefix(code, "@") {
		cell.ID, cell.Code, _ = strings.Cut(code, "\n")
	}
	return n.Build(cell, Tools{Compile: func(source string) error {
		n.source = source
		n.compiles++
		return compile(source)
	}})
}

// said builds cells, of which all but the last must compile, and returns what the kernel says of the last.
func (n *notebook) said(t testing.TB, cells ...string) (text string) {
	t.Helper()
	for i, code := range cells {
		program, err := n.build(code, func(source string) error { _, err := check(source); return err })
		switch {
		case err == nil:
			text = strings.Join(append(program.Notes, program.Warnings...), "\n")
		case i == len(cells)-1:
			text = err.Error()
		default:
			t.Fatalf("%s\n%v\n%s", code, err, n.source)
		}
	}
	return text
}

// run builds cells with Go and runs them. It returns what each printed, or its error.
func (n *notebook) run(t *testing.T, cells ...string) []string {
	t.Helper()
	dir := t.TempDir()
	write := func(name, text string) error {
		file := filepath.Join(dir, name)
		return errors.Join(os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(text), 0o600))
	}
	if err := errors.Join(
		write("go.mod", "module "+strings.TrimSuffix(module, "/")+"\ngo 1.26\n"),
		write("lib/nb/nb.go", smallNB),
		write("lib/nb/print.go", "package nb\nimport \"fmt\"\nfunc Println(v any) { fmt.Println(v) }")); err != nil {
		t.Fatal(err)
	}
	var printed []string
	for _, code := range cells {
		program, err := n.build(code, func(source string) error {
			if err := write("main.go", source); err != nil {
				return err
			}
			compile := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", "cell.exe")
			compile.Dir, compile.Env = dir, append(os.Environ(), "GOWORK=off")
			if out, err := compile.CombinedOutput(); err != nil {
				return fmt.Errorf("%s", out)
			}
			return nil
		})
		if err != nil {
			printed = append(printed, err.Error())
			continue
		}
		var out, complaints strings.Builder
		command, stderr := exec.CommandContext(t.Context(), filepath.Join(dir, "cell.exe")), program.Stderr(&complaints)
		command.Dir, command.Stdout, command.Stderr = dir, &out, stderr
		if errors.Join(command.Run(), stderr.Close()) != nil {
			program.Failed()
		}
		printed = append(printed, strings.TrimSpace(out.String()+complaints.String()))
	}
	return printed
}

// cellsOf splits a notebook written on one string at its lines "--".
func cellsOf(text string) []string { return strings.Split(text, "\n--\n") }
