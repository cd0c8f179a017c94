package cookbook

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/jupyter/cells"
	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

const (
	cookbook = "docs/cookbook.md"
	fromR    = "docs/from-r.md"
	methods  = "docs/methods.md"
)

func TestRecipesAreShort(t *testing.T) {
	recipes := blocks(t, cookbook)
	if len(recipes) == 0 {
		t.Fatalf("%s has no recipes", cookbook)
	}
	for _, recipe := range recipes {
		if n := strings.Count(recipe.code, "\n") + 1; n >= 15 {
			t.Errorf("%v has %d lines; to get under 15, mend the library", recipe, n)
		}
	}
}

// TestCellsRun takes each page as a notebook, and builds and runs its cells as the kernel would.
// To try one page: go test ./cmd/internal/cookbook -run CellsRun/cookbook.md
func TestCellsRun(t *testing.T) {
	models := verify.Must(fs.Glob(os.DirFS(testenv.Root(t)), "docs/models/*.md"))
	for _, page := range append(models, cookbook, fromR, methods, "docs/cells.md", "README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			memory := newMemory(t)
			for _, cell := range blocks(t, page) {
				try(t, memory, cell)
			}
		})
	}
}

// try builds a cell, which must earn no warning, and runs it on both kinds of data.
func try(t *testing.T, memory *cells.Memory, cell snippet) {
	t.Helper()
	program, warnings := build(t, memory, cell)
	for _, warning := range warnings {
		t.Errorf("%v: %s", cell, warning)
	}
	for name, data := range map[string]func(*testing.T){
		"stand-ins": func(t *testing.T) { testenv.StandIns(t) },
		"real data": func(t *testing.T) { testenv.RealData(t) },
	} {
		t.Run(fmt.Sprint("line ", cell.line, " on ", name), func(t *testing.T) {
			data(t)
			run(t, program, cell)
		})
	}
}

// TestCallsInTablesCompile checks the names and arguments of every call that a page offers in a column Lexis.
func TestCallsInTablesCompile(t *testing.T) {
	for _, page := range []string{fromR, methods} {
		calls, names := spans(t, page, "Lexis"), blocks(t, page)
		if len(calls) == 0 || len(names) == 0 {
			t.Fatalf("%s needs a cell that defines its names, and tables with a column Lexis", page)
		}
		cell := names[0]
		for _, s := range calls {
			cell.code += fmt.Sprintf("\nfmt.Print(%s) // %v", s.code, s) // which takes any number of results
		}
		build(t, newMemory(t), cell)
	}
}

func newMemory(t *testing.T) *cells.Memory {
	t.Helper()
	memory := cells.New()
	memory.Offer(prelude.Packages(testenv.Root(t)))
	return memory
}

// build compiles a cell, numbered by its line in the page, and returns the program's path and warnings.
func build(t *testing.T, memory *cells.Memory, cell snippet) (string, []string) {
	t.Helper()
	program, warnings, err := compile(t, memory, cell)
	if err != nil {
		t.Fatalf("%v does not compile:\n%v", cell, err)
	}
	return program, warnings
}

// compile is build for a cell that may be wrong.
func compile(t *testing.T, memory *cells.Memory, cell snippet) (string, []string, error) {
	t.Helper()
	dir := t.TempDir()
	file, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "cell.exe")
	built, err := memory.Build(cells.Cell{Number: cell.line, Code: cell.code}, cells.Tools{Compile: func(source string) error {
		if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
			return err
		}
		command := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", program, file)
		command.Dir = testenv.Root(t)
		if out, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%s%w", out, err)
		}
		return nil
	}})
	if err != nil {
		return "", nil, err
	}
	return program, built.Warnings, nil
}

// noAnswer matches how a failed look-up or a wrong format prints.
var noAnswer = regexp.MustCompile(`\bNaN\b|%!`)

func run(t *testing.T, program string, cell snippet) {
	t.Helper()
	command := exec.CommandContext(t.Context(), program)
	command.Dir = t.TempDir()
	if err := os.CopyFS(filepath.Join(command.Dir, "samples"), os.DirFS(filepath.Join(testenv.Root(t), "notebooks", "samples"))); err != nil {
		t.Fatal(err)
	}
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || len(out) == 0 && cell.page == cookbook || noAnswer.Match(out) {
		t.Errorf("%v gives no answer (%v):\n%s%s", cell, err, out, &complaints)
	}
}
