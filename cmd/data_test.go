package cmd

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
)

func TestDataCommands(t *testing.T) {
	testenv.StandIns(t)
	file := filepath.Join(t.TempDir(), "Deaths_1x1.txt")
	invented := "Iceland, Deaths (period 1x1), Last modified: 01 Feb 2020\n\nYear Age Female Male Total\n2000 110+ 1 2 3\n"
	if err := os.WriteFile(file, []byte(invented), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"list"}, 0, `(?s)Licence: CC BY 4.0\s+Cite: HMD.*JPN +SIMULATED stand-in +1947-2023`},
		{[]string{"import", file}, 0, `(?s)ISL.Deaths_1x1.txt +2020-02-01.*Warning: .*needs Exposures_1x1`},
		{[]string{"clear"}, 0, `deleted: 0`},
		{[]string{"list"}, 0, `ISL +import +2020-02-01 +2000-2000 +Deaths_1x1`},
		{[]string{"import", file + "x"}, 1, `there is no file or folder`},
		{[]string{"import"}, 1, `name what to import`},
		{[]string{"fetch", "JPN"}, 1, `--offline`},
		{[]string{"lsit"}, 1, `use list, fetch, import or clear`},
	} {
		var out strings.Builder
		status := Main(nil, append([]string{"data"}, step.args...), &out, &out)
		if status != step.status || !regexp.MustCompile(step.want).MatchString(out.String()) {
			t.Errorf("data %v: status %d, output\n%s", step.args, status, &out)
		}
	}
}
