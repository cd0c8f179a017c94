package report

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/lexis/lexis/cmd/internal/source"
	"github.com/lexis/lexis/internal/atomicfile"
	"github.com/lexis/lexis/internal/simulated"
	"github.com/lexis/lexis/reproductions/paper"
)

// The parts of the page, which is written as one file.
var (
	//go:embed page/index.html.tmpl
	indexTemplate string
	//go:embed page/style.css
	style template.CSS
	//go:embed page/script.js
	script template.JS
)

// mostRows is how long a table may be on a page before it is shortened.
const mostRows = 60

var causes = map[paper.Cause]string{
	paper.InPaper: "In the paper", paper.InData: "In the data", paper.InReading: "In our reading", paper.Unexplained: "Cause unknown",
}

func writeIndex(path string, studies []Study, settings paper.Settings) error {
	page, err := template.New("index").Funcs(template.FuncMap{
		"picture": func(d Drawn) template.URL {
			return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(d.png))
		},
		// A frame escapes all its text.
		"table":   func(t paper.Table) template.HTML { return template.HTML(t.Frame.Titled("").Showing(mostRows).HTML()) },
		"class":   func(v paper.Verdict) string { return strings.ReplaceAll(string(v), " ", "-") },
		"cause":   func(c paper.Cause) string { return causes[c] },
		"banner":  func() string { return simulated.Banner },
		"version": source.Version,
	}).Parse(indexTemplate)
	if err != nil {
		return err
	}
	return atomicfile.WriteWith(path, func(w io.Writer) error {
		return page.Execute(w, struct {
			Studies, Papers []Study
			StandIns        []string
			Settings        paper.Settings
			Verdicts        []paper.Verdict
			Kinds           []paper.Kind
			Causes          map[paper.Cause]string
			Style           template.CSS
			Script          template.JS
		}{
			Studies: studies, Papers: papers(studies), StandIns: standIns(studies), Settings: settings, Verdicts: paper.Verdicts(),
			Kinds: []paper.Kind{paper.Finding, paper.Input, paper.Consistency}, Causes: causes, Style: style, Script: script,
		})
	})
}
