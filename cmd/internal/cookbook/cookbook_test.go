package cookbook

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
	"github.com/lexis/lexis/internal/testenv"
)

const (
	cookbook = "docs/cookbook.md"
	fromR    = "docs/from-r.md"
)

func TestRecipesAreShort(t *testing.T) {
	recipes := cells(t, cookbook)
	if len(recipes) == 0 {
		t.Fatalf("%s has no recipes", cookbook)
	}
	for _, recipe := range recipes {
		if n := strings.Count(recipe.code, "\n") + 1; n >= 15 {
			t.Errorf("%v has %d lines; to get under 15, mend the library", recipe, n)
		}
	}
}

// TestCellsRun builds the cells as one program, and runs each in a process of its own, as the kernel would.
func TestCellsRun(t *testing.T) {
	var all []snippet
	for _, page := range []string{cookbook, fromR, "docs/lab.md", "README.md"} {
		all = append(all, cells(t, page)...)
	}
	var declared, cases strings.Builder
	for _, cell := range all {
		declarations, statements := cell.split()
		declared.WriteString(declarations.source())
		fmt.Fprintf(&cases, "case %q:%s", cell, statements.source())
	}
	program := build(t, fmt.Sprintf("%s\nfunc main() {\nswitch os.Args[1] {\n%s}\n}", &declared, &cases))

	for name, data := range map[string]func(*testing.T){
		"stand-ins": func(t *testing.T) { testenv.StandIns(t) },
		"real data": func(t *testing.T) { testenv.RealData(t) },
	} {
		t.Run(name, func(t *testing.T) {
			data(t)
			for _, cell := range all {
				run(t, program, cell)
			}
		})
	}
}

// TestTranslationsCompile checks the names and arguments of every call that is offered for one in R.
func TestTranslationsCompile(t *testing.T) {
	translations, names := spans(t, fromR, "Lexis"), cells(t, fromR)
	if len(translations) == 0 || len(names) == 0 {
		t.Fatalf("%s needs a cell that defines its names, and tables with a column Lexis", fromR)
	}
	_, setup := names[0].split()
	body := setup.source()
	for _, s := range translations {
		s.code = "fmt.Print(" + s.code + ")" // which takes any number of results
		body += s.source()
	}
	build(t, "func main() {"+body+"}")
}

// build compiles declarations with the imports that the kernel would add, and returns the program's path.
func build(t *testing.T, declarations string) string {
	t.Helper()
	root, dir := testenv.Root(t), t.TempDir()
	file, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "cells.exe")
	if err := os.WriteFile(file, []byte("package main\n"+declarations), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := prelude.Import(file, root); err != nil {
		t.Fatal(err)
	}
	compile := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", program, file)
	compile.Dir = root
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("the manual's code does not compile: %v\n%s", err, out)
	}
	return program
}

// noAnswer matches how a failed look-up or a wrong format prints.
var noAnswer = regexp.MustCompile(`\bNaN\b|%!`)

func run(t *testing.T, program string, cell snippet) {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, cell.String())
	command.Dir = t.TempDir()
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || len(out) == 0 || noAnswer.Match(out) {
		t.Errorf("%v gives no answer (%v):\n%s%s", cell, err, out, &complaints)
	}
}
