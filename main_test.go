package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd"
	"github.com/lexis/lexis/internal/atomicfile"
)

func newLab(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if status := cmd.Main(source, []string{"init", dir}, t.Output(), t.Output()); status != 0 {
		t.Fatalf("init gave the status %d", status)
	}
	return dir
}

func TestInitGivesTheFilesOfTheCheckoutButNoResults(t *testing.T) {
	if _, err := os.Stat(".git"); err != nil {
		t.Skip("needs a Git checkout")
	}
	out, err := exec.Command("git", "ls-files", "-z", "*/*", ":!.ci").Output()
	if err != nil {
		t.Fatal(err)
	}
	lab := newLab(t)
	for file := range strings.SplitSeq(strings.TrimSuffix(string(out), "\x00"), "\x00") {
		want, _ := os.ReadFile(file)
		got, err := os.ReadFile(filepath.Join(lab, file))
		switch isResult := strings.HasPrefix(file, "reproductions/") && strings.Contains(file, "/results/"); {
		case isResult && err == nil:
			t.Errorf("%s is a result, yet the binary carries it", file)
		case isResult || bytes.Equal(got, want):
		case filepath.Ext(file) == ".go":
			t.Errorf("'lexis init' would leave out %s; add a pattern for its depth in main.go", file)
		default:
			t.Errorf("the binary's copy of %s is out of date; run 'go generate .'", file)
		}
	}
}

func TestWhatAUserSavesOrRenamesChangesNothingThatIsEmbedded(t *testing.T) {
	lab := newLab(t)
	embedded := func() string {
		list := exec.Command("go", "list", "-find", "-f", `{{join .EmbedFiles "\n"}}`, ".")
		list.Dir = lab
		out, err := list.CombinedOutput()
		if err != nil {
			t.Fatalf("the lab does not build: %v\n%s", err, out)
		}
		return string(out)
	}
	before := embedded()
	if strings.Contains(before, ".ipynb") {
		t.Error("a notebook is embedded as it stands, with whatever the user has saved in it")
	}
	for _, dir := range []string{".", "notebooks", "notebooks/samples", "docs", "datasets", "lib/law", "reproductions/zuo", "cmd", "internal"} {
		for _, name := range []string{"08-Japan's centenarians.ipynb", "09-mine.ipynb", "patients.csv", "why?.md", "Zoë's data/a.txt",
			".ipynb_checkpoints/law-checkpoint.go"} {
			if err := atomicfile.Write(filepath.Join(lab, dir, name), []byte("private")); err != nil {
				t.Fatal(err)
			}
		}
	}
	if embedded() != before {
		t.Error("the user's files are embedded")
	}
	for _, dir := range []string{"notebooks", "docs"} {
		if err := os.Rename(filepath.Join(lab, dir), filepath.Join(lab, "my "+dir)); err != nil {
			t.Fatal(err)
		}
	}
	embedded()
}
