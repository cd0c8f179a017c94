package cells

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"
)

// mark is a letter that no one types. It is in every name that the rewriting makes up.
const mark = "ˑ"

// An edit replaces part of a piece, or if it has no length inserts text.
type edit struct {
	from, to token.Pos
	text     string
}

func insert(pos token.Pos, text string) edit { return edit{pos, pos, text} }

// A writer writes the text of a program.
type writer struct {
	*Memory
	strings.Builder
	plain bool // without line directives
}

func (at place) directive() string {
	return fmt.Sprintf("line cell%d:%d:%d", at.cell, at.line, at.column)
}

// write writes a piece on lines of its own. Every character that it keeps keeps its place in the cell.
func (w *writer) write(p *piece, keyword string, edits []edit) {
	resume := func(offset int) {
		if !w.plain {
			w.WriteString("/*" + p.place(offset).directive() + "*/")
		}
	}
	if !w.plain {
		w.WriteString("//" + p.place(p.start).directive() + "\n")
	}
	if keyword != "" {
		w.WriteString(keyword)
		resume(p.start)
	}
	for _, id := range p.uses {
		if earlier := p.earlier[id.Name]; earlier != nil {
			edits = append(edits, edit{id.Pos(), id.End(), earlier.hidden(id.Name)})
		}
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(int(a.from-b.from), int(a.to-b.to)) })
	done := p.start
	for _, e := range edits {
		w.WriteString(p.text[done:p.offset(e.from)] + e.text)
		done = p.offset(e.to)
		resume(done)
	}
	w.WriteString(p.text[done:p.end] + "\n")
}

// hidden is what a piece calls a name that has since been given to another.
func (p *piece) hidden(name string) string { return fmt.Sprint(name, mark, p.serial) }

// declare writes pieces as package-level declarations. Variables are in GoNB's order, by name, since that can decide
// their values; those from quick cells follow in their turn.
func (w *writer) declare(pieces map[*piece]bool) {
	rank := func(p *piece) string {
		if p.quick {
			return "\U0010FFFF"
		}
		return cmp.Or(p.name(), "_")
	}
	for _, p := range slices.SortedFunc(maps.Keys(pieces), func(a, b *piece) int {
		return cmp.Or(int(a.kind-b.kind), cmp.Compare(rank(a), rank(b)), a.serial-b.serial)
	}) {
		keyword, edits := p.keyword, []edit(nil)
		if !w.plain {
			edits = w.forgive(p)
		}
		if define, ok := p.node.(*ast.AssignStmt); ok {
			keyword, edits = "var ", append(edits, edit{define.TokPos, define.TokPos + 2, "="})
		}
		for _, id := range p.names {
			if p.isInit() {
				edits = append(edits, edit{id.Pos(), id.End(), "init"})
			} else if w.names[id.Name] != p {
				edits = append(edits, edit{id.Pos(), id.End(), p.hidden(id.Name)})
			}
		}
		w.write(p, keyword, edits)
	}
}

// program is the text of the program, without its package clause and imports.
func (pl *plan) program() string {
	w := &writer{Memory: pl.Memory}
	declared := pl.declarations()
	w.declare(declared)
	if pl.main != nil {
		w.write(pl.main, "", w.forgive(pl.main))
		return w.String()
	}
	w.WriteString("func main() {\nflag" + mark + ".Parse()\n")
	for _, p := range pl.steps() {
		edits := append(w.forgive(p), pl.show(p)...)
		switch {
		case p.kind == body:
			w.WriteString("{\n")
			w.write(p, "", edits)
			w.WriteString("}\n")
		case declared[p] && !slices.ContainsFunc(p.names, func(id *ast.Ident) bool { return pl.names[id.Name] != p }):
		default:
			w.write(p, p.keyword, edits)
			if p.quick {
				w.WriteString(p.use(p.node, pl.isRead) + "\n")
			}
		}
	}
	w.WriteString("}\n")
	return w.String()
}

// isRead reports whether anything in the cell reads a variable that is among its statements.
func (pl *plan) isRead(declared *ast.Ident) bool {
	return slices.ContainsFunc(pl.own, func(p *piece) bool { return p.mentions(declared.Name) })
}
