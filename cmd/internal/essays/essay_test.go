package essays

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

// An essay is the code cells of one notebook.
type essay struct {
	number, file string
	cells        []string
}

// eachEssay runs a subtest for each notebook that has its edits in testdata, which leaves out a user's own.
func eachEssay(t *testing.T, test func(*testing.T, essay)) {
	for _, edits := range verify.Must(filepath.Glob("testdata/*.json")) {
		e := essay{number: strings.TrimSuffix(filepath.Base(edits), ".json")}
		t.Run(e.number, func(t *testing.T) {
			files := verify.Must(filepath.Glob(filepath.Join(testenv.Root(t), "notebooks", e.number+"-*.ipynb")))
			if len(files) == 0 {
				t.Fatalf("there is no notebook %s", e.number)
			}
			e.file = files[0]
			for _, cell := range verify.Must(notebook.Read(e.file)).Cells {
				if cell.Type == "code" {
					e.cells = append(e.cells, string(cell.Source))
				}
			}
			test(t, e)
		})
	}
}

var mainLine = regexp.MustCompile(`(?m)^%%$`)

// split parts a cell's declarations from the statements that it runs.
func split(cell string) (declarations, statements string, runs bool) {
	parts := append(mainLine.Split(cell, 2), "")
	return parts[0], parts[1], len(parts) == 3
}

var (
	paperCall = regexp.MustCompile(`\b(?:zuo|kiss|matsukura|mccarthy|pearce|synthesis)\.([A-Z]\w*)\(`)
	setting   = regexp.MustCompile(`^Claims|Countries$`)
)

func TestTheAnalysisIsInTheCells(t *testing.T) {
	eachEssay(t, func(t *testing.T, e essay) {
		running, readyMade, long := 0, 0, 0
		for i, cell := range e.cells {
			lines := strings.Count(strings.TrimSpace(cell), "\n") + 1
			if lines > 30 {
				t.Errorf("code cell %d has %d lines; the library lacks a verb", i+1, lines)
			} else if lines >= 12 {
				long++
			}
			if _, _, runs := split(cell); runs {
				running++
				if slices.ContainsFunc(paperCall.FindAllStringSubmatch(cell, -1), func(m []string) bool { return !setting.MatchString(m[1]) }) {
					readyMade++
				}
			}
		}
		if 3*readyMade > running || 3*long > len(e.cells) {
			t.Errorf("%d of %d running cells call a paper's package, and %d of %d cells have 12 lines or more; keep each to a third",
				readyMade, running, long, len(e.cells))
		}
	})
}
