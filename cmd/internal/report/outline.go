package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/lexis/lexis/lib/meta"
	"github.com/lexis/lexis/reproductions/paper"
)

// A Paragraph is part of a study's conclusion, with the words that lead it in bold.
type Paragraph struct{ Lead, Text string }

// Paragraphs state the conclusion, whether it holds, and what we add. What was measured on stand-ins is left unsaid.
func (s Study) Paragraphs() []Paragraph {
	c := s.Conclusion
	if s.Notes().Simulated() {
		c.Found, c.Added = "This run used simulated stand-ins, so its figures show the method, and no finding.", ""
	}
	all := []Paragraph{{"The paper.", c.Stated}, {s.Verdict(), c.Found}, {"We add.", c.Added}}
	if len(s.Claims) == 0 {
		all = []Paragraph{{"The question.", c.Stated}, {"The answer.", c.Found}, {"Also.", c.Added}}
	}
	return slices.DeleteFunc(all, func(p Paragraph) bool { return p.Text == "" })
}

// A Drawn is a figure with its PNG.
type Drawn struct {
	paper.Figure
	png []byte
}

// KeyFigure is the figure that shows the conclusion, or nil.
func (s Study) KeyFigure() *Drawn {
	if i := slices.IndexFunc(s.drawn, func(d Drawn) bool { return d.ID == s.Conclusion.Figure }); i >= 0 {
		return &s.drawn[i]
	}
	return nil
}

// A Part is the paper's own figures and tables, or ours.
type Part struct {
	ID, Title string
	Figures   []Drawn
	Tables    []paper.Table
}

// Parts sets the replicas of the paper's figures and tables apart from what we add.
func (s Study) Parts() []Part {
	part := func(id, title string, replica bool) Part {
		return Part{id, title,
			slices.DeleteFunc(slices.Clone(s.drawn), func(d Drawn) bool { return d.Replica != replica }),
			slices.DeleteFunc(slices.Clone(s.Tables), func(t paper.Table) bool { return t.Replica != replica })}
	}
	parts := []Part{part("replicas", "The paper's figures and tables", true), part("ours", "Our figures and tables", false)}
	return slices.DeleteFunc(parts, func(p Part) bool { return len(p.Figures)+len(p.Tables) == 0 })
}

// papers keeps the studies that check a paper.
func papers(studies []Study) []Study {
	return slices.DeleteFunc(slices.Clone(studies), func(s Study) bool { return len(s.Claims) == 0 })
}

// standIns says, for each provider whose data were simulated, which they are and which studies need them.
func standIns(studies []Study) (lines []string) {
	sources, users := map[string]meta.Notes{}, map[string][]string{}
	for _, s := range studies {
		for _, source := range s.Notes().Sources {
			if p := source.Provider; source.Simulated && p != "" {
				source.Simulated, source.Release = false, ""
				sources[p], users[p] = sources[p].With(meta.From(source)), slices.Compact(append(users[p], s.ID))
			}
		}
	}
	for _, provider := range slices.Sorted(maps.Keys(sources)) {
		lines = append(lines, sources[provider].Data()+", for "+strings.Join(users[provider], ", "))
	}
	return lines
}
