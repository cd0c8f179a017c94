package cmd

import (
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/notebook"
)

func TestARunInPlaceKeepsEditsAndPermissions(t *testing.T) {
	const edited = `{"nbformat":4,"cells":[],"metadata":{"by":"me"}}`
	inFolderOf(t, map[string]string{"a.ipynb": `{"nbformat":4,"cells":[]}`, "out/a.ipynb": "an earlier run"})
	book, err := notebook.Read("a.ipynb")
	if err := errors.Join(err, os.Chmod("a.ipynb", 0o600), saveExecuted(book, "a.ipynb")); err != nil {
		t.Fatal(err)
	}

	book, err = notebook.Read("a.ipynb")
	if err := errors.Join(err, os.WriteFile("a.ipynb", []byte(edited), 0o600)); err != nil {
		t.Fatal(err)
	}
	if err := saveExecuted(book, "./a.ipynb"); !errors.Is(err, notebook.ErrEdited) || !strings.Contains(err.Error(), "2-a.ipynb") {
		t.Errorf("saving over an edit gives %v", err)
	}
	for file, want := range map[string]string{"a.ipynb": edited, "out/a.ipynb": "an earlier run"} {
		if got, _ := os.ReadFile(file); string(got) != want {
			t.Errorf("%s holds %s", file, got)
		}
	}
	for _, file := range []string{"a.ipynb", "out/2-a.ipynb"} {
		if info, err := os.Stat(file); err != nil || info.Mode() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s is %v (%v)", file, info, err)
		}
	}
}
