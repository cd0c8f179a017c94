package cells

import (
	"fmt"
	"go/ast"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A plan is how one cell will run, and what it leaves behind.
type plan struct {
	changeFinder // its Memory has every name of the cell, remembered or not
	*layout
	before, after *Memory
	own           []*piece
	main          *piece          // the cell's func main, if it has one
	late          map[*piece]bool // variables that cannot be worked out before the statements above them
	notes         []string
}

// plan reads a cell. If void is set, its last expression is known to have no value.
func (m *Memory) plan(cell Cell, void bool) (*plan, error) {
	pl := &plan{
		changeFinder: changeFinder{Memory: m.clone(), found: map[*piece]*changes{}},
		layout:       lay(cell), before: m, late: map[*piece]bool{},
	}
	pl.code[cell.Number] = cell.Code
	var slip *problem
	if pl.own, slip = pl.pieces(); slip != nil {
		return nil, pl.explain(*slip)
	}
	if i := slices.IndexFunc(pl.own, func(p *piece) bool { return p.kind == function && p.name() == "main" }); i >= 0 {
		pl.main = pl.own[i]
		pl.own = slices.Delete(pl.own, i, i+1)
		if steps := pl.steps(); len(steps) > 1 {
			return nil, pl.explain(problem{pl.place(steps[0].start), besideMain})
		}
	}
	if slip := pl.hiddenPackage(); slip != nil {
		return nil, pl.explain(*slip)
	}
	pl.keepEarlierMeanings()
	maps.DeleteFunc(pl.names, func(_ string, p *piece) bool { // blank variables would pile up as a cell is run again
		return p.kind == variable && len(p.names) == 0 && cell.ID != "" && p.ID == cell.ID
	})
	for _, p := range pl.own {
		pl.declare(p)
	}
	if !void {
		pl.shown = pl.lastValue()
	}
	pl.after = pl.clone()
	pl.endChangedNames()
	pl.endLocalNames()
	pl.noteDefinitions()
	return pl, nil
}

// steps are the pieces that run in turn.
func (pl *plan) steps() []*piece {
	steps := slices.DeleteFunc(slices.Clone(pl.own), func(p *piece) bool { return !p.quick && p.kind < statement })
	if pl.main != nil {
		steps = append(steps, pl.main)
	}
	return steps
}

// keepEarlierMeanings ties a name that is used before the cell redefines it, as in "x := x + 1", to its old definition.
func (pl *plan) keepEarlierMeanings() {
	for i, p := range pl.own {
		if p.kind != variable && p.kind != statement {
			continue
		}
		p.earlier = map[string]*piece{}
		for _, id := range p.uses {
			first := slices.IndexFunc(pl.own, func(q *piece) bool { return q.kind == variable && q.declares(id.Name) })
			if first < i || first > i && !pl.own[first].quick || !p.quick && p.isFunction() {
				continue
			}
			old := pl.before.beforeCell(id.Name, pl.ID)
			if old != nil && first == i && p.earlier[id.Name] == nil {
				pl.note("%s builds on the %[1]s of cell [%d].", id.Name, old.Number)
			}
			p.earlier[id.Name] = old
		}
	}
}

// hiddenPackage finds a variable that would take the name of a package from a definition that uses the package.
func (pl *plan) hiddenPackage() *problem {
	defined := inTurn(pl.reach(slices.Collect(maps.Values(pl.names))...))
	taken := map[string]bool{}
	for _, p := range pl.own {
		if p.kind < statement {
			defined = append(defined, p)
		}
		for _, id := range p.names {
			isNew := p.quick && !taken[id.Name] && pl.names[id.Name] == nil && pl.ended[id.Name].advice == ""
			if isNew && pl.importPath(id.Name) != "" && slices.ContainsFunc(defined, func(q *piece) bool { return q.mentions(id.Name) }) {
				return &problem{p.at(id.Pos()), id.Name + hidesPackage}
			}
			taken[id.Name] = true
		}
	}
	return nil
}

func (p *piece) mentions(name string) bool {
	return slices.ContainsFunc(p.uses, func(id *ast.Ident) bool { return id.Name == name })
}

func (p *piece) declares(name string) bool {
	return slices.ContainsFunc(p.names, func(id *ast.Ident) bool { return id.Name == name })
}

// beforeCell is a name's definition, without the steps that a cell has already added to it. So "x := x + 1"
// adds 1, however often it is run.
func (m *Memory) beforeCell(name, id string) *piece {
	for p := m.names[name]; p != nil && id != ""; p = p.earlier[name] {
		if p.ID == id && p.earlier[name] != nil {
			return p.earlier[name]
		}
	}
	return m.names[name]
}

func (pl *plan) note(format string, args ...any) {
	pl.notes = append(pl.notes, fmt.Sprintf(format, args...))
}

// endChangedNames leaves out of the memory those of the cell's variables whose definitions do not give their values.
func (pl *plan) endChangedNames() {
	changed := map[string]int{} // the line that first may
	isChanged := func(name string) bool { return changed[name] > 0 }
	why := map[*piece]string{}
	for _, p := range pl.steps() {
		made := pl.of(p).names
		if p.quick {
			if name := pl.restsOn(p, isChanged); name != "" {
				why[p] = fmt.Sprintf("it rests on %s, which line %d of cell [%d] may have changed", name, changed[name], pl.Number)
			} else if len(made) > 0 && !p.isFunction() {
				why[p] = fmt.Sprintf("working it out in cell [%d] changes %s", pl.Number, series(slices.Sorted(maps.Keys(made))))
			} else if pl.initialiserCalls(p, fileWriters.MatchString) {
				why[p] = fmt.Sprintf("working it out, as cell [%d] did, would change files again", pl.Number)
			}
			pl.late[p] = why[p] != ""
			if p.isFunction() {
				made = nil // until it is used
			}
		}
		made = maps.Collect(maps.All(made))
		for _, id := range p.names {
			if p.quick && pl.names[id.Name] != p {
				made[id.Name] = id.Pos()
			}
		}
		for name, pos := range made {
			if !isChanged(name) {
				changed[name] = p.at(pos).line
			}
		}
	}

	ended := map[string]bool{}
	end := func(name, reason string) {
		ended[name] = true
		delete(pl.after.names, name)
		pl.after.ended[name] = ending{advice: fmt.Sprintf("%s is not remembered, because %s.\nDo those steps in a function that returns it, "+
			"as in %[1]s := build(), or use it in that cell.", name, reason)}
	}
	for _, name := range pl.quickNames() {
		if isChanged(name) {
			end(name, fmt.Sprintf("line %d of cell [%d] may have changed it", changed[name], pl.Number))
		} else if reason := why[pl.names[name]]; reason != "" {
			end(name, reason)
		}
	}
	for _, name := range pl.quickNames() {
		if base := pl.restsOn(pl.names[name], func(used string) bool { return ended[used] }); base != "" && !ended[name] {
			end(name, fmt.Sprintf("it rests on %s, which ended with cell [%d]", base, pl.Number))
		}
	}
	if passing := slices.DeleteFunc(slices.Sorted(maps.Keys(changed)), func(name string) bool { return ended[name] }); len(passing) > 0 {
		pl.note("Any change to %s holds for this cell alone. Other cells start from the definition.", series(passing))
	}
}

func (pl *plan) quickNames() []string {
	return slices.DeleteFunc(pl.remembered(), func(name string) bool { return !pl.isStep(pl.names[name]) })
}

// isStep reports whether a variable is among this cell's statements.
func (pl *plan) isStep(p *piece) bool { return p.quick && p.layout == pl.layout }

// endLocalNames records the names that are made after %%, for a later cell that misses them.
func (pl *plan) endLocalNames() {
	if !pl.hasBody() || pl.main != nil {
		return
	}
	for _, s := range pl.own[len(pl.own)-1].node.(*ast.BlockStmt).List {
		for _, id := range declaredBy(s) {
			if old, ended := pl.after.ended[id.Name]; pl.after.names[id.Name] == nil && (!ended || old.local) {
				pl.after.ended[id.Name] = ending{local: true, advice: fmt.Sprintf("%s ended with cell [%d], because it was made after %%%%.\n"+
					"To keep it, take the line %%%% out of that cell, or declare it with var above the %%%%, and run the cell again.", id.Name, pl.Number)}
			}
		}
	}
}

// noteDefinitions says what a reader could not tell from the cell's definitions.
func (pl *plan) noteDefinitions() {
	var redefined, followers []string
	for _, name := range pl.remembered() {
		p, old := pl.names[name], pl.before.names[name]
		if p.layout != pl.layout || len(p.names) == 0 {
			continue
		}
		if cause := pl.variesWith(p); cause != "" && pl.after.names[name] != nil {
			pl.note("%s draws on %s, so it will differ from cell to cell.", name, cause)
		}
		if old == nil || old.definition(name) == p.definition(name) && maps.Equal(old.earlier, p.earlier) && pl.after.names[name] != nil {
			continue
		}
		found := pl.followers(name, pl.layout)
		for _, q := range pl.own { // a name that the cell redefines may be used first as it was
			for used, earlier := range q.earlier {
				if earlier != nil && used != name && pl.restsOn(earlier, is(name)) != "" {
					found = append(found, used)
				}
			}
		}
		if len(found) > 0 {
			redefined, followers = append(redefined, name), append(followers, found...)
		}
	}
	followers = slices.DeleteFunc(pl.remembered(), func(name string) bool { return !slices.Contains(followers, name) })
	if len(followers) == 1 {
		pl.note("%s now follows the new %s.", followers[0], series(redefined))
	} else if len(followers) > 1 {
		pl.note("%s now follow the new %s.", series(followers), series(redefined))
	}
}

// definition is the text that gives a name its meaning. In a group of settings, that is its own line.
func (p *piece) definition(name string) string {
	text := p.source()
	if p.kind == constant && !strings.Contains(text, "iota") {
		each(p.node, func(spec *ast.ValueSpec) {
			i := slices.IndexFunc(spec.Names, func(id *ast.Ident) bool { return id.Name == name })
			if i >= 0 && i < len(spec.Values) {
				text = p.text[p.offset(spec.Values[i].Pos()):p.offset(spec.Values[i].End())]
			}
		})
	}
	return text
}

var testName = regexp.MustCompile(`^(Test|Benchmark|Example|Fuzz)`)

// declarations are the pieces that the program has outside main. A variable among the cell's statements is one of them
// only if another of them needs it.
func (pl *plan) declarations() map[*piece]bool {
	var wanted []*piece
	for _, p := range pl.own {
		if p.kind > imported && p.kind < statement && !p.quick || pl.initialiserCalls(p, flags.MatchString) && !pl.late[p] {
			wanted = append(wanted, p)
		}
	}
	// Of two declarations of one name in a cell, the second stands.
	wanted = slices.DeleteFunc(wanted, func(p *piece) bool { return !slices.Contains(slices.Collect(maps.Values(pl.names)), p) })
	for _, p := range pl.steps() {
		wanted = append(wanted, slices.DeleteFunc(pl.needs(p), pl.isStep)...)
	}
	var others []*piece // variables that are not needed for their values, but may change those that are
	for _, p := range pl.names {
		switch {
		case pl.isStep(p) || pl.restsOn(p, func(name string) bool { return pl.missing(name) && !pl.ended[name].local }) != "":
		case pl.forEffect(p), pl.Test && p.kind == function && testName.MatchString(p.name()):
			wanted = append(wanted, p)
		case p.kind == variable && !p.isFunction() && !p.stopped:
			others = append(others, p)
		}
	}
	for {
		reached := pl.reachThrough(func(p *piece) bool { return !pl.late[p] }, wanted...)
		n := len(wanted)
		for _, p := range others {
			for name := range pl.of(p).names {
				if !reached[p] && reached[pl.meaning(p, name)] {
					wanted = append(wanted, p)
				}
			}
		}
		if len(wanted) == n {
			return reached
		}
	}
}
