//go:build e2e

// Package e2e tries the lexis binary as its users do. The tests need Python, Git and Chromium, and
// the first time the package registries: go test -tags e2e -timeout 20m ./cmd/internal/e2e
package e2e

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/settings"
)

const firstPaper = "notebooks/01-advancing-front.ipynb"

var (
	checkout string // the module under test
	lexis    string // its binary
	lab      string // made by that binary's init, so that no test changes the checkout
)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "lexis-e2e-")
	if err == nil {
		defer os.RemoveAll(dir)
		err = setUp(dir)
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

func setUp(dir string) (err error) {
	if checkout, err = filepath.Abs("../../.."); err != nil {
		return err
	}
	if data := settings.Data(); data != "" && !filepath.IsAbs(data) {
		err = os.Setenv(settings.DataVar, filepath.Join(checkout, data))
	}
	if err := errors.Join(err, os.Setenv(settings.OfflineVar, "1")); err != nil {
		return err
	}
	lexis, lab = filepath.Join(dir, "lexis"), filepath.Join(dir, "Zoë's lab, 1")
	// The binary carries the checkout as it stands, whether or not "go generate" has been run.
	archive, overlay := filepath.Join(dir, "files.zip"), filepath.Join(dir, "overlay.json")
	if err := errors.Join(source.Pack(checkout, archive),
		atomicfile.Write(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, source.Archive, archive))); err != nil {
		return err
	}
	for _, args := range [][]string{{"go", "build", "-overlay", overlay, "-o", lexis}, {lexis, "init", lab}} {
		if out, err := try(checkout, args...); err != nil {
			return fmt.Errorf("%v: %w\n%s", args, err, out)
		}
	}
	return nil
}

// try runs a command in dir, and returns all that it printed.
func try(dir string, args ...string) (string, error) {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// run is try for a command that must succeed.
func run(t *testing.T, dir string, args ...string) string {
	t.Helper()
	out, err := try(dir, args...)
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
	return out
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

func write(t *testing.T, file, text string) {
	t.Helper()
	check(t, atomicfile.Write(file, []byte(text)))
}

func wantIn(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%.4000s", want, text)
		}
	}
}

func wantNotIn(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, u := range unwanted {
		if strings.Contains(text, u) {
			t.Errorf("%q is in:\n%.4000s", u, text)
		}
	}
}

// writeNotebook writes a notebook of code cells, and returns its path.
func writeNotebook(t *testing.T, dir, name string, cells ...string) string {
	t.Helper()
	book := notebook.Notebook{Format: 4, FormatMinor: 5}
	for i, code := range cells {
		book.Cells = append(book.Cells, notebook.Cell{Type: "code", ID: fmt.Sprint("c", i), Source: notebook.Text(code)})
	}
	book.Reset()
	file := filepath.Join(dir, name)
	check(t, book.Write(file))
	return file
}

// labsOwn is a program of the Python environment that the lab has set up.
func labsOwn(t *testing.T, program string) string {
	t.Helper()
	cache, err := settings.Cache()
	check(t, err)
	complete, err := filepath.Glob(filepath.Join(cache, "lab", "python-*", ".complete"))
	if len(complete) == 0 {
		t.Fatalf("no Python environment in %s (%v)", cache, err)
	}
	return filepath.Join(filepath.Dir(complete[0]), "bin", program)
}
