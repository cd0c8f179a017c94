package frame

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexis/lexis/internal/simulated"
)

const (
	defaultRows = 24
	tallRows    = 32 // a longer table scrolls in HTML
	mostNotes   = 4  // warnings, or conventions, printed in full
)

// view is a frame as people read it: rounded, shortened and annotated.
type view struct {
	rows     [][]string // the header, then the cells
	numeric  []bool
	alerts   []string // the banner and the warnings
	footnote []string
}

func (f Frame) view() view {
	limit, total := max(cmp.Or(f.shown, defaultRows), 2), f.Nrow()
	v := view{rows: [][]string{f.Names()}}
	gap := -1
	if total > limit {
		gap = max(limit/4, 1)
		f = f.Keep(func(r Row) bool { return r.index < gap || r.index >= total-gap })
		v.footnote = append(v.footnote, fmt.Sprintf("%d of %d rows shown.", 2*gap, total))
	}
	v.rows = append(v.rows, make([][]string, f.Nrow())...)
	for _, name := range f.Names() {
		cells := texts(f.Col(name))
		if f.Numeric(name) {
			cells = rounded(f.Col(name).Float())
		}
		v.numeric = append(v.numeric, f.Numeric(name))
		for i, cell := range cells {
			v.rows[i+1] = append(v.rows[i+1], cell)
		}
	}
	if gap > 0 {
		v.rows = slices.Insert(v.rows, gap+1, slices.Repeat([]string{"…"}, f.Ncol()))
	}
	if f.Notes.Simulated() {
		v.alerts = append(v.alerts, simulated.Banner)
	}
	for _, warning := range firstFew(f.Notes.Warnings, "Warnings") {
		v.alerts = append(v.alerts, "Warning: "+warning)
	}
	if conventions := firstFew(f.Notes.Conventions, "Conventions"); len(conventions) > 0 {
		v.footnote = append(v.footnote, "Conventions: "+strings.Join(conventions, "; ")+".")
	}
	if data := f.Notes.Data(); data != "" {
		v.footnote = append(v.footnote, "Data: "+data+".")
	}
	return v
}

func firstFew(notes []string, field string) []string {
	if len(notes) <= mostNotes+1 {
		return notes
	}
	return append(notes[:mostNotes:mostNotes], fmt.Sprintf("%d more are in Notes.%s", len(notes)-mostNotes, field))
}

// String is f as aligned plain text, rounded and shortened, with its notes beneath.
func (f Frame) String() string {
	if f.Err != nil {
		return f.Err.Error()
	}
	v := f.view()
	widths := make([]int, f.Ncol())
	for _, row := range v.rows {
		for j, cell := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	var lines []string
	if f.title != "" {
		lines = append(lines, f.title)
	}
	for _, row := range v.rows {
		for j, cell := range row {
			if v.numeric[j] {
				row[j] = fmt.Sprintf("%*s", widths[j], cell)
			} else {
				row[j] = fmt.Sprintf("%-*s", widths[j], cell)
			}
		}
		lines = append(lines, strings.TrimRight(strings.Join(row, "  "), " "))
	}
	return strings.Join(slices.Concat(lines, v.alerts, v.footnote), "\n")
}

// HTML is f as [Frame.String] shows it, with all text escaped. It takes its colours from the page,
// so it suits light and dark themes.
func (f Frame) HTML() string {
	if f.Err != nil {
		return "<p>" + html.EscapeString(f.Err.Error()) + "</p>"
	}
	v := f.view()
	var b strings.Builder
	b.WriteString(`<div class="lexis-table tex2jax_ignore mathjax_ignore" style="overflow-x:auto;margin-bottom:.8em">`)
	if f.title != "" {
		fmt.Fprintf(&b, `<div style="font-weight:600;margin:.3em 0">%s</div>`, html.EscapeString(f.title))
	}
	if len(v.rows) > tallRows {
		b.WriteString(`<div style="max-height:40em;overflow:auto;margin-bottom:.4em">`)
	} else {
		b.WriteString("<div>")
	}
	b.WriteString(`<table style="margin:0 0 .4em;table-layout:auto;font-variant-numeric:tabular-nums">`)
	for i, row := range v.rows {
		tag, before, after := "td", "", ""
		if i == 0 {
			tag, before, after = "th", "<thead>", "</thead><tbody>"
		}
		b.WriteString(before + "<tr>")
		for j, cell := range row {
			align := "left"
			if v.numeric[j] {
				align = "right"
			}
			fmt.Fprintf(&b, `<%s style="text-align:%s;max-width:none">%s</%[1]s>`, tag, align, html.EscapeString(cell))
		}
		b.WriteString("</tr>" + after)
	}
	b.WriteString("</tbody></table></div>")
	for _, alert := range v.alerts {
		fmt.Fprintf(&b, `<div style="border-left:4px solid #e69f00;padding-left:.6em;margin:.2em 0">%s</div>`,
			html.EscapeString(alert))
	}
	if len(v.footnote) > 0 {
		fmt.Fprintf(&b, `<div style="font-size:85%%;opacity:.75">%s</div>`, html.EscapeString(strings.Join(v.footnote, " ")))
	}
	return b.String() + "</div>"
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "<", "&lt;", "[", `\[`, "$", `\$`, "`", "\\`", "\n", " ", "\r", "")

// Markdown is f as [Frame.String] shows it, as a pipe table.
func (f Frame) Markdown() string {
	if f.Err != nil {
		return f.Err.Error()
	}
	v := f.view()
	var b strings.Builder
	if f.title != "" {
		b.WriteString("**" + markdownEscapes.Replace(f.title) + "**\n\n")
	}
	for i, row := range v.rows {
		rule := "|"
		for j, cell := range row {
			b.WriteString("| " + markdownEscapes.Replace(cell) + " ")
			if rule += "---"; v.numeric[j] {
				rule += ":"
			}
			rule += "|"
		}
		b.WriteString("|\n")
		if i == 0 {
			b.WriteString(rule + "\n")
		}
	}
	for _, alert := range v.alerts {
		b.WriteString("\n> " + markdownEscapes.Replace(alert) + "\n")
	}
	if len(v.footnote) > 0 {
		b.WriteString("\n<sub>" + markdownEscapes.Replace(strings.Join(v.footnote, " ")) + "</sub>\n")
	}
	return b.String()
}
