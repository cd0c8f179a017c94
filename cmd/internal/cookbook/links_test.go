package cookbook

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

var (
	localLink   = regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]+))?\)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// TestLinksLeadSomewhere follows the links within the manual and from the notebooks, headings included.
func TestLinksLeadSomewhere(t *testing.T) {
	root := os.DirFS(testenv.Root(t))
	pages := []string{"README.md", "CONTRIBUTING.md"}
	for _, pattern := range []string{"docs/*.md", "docs/*/*.md", "notebooks/0[0-8]-*.ipynb"} {
		pages = append(pages, verify.Must(fs.Glob(root, pattern))...)
	}
	for _, page := range pages {
		for _, link := range localLink.FindAllStringSubmatch(strings.Join(readLines(t, page), "\n"), -1) {
			target, heading := page, link[2]
			if link[1] != "" {
				target = path.Join(path.Dir(page), link[1])
			}
			if _, err := fs.Stat(root, target); err != nil || heading != "" && !slices.Contains(anchors(t, target), heading) {
				t.Errorf("%s: the link %s leads nowhere", page, link[0][1:])
			}
		}
	}
}

// anchors are the names by which a page's headings are linked to.
func anchors(t *testing.T, page string) []string {
	var names []string
	for _, line := range readLines(t, page) {
		if strings.HasPrefix(line, "#") {
			heading := strings.ToLower(strings.TrimLeft(line, "# "))
			names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(heading, ""), " ", "-"))
		}
	}
	return names
}
