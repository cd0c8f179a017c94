package report_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lexis/lexis/cmd/internal/report"
	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/lib/chart"
	"github.com/lexis/lexis/lib/frame"
	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/reproductions/paper"
)

var sixth = paper.Paper{ID: "sixth", Title: "Roots <b>", Run: func(paper.Settings) (*paper.Result, error) {
	return &paper.Result{
		Claims:     paper.Claims{paper.Number("two", "√2", "1.41", math.Sqrt2).Analytic(), paper.Number("e", "e", "3.0", math.E).Analytic()},
		Figures:    []paper.Figure{{ID: "root", Chart: chart.Curve(math.Sqrt, 0, 4).Noted(meta.Notes{}.Warn("steep at 0"))}},
		Conclusion: paper.Conclusion{Stated: "Roots are small.", Claims: []string{"two", "e"}, Found: "One is.", Figure: "root"},
		Tables:     []paper.Table{{ID: "rows", FileOnly: true, Frame: frame.New(frame.Column("name", []string{"unpublished"}))}},
	}, nil
}}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestWriteAndPublish(t *testing.T) {
	studies, err := report.Run([]paper.Paper{sixth}, paper.Settings{})
	dir := t.TempDir()
	if err := errors.Join(err, report.Write(dir, studies, paper.Settings{}),
		os.WriteFile(filepath.Join(dir, "README.md"), []byte("top\n<!-- scorecard -->\nold\n<!-- /scorecard -->\nend\n"), 0o644),
		report.Publish(dir, studies)); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		"index.html":                            `<b>It holds in part: the data bear out 1 of its 2 main results.</b> One is.`,
		"claims.csv":                            `sixth,e,e,"3.0","2.72",differs,none needed,Unexplained.,result,unexplained`,
		"sixth/root.csv":                        "\n4,2\n",
		"sixth/rows.csv":                        "unpublished",
		"README.md":                             "results/README.md) | It holds in part | 1 | 0 | 1 (1) | 0 |\n<!-- /scorecard -->\nend\n",
		"reproductions/sixth/results/README.md": "(root.png)",
	} {
		if !strings.Contains(read(t, dir, file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	if !strings.Contains(read(t, dir, "index.html"), "Made by Lexis "+source.Version()) {
		t.Error("the report does not give the version")
	}
	pages := read(t, dir, "index.html") + read(t, dir, "reproductions/sixth/results/README.md")
	if strings.Count(pages, `<img src="data:image/png;base64,`) != 2 {
		t.Error("the page should hold the figure twice: among the findings, and in its section")
	}
	if strings.Count(pages, "Warning: steep at 0") != 2 {
		t.Error("a page lacks the warning under its figure")
	}
	if strings.Contains(pages, "unpublished") || strings.Contains(read(t, dir, "index.html"), "Roots <b>") {
		t.Error("a page shows a file-only table, or unescaped text")
	}
}

func TestWhatIsMeasuredOnStandInsIsNoFinding(t *testing.T) {
	invented := sixth
	invented.Run = func(s paper.Settings) (*paper.Result, error) {
		result, err := sixth.Run(s)
		result.Figures[0].Chart = result.Figures[0].Chart.Noted(meta.Notes{Sources: []meta.Source{{Name: "roots", Simulated: true}}})
		return result, err
	}
	studies, err := report.Run([]paper.Paper{invented}, paper.Settings{})
	dir := t.TempDir()
	if err := errors.Join(err, report.Write(dir, studies, paper.Settings{})); err != nil {
		t.Fatal(err)
	}
	if page := read(t, dir, "index.html"); strings.Contains(page, "One is.") || !strings.Contains(page, "and no finding") {
		t.Error("the report states what it measured on simulated data")
	}
}
