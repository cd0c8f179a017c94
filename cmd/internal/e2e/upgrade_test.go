//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/settings"
)

const firstRelease = "dc69792"

func TestUpgradeFromTheFirstRelease(t *testing.T) {
	dir := t.TempDir()
	clone, old := filepath.Join(dir, "clone"), filepath.Join(dir, "old-lexis")
	run(t, dir, "git", "clone", "--no-checkout", checkout, clone)
	run(t, clone, "git", "checkout", firstRelease)
	run(t, clone, "go", "build", "-o", old)

	t.Run("lab", func(t *testing.T) {
		mine := filepath.Join(dir, "mine")
		run(t, dir, old, "init", "mine")
		run(t, dir, lexis, "init", "fresh")
		work := []string{firstPaper, "notebooks/08-Japan's centenarians.ipynb"}
		for _, file := range work {
			write(t, filepath.Join(mine, file), "my work")
		}
		wantIn(t, run(t, dir, lexis, "init", "mine"), "Kept your own version of:\n    "+firstPaper+"\nTo get ours")
		differences, _ := try(dir, "diff", "-rq", "-x", ".lexis-files", "fresh", "mine")
		if strings.Count(differences, "\n") != len(work) {
			t.Errorf("an upgraded lab differs from a new one in more than the user's work:\n%s", differences)
		}
		for _, file := range work {
			wantIn(t, contents(t, mine, file), "my work")
		}
	})

	t.Run("imports", func(t *testing.T) {
		home := t.TempDir()
		t.Setenv("HOME", home)
		for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME", settings.CacheVar, settings.DataVar} {
			t.Setenv(name, "")
		}
		write(t, filepath.Join(dir, "Deaths_1x1.txt"),
			"Iceland, Deaths (period 1x1), Last modified: 01 Feb 2020\n\nYear Age Female Male Total\n2000 110+ 1 2 3\n")
		run(t, dir, old, "data", "import", "Deaths_1x1.txt")
		wantIn(t, run(t, dir, lexis, "data", "list"), "2020-02-01")
		cache, err := settings.Cache()
		check(t, err)
		check(t, os.RemoveAll(cache))
		wantIn(t, run(t, dir, lexis, "data", "list"), "2020-02-01")
	})
}
