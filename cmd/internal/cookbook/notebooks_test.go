package cookbook

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/jupyter/cells"
	"github.com/lexis/lexis/cmd/internal/notebook"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

const startHere = "notebooks/00-start-here.ipynb"

// TestPastedCellsRun tries the quick cells that a notebook's Markdown offers to its reader.
func TestPastedCellsRun(t *testing.T) {
	for _, page := range []string{startHere, "notebooks/07-your-own-data.ipynb"} {
		t.Run(filepath.Base(page), func(t *testing.T) {
			memory, offered := afterRunAll(t, page), blocks(t, page)
			if len(offered) == 0 {
				t.Fatal("there is no cell to paste")
			}
			for _, cell := range offered {
				try(t, memory, cell)
			}
		})
	}
}

// TestSlipsAreAsTheTableSays holds the first notebook's table of slips to what the kernel says.
func TestSlipsAreAsTheTableSays(t *testing.T) {
	slips, lines := spans(t, startHere, "You write"), readLines(t, startHere)
	if len(slips) == 0 {
		t.Fatal("there is no table of slips")
	}
	memory := afterRunAll(t, startHere)
	for _, slip := range slips {
		want := strings.TrimSpace(strings.Split(lines[slip.line-1], "|")[2])
		_, warnings, err := compile(t, memory, slip)
		if said := fmt.Sprint(warnings, err); !strings.Contains(said, want) {
			t.Errorf("of %s the kernel does not say %q, but\n%s", slip.code, want, said)
		}
	}
}

// afterRunAll remembers a notebook's code cells without compiling them, which the package essays does.
func afterRunAll(t *testing.T, page string) *cells.Memory {
	t.Helper()
	const firstNumber = 1000 // beyond the lines of Markdown, which number the pasted cells
	memory := newMemory(t)
	for i, code := range sources(t, page, "code") {
		if _, err := memory.Build(cells.Cell{Number: firstNumber + i, Code: code}, cells.Tools{Compile: func(string) error { return nil }}); err != nil {
			t.Fatal(err)
		}
	}
	return memory
}

// sources are the texts of a notebook's cells of one kind.
func sources(t *testing.T, page, kind string) []string {
	t.Helper()
	var texts []string
	for _, cell := range verify.Must(notebook.Read(filepath.Join(testenv.Root(t), page))).Cells {
		if cell.Type == kind {
			texts = append(texts, string(cell.Source))
		}
	}
	return texts
}
