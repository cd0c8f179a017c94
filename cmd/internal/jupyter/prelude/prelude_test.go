package prelude_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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

func TestImport(t *testing.T) {
	root := module(t)
	added := regexp.MustCompile(`; import "(?:[^"]*/)?(\w+)"`)
	for name, c := range map[string]struct {
		code, beside string
		want         []string
	}{
		"each package once":   {code: "func main() { fmt.Println(frame.A, frame.B) }", want: []string{"fmt", "frame"}},
		"half typed":          {code: "func main() {\n\tzuo.\n", want: []string{"zuo"}},
		"a local variable":    {code: "func main() { frame := f(); frame.Len() }"},
		"hidden only in part": {code: "func main() { frame := frame.New(); frame.Len() }", want: []string{"frame"}},
		"a later declaration": {code: "func main() { read.X() }\nvar read T"},
		"the user's import":   {code: "import \"math/rand\"\nvar x = rand.Int()"},
		"a named import":      {code: "import frame \"other\"\nvar x = frame.X"},
		"an earlier cell":     {code: "var x = zuo.X", beside: "package main\nvar zuo T"},
		"an unknown name":     {code: "var x = nothing.X"},
	} {
		t.Run(name, func(t *testing.T) {
			code := "package main\n" + c.code
			file := filepath.Join(folder(t, map[string]string{"main.go": code, "other.go": c.beside}), "main.go")
			if err := prelude.Import(file, root); err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			first, rest, _ := strings.Cut(string(data), "\n")
			var got []string
			for _, match := range added.FindAllStringSubmatch(first, -1) {
				got = append(got, match[1])
			}
			if !slices.Equal(got, c.want) || rest != c.code {
				t.Errorf("got\n%s\nwant imports of %v on the first line, and no other change", data, c.want)
			}
		})
	}
}
