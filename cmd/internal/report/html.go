package report

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/reproductions/paper"
)

//go:embed index.html.tmpl
var indexTemplate string

// mostRows is how long a table may be on a page before it is shortened.
const mostRows = 60

func writeIndex(path string, studies []Study, settings paper.Settings) error {
	page, err := template.New("index").Funcs(template.FuncMap{
		"picture": func(s Study, i int) template.URL {
			return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(s.pictures[i]))
		},
		// A frame escapes all its text.
		"table":   func(t paper.Table) template.HTML { return template.HTML(t.Frame.Titled("").Showing(mostRows).HTML()) },
		"class":   func(v paper.Verdict) string { return strings.ReplaceAll(string(v), " ", "-") },
		"version": source.Version,
	}).Parse(indexTemplate)
	if err != nil {
		return err
	}
	return atomicfile.WriteWith(path, func(w io.Writer) error {
		return page.Execute(w, struct {
			Studies   []Study
			Settings  paper.Settings
			Verdicts  []paper.Verdict
			Banner    string
			Simulated bool
		}{studies, settings, paper.Verdicts(), simulated.Banner,
			slices.ContainsFunc(studies, func(s Study) bool { return s.Notes().Simulated() })})
	})
}
