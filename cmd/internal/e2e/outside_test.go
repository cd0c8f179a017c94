//go:build e2e

package e2e

import (
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/internal/settings"
)

// TestOutsideTheCheckout tries the last commit, as someone with no data of their own.
func TestOutsideTheCheckout(t *testing.T) {
	t.Setenv(settings.DataVar, "")
	dir := t.TempDir()
	clone, built, installed := filepath.Join(dir, "clone"), filepath.Join(dir, "built"), filepath.Join(dir, "bin", "lexis")
	t.Setenv("GOBIN", filepath.Dir(installed))
	run(t, dir, "git", "clone", (&url.URL{Scheme: "file", Path: checkout}).String(), clone)
	run(t, clone, "go", "build", "-o", built)
	run(t, clone, "go", "install")
	check(t, os.RemoveAll(clone))

	t.Run("reproduce", func(t *testing.T) {
		for _, command := range [][]string{{built, "reproduce", "zuo"}, {installed, "reproduce"}} {
			out := t.TempDir()
			wantIn(t, run(t, dir, append(command, "--out", out)...), "used SIMULATED stand-ins", "lexis data import")
			wantIn(t, contents(t, out, "claims.csv"), "\nzuo,", "not checked")
			wantIn(t, contents(t, out, "index.html"), "Zuo", "Made by Lexis 0.")
		}
	})

	t.Run("init then run", func(t *testing.T) {
		mine := filepath.Join(dir, "mine")
		run(t, dir, installed, "init", "mine")
		wantIn(t, run(t, mine, installed, "run", firstPaper), "used SIMULATED stand-ins")
		wantIn(t, contents(t, mine, "out", firstPaper), "image/png", "<table")

		write(t, filepath.Join(mine, firstPaper), "my work")
		wantIn(t, run(t, dir, built, "init", "mine"), firstPaper)
		wantIn(t, contents(t, mine, firstPaper), "my work")
	})

	t.Run("kernel", func(t *testing.T) {
		// The lab's Jupyter plays the user's own: it finds no kernel but through this folder.
		t.Setenv("JUPYTER_DATA_DIR", t.TempDir())
		file := writeNotebook(t, t.TempDir(), "a.ipynb", "%%\nfmt.Println(surface.Female)")
		run(t, dir, installed, "run", file)
		execute := []string{labsOwn(t, "jupyter-execute"), "--inplace", file}
		run(t, dir, installed, "kernel")
		run(t, dir, execute...)
		wantIn(t, contents(t, file), `"female\n"`)
		run(t, dir, installed, "kernel", "--remove")
		out, _ := try(dir, execute...)
		wantIn(t, out, "No such kernel")
	})
}
