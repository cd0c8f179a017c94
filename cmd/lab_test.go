package cmd

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/testenv"
)

var smallModule = fstest.MapFS{
	"go.mod":            {Data: []byte("module github.com/lexis/lexis\n")},
	"notebooks/a.ipynb": {Data: []byte("ours")},
	"notebooks/b.ipynb": {Data: []byte("ours")},
}

// inFolderOf moves the test to a new folder that holds the given files.
func inFolderOf(t *testing.T, files map[string]string) {
	t.Helper()
	testenv.StandIns(t)
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := atomicfile.Write(name, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
}

func withSmallModule(line string) (output string, status int) {
	var out strings.Builder
	status = Main(smallModule, strings.Fields(line), &out, &out)
	return out.String(), status
}

func TestInitAddsWhatIsMissingAndOverwritesNothing(t *testing.T) {
	inFolderOf(t, map[string]string{"lab/notebooks/a.ipynb": "mine"})
	out, status := withSmallModule("init lab")
	if status != 0 || !strings.Contains(out, "notebooks/a.ipynb") || !strings.Contains(out, "written: 2") {
		t.Errorf("status %d:\n%s", status, out)
	}
	for name, want := range map[string]string{"lab/notebooks/a.ipynb": "mine", "lab/notebooks/b.ipynb": "ours"} {
		if got, err := os.ReadFile(name); string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
	if root, ok := source.Find("lab/notebooks"); !ok || filepath.Base(root) != "lab" {
		t.Errorf("the lab is not recognised as one: %q", root)
	}
}

func TestLabCommandsRefuseBadInputBeforeAnySetUp(t *testing.T) {
	const empty = `{"nbformat":4,"cells":[]}`
	inFolderOf(t, map[string]string{
		"other/go.mod": "module other\n", "one/a.ipynb": empty, "two/a.ipynb": empty, "file": "", "broken.ipynb": "{",
	})
	for line, want := range map[string]string{
		"init":               "name one folder",
		"init other":         "another Go module",
		"init file":          "name a new folder",
		"lab":                "lexis init",
		"lab --port 70000":   "not a port",
		"run":                "lexis init",
		"run none.ipynb":     "no notebook or folder none.ipynb",
		"run other":          "holds no .ipynb",
		"run one two":        "the same file",
		"run one --out file": "--out",
		"run broken.ipynb":   "broken.ipynb is not a Jupyter notebook",
	} {
		if out, status := withSmallModule(line); status == 0 || !strings.Contains(out, want) || strings.Contains(out, "first time") {
			t.Errorf("lexis %s: status %d, want %q in:\n%s", line, status, want, out)
		}
	}
}

func TestVersion(t *testing.T) {
	if out, status := withSmallModule("--version"); status != 0 || out != "lexis version "+source.Version()+"\n" {
		t.Errorf("status %d: %s", status, out)
	}
}
