//go:build e2e

package essays

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/settings"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

// trials are what testdata says to try on a notebook.
type trials struct {
	Small map[string]string // replacements that choose a small country, or few data
	Edits []struct {
		What    string
		Replace map[string]string
		Apart   []string // a piece of each later cell whose figures do not rest on what was edited
	}
}

func TestEditsReachTheFiguresBelow(t *testing.T) {
	data := testenv.StandIns
	if settings.Data() != "" {
		dir := testenv.RealData(t)
		data = func(t testing.TB) { t.Setenv(settings.DataVar, dir) }
	}
	eachEssay(t, func(t *testing.T, e essay) {
		var try trials
		if err := json.Unmarshal(verify.Must(os.ReadFile("testdata/"+e.number+".json")), &try); err != nil || len(try.Edits) == 0 {
			t.Fatalf("there is no edit to try (%v)", err)
		}
		program := e.build(t)
		t.Run("stand-ins", func(t *testing.T) {
			testenv.StandIns(t)
			e.run(t, program)
		})
		data(t)
		t.Run("small", func(t *testing.T) {
			small, _ := e.edited(t, try.Small)
			small.run(t, small.build(t))
		})
		before := e.run(t, program)
		for _, edit := range try.Edits {
			t.Run(edit.What, func(t *testing.T) {
				changed, first := e.edited(t, edit.Replace)
				after, moved := changed.run(t, changed.build(t)), 0
				for i := first; i < len(e.cells); i++ {
					apart := slices.ContainsFunc(edit.Apart, func(piece string) bool { return strings.Contains(e.cells[i], piece) })
					was, is := figure.FindAllString(before[i], -1), figure.FindAllString(after[i], -1)
					if same := slices.Equal(was, is); len(was) > 0 && same != apart {
						t.Errorf("the figures of this cell changed: %v, but it is listed as apart: %v\n%s", !same, apart, e.cells[i])
					} else if !same {
						moved++
					}
				}
				if moved == 0 {
					t.Error("no figure changed")
				}
			})
		}
	})
}

// edited makes replacements, each of text that stands once, and also returns the first cell changed.
func (e essay) edited(t *testing.T, replace map[string]string) (essay, int) {
	if len(replace) == 0 {
		t.Fatal("there is nothing to replace")
	}
	cells, first := slices.Clone(e.cells), len(e.cells)
	for old, with := range replace {
		if n := strings.Count(strings.Join(e.cells, "\n"), old); n != 1 {
			t.Fatalf("%q stands %d times in the code, not once", old, n)
		}
		i := slices.IndexFunc(e.cells, func(cell string) bool { return strings.Contains(cell, old) })
		cells[i], first = strings.Replace(cells[i], old, with, 1), min(first, i)
	}
	e.cells = cells
	return e, first
}

// shower also prints a digest of the numbers in each figure, so that a new title alone is no change.
const shower = `package main

import (
	"crypto/sha256"
	"fmt"

	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/nb"
)

func showAndDigest(things ...any) {
	nb.Show(things...)
	for _, thing := range things {
		if c, ok := thing.(*chart.Chart); ok {
			digest := sha256.New()
			nb.Check(c.Frame().WriteCSV(digest))
			fmt.Printf("figure=%x\n", digest.Sum(nil))
		}
	}
}
`

var figure = regexp.MustCompile(`(?m)^figure=\w+$`)

// build compiles the cells as one program, which prints a form feed after each.
func (e essay) build(t *testing.T) string {
	var top, body strings.Builder
	for i, cell := range e.cells {
		declarations, statements, _ := split(strings.ReplaceAll(cell, "nb.Show(", "showAndDigest("))
		fmt.Fprintf(&top, "//line cell%d:1\n%s\n", i+1, declarations)
		fmt.Fprintf(&body, "func() {\n//line cell%d:%d\n%s\n}()\nnb.Show(\"\\f\")\n", i+1, strings.Count(declarations, "\n")+1, statements)
	}
	dir := t.TempDir()
	program := filepath.Join(dir, "essay.exe")
	compile := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s -w", "-o", program)
	for name, code := range map[string]string{"cells.go": fmt.Sprintf("package main\n%s\nfunc main() {\n%s}\n", &top, &body), "show.go": shower} {
		compile.Args = append(compile.Args, filepath.Join(dir, name))
		if err := os.WriteFile(filepath.Join(dir, name), []byte(code), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	compile.Dir = testenv.Root(t)
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("the notebook is not plain Go: %v\n%s", err, out)
	}
	return program
}

// run returns what each cell printed, in a copy of the samples' folder.
func (e essay) run(t *testing.T, program string) []string {
	command := exec.CommandContext(t.Context(), program)
	command.Dir = t.TempDir()
	if err := os.CopyFS(filepath.Join(command.Dir, "samples"), os.DirFS(filepath.Join(filepath.Dir(e.file), "samples"))); err != nil {
		t.Fatal(err)
	}
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	printed := strings.Split(string(out), "\f")
	if err != nil {
		t.Fatalf("a definition, or code cell %d, failed: %v\n%s", len(printed), err, &complaints)
	}
	if i := slices.IndexFunc(printed, func(text string) bool { return strings.Contains(text, "%!") }); i >= 0 {
		t.Errorf("code cell %d has a wrong format:\n%s", i+1, printed[i])
	}
	return printed
}
