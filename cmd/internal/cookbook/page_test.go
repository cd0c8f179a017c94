package cookbook

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
)

// A snippet is code from a page of the manual.
type snippet struct {
	page string
	line int // of its first line
	code string
}

func (s snippet) String() string { return fmt.Sprintf("%s:%d", s.page, s.line) }

// readLines gives the lines of a page, or of a notebook's Markdown.
func readLines(t *testing.T, page string) []string {
	t.Helper()
	if filepath.Ext(page) == ".ipynb" {
		return strings.Split(strings.Join(sources(t, page, "markdown"), "\n\n"), "\n")
	}
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), page))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
}

// blocks are a page's fenced blocks of Go.
func blocks(t *testing.T, page string) []snippet {
	t.Helper()
	var found []snippet
	lines := readLines(t, page)
	for i, line := range lines {
		if line != "```go" {
			continue
		}
		n := slices.Index(lines[i+1:], "```")
		if n < 0 {
			t.Fatalf("%s:%d: the block is not closed", page, i+1)
		}
		found = append(found, snippet{page, i + 2, strings.Join(lines[i+1:i+1+n], "\n")})
	}
	return found
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// spans are the pieces of code in those columns of a page's tables that have the heading.
func spans(t *testing.T, page, heading string) []snippet {
	t.Helper()
	var found []snippet
	column := -1
	for i, line := range readLines(t, page) {
		row := strings.Split(line, "|")
		switch {
		case !strings.HasPrefix(line, "|"):
			column = -1
		case column < 0:
			column = slices.Index(row, " "+heading+" ")
		case column < len(row):
			for _, match := range codeSpan.FindAllStringSubmatch(row[column], -1) {
				found = append(found, snippet{page, i + 1, match[1]})
			}
		}
	}
	return found
}
