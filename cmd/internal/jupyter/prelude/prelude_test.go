package prelude_test

import (
	"path/filepath"
	"testing"

	"github.com/lexis/lexis/cmd/internal/jupyter/prelude"
	"github.com/lexis/lexis/internal/atomicfile"
)

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := atomicfile.Write(filepath.Join(dir, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func module(t *testing.T) string {
	return folder(t, map[string]string{
		"lib/frame/a.go": "", "lib/stat/a.go": "", "lib/frame/internal/secret/a.go": "", "lib/tests/a_test.go": "",
		"datasets/a.go": "", "datasets/read/a.go": "", "datasets/aaa/frame/a.go": "", "reproductions/zuo/a.go": "",
	})
}

func TestPackages(t *testing.T) {
	known := prelude.Packages(module(t))
	for name, want := range map[string]string{
		"frame":    prelude.Module + "/lib/frame",
		"stat":     prelude.Module + "/lib/stat",
		"datasets": prelude.Module + "/datasets",
		"read":     prelude.Module + "/datasets/read",
		"zuo":      prelude.Module + "/reproductions/zuo",
		"rand":     "math/rand/v2",
		"secret":   "",
		"tests":    "",
	} {
		if known[name] != want {
			t.Errorf("%s is %q, want %q", name, known[name], want)
		}
	}
}
